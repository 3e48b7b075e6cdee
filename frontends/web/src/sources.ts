// What can drive the module, and which of them a dropped file is.
import { sigrokTrace } from "./sigrok";
import { type Trace, fileTrace, readBytes } from "./trace";
import type { Sketch } from "./uno";

export type Source =
  | { kind: "editor" }
  | { kind: "capture"; trace: Trace }
  | { kind: "sketch"; sketch: Sketch }
  | { kind: "board"; port: SerialPort };

export type Dropped = Source | { kind: "model" | "font"; name: string; contents: Uint8Array };

/** Of a file that is read whole. C has lower limits, and better messages for them. */
const LARGEST = 32 << 20;

export function nameOf(source: Source): string {
  if (source.kind === "capture") return source.trace.name;
  if (source.kind === "sketch") return source.sketch.name;
  return source.kind === "board" ? "Serial port" : "Trace";
}

/** By its contents, since a .hex may hold hex digits that are no firmware. */
export async function identify(file: File): Promise<Dropped> {
  const { name } = file;
  const start = new TextDecoder().decode(await readBytes(file, 0, 64)).trimStart();
  const whole = () => readBytes(file, 0, LARGEST);
  if (/^:[0-9a-f]{10}/i.test(start))
    return { kind: "sketch", sketch: { name, hex: await whole() } };
  if (/\.json$/i.test(name)) return { kind: "model", name, contents: await whole() };
  if (/^(STARTFONT|COMMENT)\b/.test(start))
    return { kind: "font", name, contents: await whole() };
  if (start.startsWith("\x7fELF") || /\.ino$/i.test(name))
    throw new Error(
      `${name}: drop the sketch's .hex; the Arduino IDE makes it with Export Compiled Binary`,
    );
  const isZip = start.startsWith("PK\x03\x04") && /version|metadata|logic-1|header/.test(start);
  return { kind: "capture", trace: isZip ? sigrokTrace(file) : fileTrace(file) };
}

/** From a drop anywhere on the page, or from the Open button. */
export function onFiles(chooser: HTMLInputElement, take: (files: File[]) => void): void {
  const hasFiles = (event: DragEvent) => event.dataTransfer?.types.includes("Files") ?? false;
  const showTarget = (shown: boolean) => document.body.classList.toggle("dropping", shown);
  document.ondragover = (event) => {
    if (showTarget(hasFiles(event))) event.preventDefault();
  };
  document.ondragleave = (event) => void (event.relatedTarget ?? showTarget(false));
  document.ondrop = (event) => {
    showTarget(false);
    if (!hasFiles(event)) return;
    event.preventDefault();
    take([...(event.dataTransfer?.files ?? [])]);
  };
  chooser.onchange = () => {
    take([...(chooser.files ?? [])]);
    chooser.value = "";
  };
}
