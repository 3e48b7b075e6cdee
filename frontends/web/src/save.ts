// The files that the page saves.
import { crc32 } from "./crc32";
import { drawImage, make } from "./dom";
import type { Run, Settings } from "./run";
import { Conversion, convert, textTrace } from "./trace";

const PNG_WIDTH = 1400;
const PNG_HEADER_SIZE = 33; // the signature and the IHDR chunk

export function download(name: string, contents: Blob): void {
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
export async function pngOf(run: Run): Promise<Blob> {
  const canvas = make("canvas");
  drawImage(canvas, run.glass(PNG_WIDTH, true)!);
  const grid = textChunk(...run.pngText());
  const png = await new Promise<Blob | null>((resolve) => canvas.toBlob(resolve));
  if (!png) throw new Error("the browser cannot make the PNG");
  const parts = [png.slice(0, PNG_HEADER_SIZE), grid, png.slice(PNG_HEADER_SIZE)];
  return new Blob(parts, { type: "image/png" });
}

/** The editor's text as a .vfd. Its comments and layout are kept wherever it means the same. */
export async function notationOf(text: string, header: string, settings: Settings): Promise<Blob> {
  const converted = await convert(textTrace(text), settings, Conversion.Notation);
  for (const candidate of [text, header + text]) {
    const again = await convert(textTrace(candidate), [["format", "vfd"]], Conversion.Notation)
      .then((blob) => blob.text(), () => null);
    if (again === (await converted.text())) return new Blob([candidate]);
  }
  return converted;
}
