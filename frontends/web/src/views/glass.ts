// The picture of the glass, with a pixel for each of the screen's.
import { byId, drawImage } from "../dom";
import type { Run } from "../run";

const WIDEST = 2000;
const TALLEST_SHARE = 0.34; // of the window

export function showGlass(run: Run): void {
  const canvas = byId<HTMLCanvasElement>("glass");
  const { width, height } = run.info();
  const room = Math.min(byId("bezel").clientWidth, (TALLEST_SHARE * innerHeight * width) / height);
  const image = run.glass(Math.min(room * devicePixelRatio, WIDEST), false);
  if (!image) return;
  drawImage(canvas, image);
  canvas.style.width = `${Math.max(image.width / devicePixelRatio, 0.85 * room)}px`;
  byId("bezel").style.setProperty("--edge", `rgb(${image.data.subarray(0, 3).join()})`);
}
