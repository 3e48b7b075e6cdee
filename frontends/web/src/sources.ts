// What can drive the module.
import type { Sketch } from "./sketch";
import type { Trace } from "./trace";

export type Source =
  | { kind: "editor" }
  | { kind: "capture" | "picture"; trace: Trace }
  | { kind: "sketch"; sketch: Sketch }
  | { kind: "board"; port: SerialPort };

export const EDITOR: Source = { kind: "editor" };

export function nameOf(source: Source): string {
  if ("trace" in source) return source.trace.name;
  if ("sketch" in source) return source.sketch.name;
  return source.kind === "board" ? "Serial port" : "Trace";
}
