// Plays a trace into a run, in slices that leave the page free to draw and to take input.
import { nextTask } from "./dom";
import { Run, type Settings, Stream } from "./run";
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
export enum Conversion { None = -1, Bytes, Notation }
enum Status { Failed, NeedsInput, Running, Reached, Done }

const SLICE_MS = 10;
const PIECE_SIZE = 256 * 1024;

export function textTrace(text: string, name = "trace"): Trace {
  const bytes = new TextEncoder().encode(text);
  return {
    name,
    *read() {
      for (let at = 0; at < bytes.length; at += PIECE_SIZE)
        yield { bytes: bytes.subarray(at, at + PIECE_SIZE), progress: at / bytes.length };
    },
  };
}

export const readBytes = async (blob: Blob, start = 0, end?: number) =>
  new Uint8Array(await blob.slice(start, end).arrayBuffer());

export function fileTrace(file: File): Trace {
  return {
    name: file.name,
    async *read() {
      for (let at = 0; at < file.size; at += PIECE_SIZE)
        yield { bytes: await readBytes(file, at, at + PIECE_SIZE), progress: at / file.size };
    },
  };
}

/** Throws the program's message if the trace is bad. What came before that stays in the run. */
export async function playTrace(
  run: Run, trace: Trace, conversion: Conversion, onProgress: (progress: number) => void,
): Promise<void> {
  let deadline = performance.now() + SLICE_MS;

  async function play({ bytes, progress }: Piece): Promise<void> {
    run.freed.throwIfAborted();
    call("web_replay_feed", run.handle, bytes, bytes.length);
    for (let status = Status.Running; status === Status.Running; ) {
      if (performance.now() > deadline) {
        onProgress(progress);
        await nextTask();
        run.freed.throwIfAborted();
        deadline = performance.now() + SLICE_MS;
      }
      status = call("web_replay_run", run.handle);
      if (status === Status.Failed) throw lastError();
    }
  }

  must("web_replay_open", run.handle, trace.name, conversion);
  for await (const piece of trace.read()) if (piece.bytes.length) await play(piece);
  await play({ bytes: new Uint8Array(), progress: 1 });
}

/** As `vfdemu convert`. */
export async function convert(trace: Trace, settings: Settings, to: Conversion): Promise<Blob> {
  const run = new Run();
  const parts: Blob[] = [];
  const collect = () => parts.push(new Blob([run.take(Stream.Output)]));
  try {
    run.configure(settings);
    await playTrace(run, trace, to, collect);
    collect();
    return new Blob(parts);
  } finally {
    run.free();
  }
}
