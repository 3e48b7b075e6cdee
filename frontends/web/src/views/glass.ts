// The picture of the glass, with a pixel for each of the screen's.
import { byId, drawImage } from "../dom";
import type { Run } from "../run";

const WIDEST = 2000;

/** Of the window. A low one needs its height for the listing. */
const tallestShare = () => (innerHeight < 760 ? 0.25 : 0.34);

export function showGlass(run: Run): void {
  const canvas = byId<HTMLCanvasElement>("glass");
  const { width, height } = run.info();
  const fitting = (tallestShare() * innerHeight * width) / height;
  const room = Math.min(byId("bezel").clientWidth, fitting);
  const image = run.glass(Math.min(room * devicePixelRatio, WIDEST), false);
  if (!image) return;
  drawImage(canvas, image);
  canvas.style.width = `${Math.max(image.width / devicePixelRatio, 0.85 * room)}px`;
  byId("bezel").style.setProperty("--edge", `rgb(${image.data.subarray(0, 3).join()})`);
}
