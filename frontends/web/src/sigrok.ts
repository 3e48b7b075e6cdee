// Unzips a session of sigrok or DSView into what formats/trace/readers/sr.c reads: its metadata, a
// zero byte, and its samples. The program has libzip for this; fflate would not do, as it checks no
// CRC.
import { crc32 } from "./crc32";
import { StaleFile, type Trace, readBytes } from "./trace";

interface Member {
  method: number;
  checksum: number;
  packedSize: number;
  size: number;
  start: number;
}

type Members = Map<string, Member>;

const STORED = 0;
const DEFLATED = 8;
const END_OF_DIRECTORY = 0x06054b50;
const END_SIZE = 22;
const SAMPLES = "logic-1";

const view = async (file: Blob, start: number, size: number) =>
  new DataView((await readBytes(file, start, start + size)).buffer);

/** The offsets are those of the ZIP specification, APPNOTE.TXT §4.3. */
async function readDirectory(file: Blob): Promise<Members> {
  const tailSize = Math.min(file.size, END_SIZE + 0xffff);
  const tail = await view(file, file.size - tailSize, tailSize);
  let end = tailSize - END_SIZE;
  while (end >= 0 && tail.getUint32(end, true) !== END_OF_DIRECTORY) end--;
  if (end < 0) throw new Error("it has no directory");

  const list = await view(file, tail.getUint32(end + 16, true), tail.getUint32(end + 12, true));
  const members = new Map<string, Member>();
  for (let at = 0; at < list.byteLength; ) {
    const nameSize = list.getUint16(at + 28, true);
    members.set(new TextDecoder().decode(new Uint8Array(list.buffer, at + 46, nameSize)), {
      method: list.getUint16(at + 10, true),
      checksum: list.getUint32(at + 16, true),
      packedSize: list.getUint32(at + 20, true),
      size: list.getUint32(at + 24, true),
      start: list.getUint32(at + 42, true),
    });
    at += 46 + nameSize + list.getUint16(at + 30, true) + list.getUint16(at + 32, true);
  }
  return members;
}

/** Small pieces go in, since each may swell a thousandfold at once. */
function inflate(packed: Blob): ReadableStream<Uint8Array> {
  const PIECE_SIZE = 4096;
  let at = 0;
  return new ReadableStream<BufferSource>({
    async pull(controller) {
      if (at >= packed.size) controller.close();
      else controller.enqueue(await readBytes(packed, at, (at += PIECE_SIZE)));
    },
  }).pipeThrough(new DecompressionStream("deflate-raw"));
}

async function* unpack(file: Blob, name: string, members: Members): AsyncIterable<Uint8Array> {
  const member = members.get(name);
  if (member?.method !== STORED && member?.method !== DEFLATED)
    throw new Error(`it has no stored or deflated member ${name}`);
  const header = await view(file, member.start, 30);
  const start = member.start + 30 + header.getUint16(26, true) + header.getUint16(28, true);
  const packed = file.slice(start, start + member.packedSize);
  const reader = (member.method === STORED ? packed.stream() : inflate(packed)).getReader();
  let checksum = 0;
  let size = 0;
  for (let next = await reader.read(); !next.done; next = await reader.read()) {
    size += next.value.length;
    if (size > member.size) throw new Error("a member unpacks past its stated size");
    checksum = crc32(next.value, checksum);
    yield next.value;
  }
  if (checksum !== member.checksum) throw new Error("CRC error");
}

/** The samples are one member, or chunks that are numbered from 1. */
async function* unpackSigrok(file: Blob, members: Members): AsyncIterable<Uint8Array> {
  yield* unpack(file, "metadata", members);
  yield Uint8Array.of(0);
  const found = [...members.keys()].filter((name) => name.startsWith(SAMPLES));
  const whole = found.length === 1 && found[0] === SAMPLES;
  for (const name of whole ? found : found.map((_, i) => `${SAMPLES}-${i + 1}`))
    yield* unpack(file, name, members);
}

/** Each block has a member for every channel, and their bytes are taken in turns. */
async function* unpackDsview(file: Blob, members: Members): AsyncIterable<Uint8Array> {
  const LARGEST_BLOCK = 1 << 28;
  const channels = [...Array(64).keys()].filter((channel) => members.has(`L-${channel}/0`));
  const count = [...members.keys()].filter((name) => name.startsWith("L-")).length;
  yield* unpack(file, "header", members);
  yield new TextEncoder().encode(`\nunitsize=${channels.length}\0`);
  for (let block = 0; channels.length > 0 && block * channels.length < count; block++) {
    const names = channels.map((channel) => `L-${channel}/${block}`);
    const sizes = names.map((name) => members.get(name)?.size ?? 0);
    const size = Math.max(...sizes) * names.length;
    if (new Set(sizes).size > 1) throw new Error("its channels differ in length");
    if (size > LARGEST_BLOCK) throw new Error("a block is past the limit of 256 MiB");
    const units = new Uint8Array(size);
    for (const [plane, name] of names.entries()) {
      let at = plane - names.length;
      for await (const bytes of unpack(file, name, members))
        for (const byte of bytes) units[(at += names.length)] = byte;
    }
    for (let at = 0; at < size; at += 1 << 16) yield units.subarray(at, at + (1 << 16));
  }
}

export function sigrokTrace(file: File): Trace {
  return {
    name: file.name,
    async *read() {
      try {
        const members = await readDirectory(file);
        const total = [...members.values()].reduce((sum, member) => sum + member.size, 0);
        const byDsview = members.has("header") && !members.has("metadata");
        let done = 0;
        for await (const bytes of (byDsview ? unpackDsview : unpackSigrok)(file, members)) {
          yield { bytes, progress: Math.min(done / total, 1) };
          done += bytes.length;
        }
      } catch (cause) {
        if (cause instanceof StaleFile) throw cause;
        const why = cause instanceof Error && cause.name === "Error" ? ` (${cause.message})` : "";
        throw new Error(
          `${file.name}: this session is damaged or cut short${why}; save it again`,
          { cause },
        );
      }
    },
  };
}
