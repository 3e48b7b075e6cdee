// Pictures that C cannot read without libpng. The browser decodes them, and C is given Netpbm.
import { make } from "./dom";
import { type Trace, bytesTrace, readBytes } from "./trace";

/** Of a photograph. No display has a tenth as many dots. */
const LONGEST_SIDE = 2048;

/** The text chunk of a PNG that vfdemu wrote: FRAME_GRID_KEY in render/frame_file.h. */
const GRID = /tEXtvfdemu-grid\0/;

function gridOf(png: Uint8Array): number[] {
  const text = new TextDecoder("latin1").decode(png);
  const at = text.search(GRID);
  if (at < 4) return [];
  const size = new DataView(png.buffer, png.byteOffset).getUint32(at - 4);
  return (text.slice(at + 4, at + 4 + size).split("\0")[1] ?? "").split(" ").map(Number);
}

async function decode(bytes: Uint8Array<ArrayBuffer>, name: string): Promise<ImageData> {
  const bitmap = await createImageBitmap(new Blob([bytes]), { colorSpaceConversion: "none" })
    .catch((cause) => Promise.reject(new Error(`${name}: this picture is damaged`, { cause })));
  const longest = Math.max(bitmap.width, bitmap.height);
  const scale = gridOf(bytes).length ? 1 : Math.min(LONGEST_SIDE / longest, 1);
  const [width, height] = [Math.ceil(bitmap.width * scale), Math.ceil(bitmap.height * scale)];
  const context = Object.assign(make("canvas"), { width, height }).getContext("2d")!;
  context.drawImage(bitmap, 0, 0, width, height);
  return context.getImageData(0, 0, width, height);
}

/** The dots as a PBM. Null if there is no grid, or it is no longer centred in the picture. */
function dotsOf({ data, width, height }: ImageData, grid: number[]): string | null {
  const [columns = 0, rows = 0, x = 0, y = 0, pitchX = 0, pitchY = 0, threshold = 0] = grid;
  const fits = (first: number, pitch: number, count: number, side: number) =>
    pitch > 0 && count > 0 && Math.abs(side - 1 - 2 * first - pitch * (count - 1)) <= pitch;
  if (!fits(x, pitchX, columns, width) || !fits(y, pitchY, rows, height)) return null;
  const dots = Array.from({ length: columns * rows }, (_, i) => {
    const at = 4 * ((y + Math.floor(i / columns) * pitchY) * width + x + (i % columns) * pitchX);
    return Number(data[at]! + data[at + 1]! + data[at + 2]! > threshold);
  });
  return `P1\n${columns} ${rows}\n${dots.join("\n")}\n`;
}

export async function pictureTrace(file: File): Promise<Trace> {
  const bytes = await readBytes(file);
  const image = await decode(bytes, file.name);
  const dots = dotsOf(image, gridOf(bytes));
  const pam = `P7\nWIDTH ${image.width}\nHEIGHT ${image.height}\nDEPTH 4\nMAXVAL 255\n` +
    "TUPLTYPE RGB_ALPHA\nENDHDR\n";
  return bytesTrace(await readBytes(new Blob(dots ? [dots] : [pam, image.data])), file.name);
}
