// Loads the C code, and carries text and bytes to and from it. c/bridge.h has the conventions.
import base64 from "vfdemu.wasm";

type Argument = number | boolean | string | Uint8Array;
type Exports = Record<string, (...values: number[]) => number>;

/** The model files and fonts that C can read, by name. */
export const files = new Map<string, Uint8Array>();

/** The processors that c/live.c runs, by their run's handle. */
export const hosts = new Map<number, { restart(): void; run(until: number): boolean }>();

let exported: Exports;
let memory: WebAssembly.Memory;
const encoder = new TextEncoder();
const decoder = new TextDecoder();

/** These views last only until C next runs, since its memory may then grow. */
export const bytesAt = (at: number, size?: number) => new Uint8Array(memory.buffer, at, size);
export const wordsAt = (at: number, count: number) => new Uint32Array(memory.buffer, at, count);

export function stringAt(at: number): string {
  const bytes = bytesAt(at);
  return decoder.decode(bytes.subarray(0, bytes.indexOf(0)));
}

/** A function of numbers alone, to be called without the cost of call(). */
export function fn(name: string): Exports[string] {
  const found = exported[name];
  if (!found) throw new Error(`the WebAssembly has no function ${name}`);
  return found;
}

function copyIn(value: string | Uint8Array): number {
  const bytes = typeof value === "string" ? encoder.encode(value) : value;
  const at = fn("malloc")(bytes.length + 1) >>> 0;
  if (!at) throw new Error("out of memory");
  bytesAt(at).set(bytes);
  bytesAt(at)[bytes.length] = 0;
  return at;
}

/** Text and bytes are copied in, with a terminator, for the length of the call. */
export function call(name: string, ...values: Argument[]): number {
  const copies: number[] = [];
  try {
    return fn(name)(...values.map((value) => {
      if (typeof value === "number" || typeof value === "boolean") return Number(value);
      const at = copyIn(value);
      copies.push(at);
      return at;
    }));
  } finally {
    for (const at of copies) fn("free")(at);
  }
}

export const lastError = () => new Error(stringAt(call("web_error_message")));

/** For a function that gives 0 when it fails, and otherwise a pointer or 1. */
export function must(name: string, ...values: Argument[]): number {
  const result = call(name, ...values) >>> 0;
  if (!result) throw lastError();
  return result;
}

export function ask<Reply>(name: string, ...values: Argument[]): Reply {
  return JSON.parse(stringAt(must(name, ...values))) as Reply;
}

// ---- What c/environment.c imports ----

function readFile(path: number, size: number): number {
  const contents = files.get(stringAt(path).replace(/.*\//, ""));
  if (!contents) return 0;
  wordsAt(size, 1)[0] = contents.length;
  return copyIn(contents);
}

function parseJson(text: number, size: number): number {
  let value: unknown;
  try {
    value = JSON.parse(decoder.decode(bytesAt(text, size)));
  } catch {
    return -1;
  }
  if (typeof value !== "object" || !value || Array.isArray(value)) return 0;
  for (const [key, member] of Object.entries(value as Record<string, unknown>)) {
    const type = ["string", "number", "boolean"].indexOf(typeof member) + 1;
    const string = typeof member === "string" ? member : "";
    call("web_add_member", key, type, string, type > 1 ? Number(member) : 0);
  }
  return 1;
}

export async function loadWasm(): Promise<void> {
  const text = atob(base64);
  const bytes = new Uint8Array(text.length);
  for (let i = 0; i < text.length; i++) bytes[i] = text.charCodeAt(i);
  // The C library refers to a few system calls that nothing here makes. 52 is WASI's ENOSYS.
  const system = new Proxy({}, { get: () => () => 52 });
  const { instance } = await WebAssembly.instantiate(bytes, {
    page: {
      read_file: readFile,
      parse_json: parseJson,
      local_seconds: () => Date.now() / 1000 - 60 * new Date().getTimezoneOffset(),
      run_avr: (run: number, until: number) => hosts.get(run >>> 0)?.run(until),
      restart_avr: (run: number) => hosts.get(run >>> 0)?.restart(),
    },
    wasi_snapshot_preview1: system,
  });
  exported = instance.exports as Exports;
  memory = instance.exports.memory as WebAssembly.Memory;
  call("_initialize");
}
