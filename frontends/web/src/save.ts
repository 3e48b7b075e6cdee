// The files that the page saves.
import { crc32 } from "./crc32";
import { byId, drawImage, make } from "./dom";
import { withHeader } from "./header";
import type { Job } from "./job";
import type { Run } from "./run";
import { nameOf } from "./sources";
import { Conversion, convert, textTrace } from "./trace";

const LARGEST_EDIT = 1 << 20;
const PATIENCE_MS = 300; // before a conversion is shown as under way
const PNG_WIDTH = 1400;
const PNG_HEADER_SIZE = 33; // the signature and the IHDR chunk

function download(name: string, contents: Blob): void {
  const link = make("a");
  link.download = name;
  link.href = URL.createObjectURL(contents);
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}

function textChunk(key: string, text: string): Uint8Array<ArrayBuffer> {
  const body = new TextEncoder().encode(`tEXt${key}\0${text}`);
  const chunk = new Uint8Array(body.length + 8);
  chunk.set(body, 4);
  new DataView(chunk.buffer).setUint32(0, body.length - 4);
  new DataView(chunk.buffer).setUint32(body.length + 4, crc32(body));
  return chunk;
}

/** With the chunk by which `vfdemu check --expect` finds the dots. */
async function pngOf(run: Run): Promise<Blob> {
  const canvas = make("canvas");
  drawImage(canvas, run.glass(PNG_WIDTH, true)!);
  const grid = textChunk(...run.pngText());
  const png = await new Promise<Blob | null>((resolve) => canvas.toBlob(resolve));
  if (!png) throw new Error("the browser cannot make the PNG");
  const parts = [png.slice(0, PNG_HEADER_SIZE), grid, png.slice(PNG_HEADER_SIZE)];
  return new Blob(parts, { type: "image/png" });
}

/** A live module's recording has its own header, and no pins. */
async function converted(job: Job, to: Conversion): Promise<Blob> {
  if (job.isLive && !job.run.hasModule()) throw new Error(job.error);
  const cancelled = new AbortController();
  const timer = setTimeout(() => (byId("converting").hidden = false), PATIENCE_MS);
  byId("cancel-conversion").onclick = () => cancelled.abort(new Error("Cancelled."));
  try {
    return await convert(job.trace, job.isLive ? {} : job.settings, to, cancelled.signal);
  } finally {
    clearTimeout(timer);
    byId("converting").hidden = true;
  }
}

export async function editableText(job: Job): Promise<string> {
  const notation = await converted(job, Conversion.Notation);
  if (notation.size <= LARGEST_EDIT) return notation.text();
  throw new Error("This is too long for the editor or a link. Save it as a .vfd instead.");
}

/**
 * The editor's text, comments and all, under a header that has the user's settings. A draft with an
 * error is saved too. Only text in another format, such as a log, is converted.
 */
async function draftOf(job: Job): Promise<Blob> {
  const { text, run, phase } = job;
  const headed = run.hasModule() ? withHeader(text, run.header()) : text;
  if (phase === "failed") return new Blob([headed]);
  const meaning = await (await converted(job, Conversion.Notation)).text();
  for (const candidate of [text, headed]) {
    const again = await convert(textTrace(candidate), { format: ["vfd"] }, Conversion.Notation)
      .then((blob) => blob.text(), () => null);
    if (again === meaning) return new Blob([candidate]);
  }
  return new Blob([meaning]);
}

const WRITERS = {
  png: (job: Job) => (job.run.hasModule() ? pngOf(job.run) : Promise.reject(new Error(job.error))),
  vfd: (job: Job) =>
    job.source.kind === "editor" ? draftOf(job) : converted(job, Conversion.Notation),
  bin: (job: Job) => converted(job, Conversion.Bytes),
  h: (job: Job) => converted(job, Conversion.CArray),
};

export async function save(job: Job, extension: keyof typeof WRITERS): Promise<void> {
  const name = job.source.kind === "editor" ? "trace" : nameOf(job.source).replace(/\.\w+$/, "");
  download(`${name}.${extension}`, await WRITERS[extension](job));
}
