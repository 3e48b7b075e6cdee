// Plays a trace into a run, in slices that leave the page free to draw and to take input.
import { nextTask } from "./dom";
import { Run, Stream } from "./run";
import type { Settings } from "./settings";
import { call, lastError, must } from "./wasm";

export interface Piece {
  bytes: Uint8Array;
  /** How much of the trace came before it, from 0 to 1. */
  progress: number;
}

export interface Trace {
  name: string;
  read(): AsyncIterable<Piece> | Iterable<Piece>;
}

/** As enum convert_format and enum session_status in app/session.h. */
export enum Conversion { Bytes, Notation, Waveform, CArray }
enum Status { Failed, NeedsInput, Running, Reached, Done }

const SLICE_MS = 10;
const PIECE_SIZE = 256 * 1024;

export function bytesTrace(bytes: Uint8Array, name: string): Trace {
  return {
    name,
    *read() {
      for (let at = 0; at < bytes.length; at += PIECE_SIZE)
        yield { bytes: bytes.subarray(at, at + PIECE_SIZE), progress: at / bytes.length };
    },
  };
}

export const textTrace = (text: string) => bytesTrace(new TextEncoder().encode(text), "trace");

/** A browser may read a file only as it was when the user chose it. */
export class StaleFile extends Error {}

export async function readBytes(
  file: Blob & { name?: string }, start = 0, end?: number,
): Promise<Uint8Array<ArrayBuffer>> {
  try {
    return new Uint8Array(await file.slice(start, end).arrayBuffer());
  } catch (cause) {
    const advice = "has changed or moved since it was opened; open it again";
    throw new StaleFile(`${file.name ?? "The file"} ${advice}`, { cause });
  }
}

export function fileTrace(file: File): Trace {
  return {
    name: file.name,
    async *read() {
      for (let at = 0; at < file.size; at += PIECE_SIZE)
        yield { bytes: await readBytes(file, at, at + PIECE_SIZE), progress: at / file.size };
    },
  };
}

/**
 * Plays into a run that is open, until `stop`, which must come before the run is freed. Throws the
 * program's message if the trace is bad. What came before that stays in the run.
 */
export async function playTrace(
  run: Run, trace: Trace, stop: AbortSignal | null, onProgress?: (progress: number) => void,
): Promise<void> {
  let deadline = performance.now() + SLICE_MS;

  async function play({ bytes, progress }: Piece): Promise<void> {
    stop?.throwIfAborted();
    call("web_replay_feed", run.handle, bytes, bytes.length);
    for (let status = Status.Running; status === Status.Running; ) {
      if (performance.now() > deadline) {
        onProgress?.(progress);
        await nextTask();
        stop?.throwIfAborted();
        deadline = performance.now() + SLICE_MS;
      }
      status = call("web_replay_run", run.handle);
      if (status === Status.Failed) throw lastError();
    }
  }

  for await (const piece of trace.read()) if (piece.bytes.length) await play(piece);
  await play({ bytes: new Uint8Array(), progress: 1 });
}

async function withRun<Result>(settings: Settings, use: (run: Run) => Promise<Result>) {
  const run = new Run();
  try {
    run.configure(settings);
    return await use(run);
  } finally {
    run.free();
  }
}

/** Asks about the module that these settings make. Throws if they make none. */
export const askEmptyRun = <Result>(settings: Settings, question: (run: Run) => Result) =>
  withRun(settings, async (run) => {
    run.openReplay("trace", false);
    await playTrace(run, textTrace(""), null);
    return question(run);
  });

/** As `vfdemu convert`. */
export const convert = (trace: Trace, settings: Settings, to: Conversion, stop?: AbortSignal) =>
  withRun(settings, async (run) => {
    const parts: Blob[] = [];
    const collect = () => parts.push(new Blob([run.take(Stream.Output)]));
    must("web_conversion_open", run.handle, trace.name, to);
    await playTrace(run, trace, stop ?? null, collect);
    collect();
    return new Blob(parts);
  });
