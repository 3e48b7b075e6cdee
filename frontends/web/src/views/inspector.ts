// Display memory with its windows, the text on the glass, and the modes.
import { byId, drawImage, hex, make, setText, whenChanged } from "../dom";
import type { Area, Info, Inspection, Mode, Run, State } from "../run";

const DARK = 0x07090a;
const LIT = 0x5df0cf;

const showWindows = whenChanged(
  (windows: State["windows"], cursor: Inspection["cursor"], viewX: number, glassWidth: number,
    width: number, height: number) => {
    function outline(className: string, area: Area, ...label: Node[]): HTMLElement {
      const box = make("div", className, ...label);
      box.style.left = `${(100 * area.x) / width}%`;
      box.style.top = `${(100 * area.y) / height}%`;
      box.style.width = `${(100 * area.width) / width}%`;
      box.style.height = `${(100 * area.height) / height}%`;
      return box;
    }

    // The glass wraps round the end of memory.
    const before = Math.min(glassWidth, width - viewX);
    const boxes = [{ x: viewX, width: before }, { x: 0, width: glassWidth - before }]
      .filter((part) => part.width > 0)
      .map((part) => outline("view", { ...part, y: 0, height }));
    for (const window of windows) {
      const selected = window.number === cursor?.window;
      const kind = selected ? "selected" : "window";
      boxes.push(outline(kind, window, make("span", "", String(window.number))));
      if (selected) boxes.push(outline(kind, { ...cursor, width: 0, height: 8 }));
    }
    byId("windows").replaceChildren(...boxes);
    byId("memory-map").style.setProperty("--aspect", String(width / height));
    byId("memory-legend").replaceChildren(
      `${width}×${height}`,
      make("i", "view", `glass, from x ${viewX}`),
      windows.length > 0 ? make("i", "selected", "current window") : "",
      windows.length > 1 ? make("i", "window", "other windows") : "",
    );
  },
);

function showMemory(run: Run, info: Info, { state, cursor }: Inspection): void {
  const canvas = byId<HTMLCanvasElement>("memory");
  const image = run.memory(DARK, LIT)!;
  drawImage(canvas, image);
  showWindows(state.windows, cursor, state.view_x, info.width, image.width, image.height);
}

const showModes = whenChanged((modes: Record<string, Mode>) => {
  byId("modes").replaceChildren(...Object.entries(modes).flatMap(([key, value]) => [
    make("dt", "", key.replaceAll("_", " ")),
    Array.isArray(value)
      ? make("dd", "bytes", hex(value))
      : make("dd", "", typeof value === "boolean" ? (value ? "on" : "off") : String(value)),
  ]));
});

export function showInspector(run: Run): void {
  const inspection = run.inspect();
  const { state, bufferSize, modes } = inspection;
  setText("glass-text", run.text().trimEnd());
  showMemory(run, run.info(), inspection);
  showModes({
    power: state.power,
    brightness: `${state.brightness} %`,
    cursor: `${state.cursor.x}, ${state.cursor.y}`,
    buffer: `${state.bytes.buffered} of ${bufferSize}`,
    BUSY: state.busy,
    ...Object.fromEntries(modes.map((key) => [key, state[key]!])),
  });
}

export function clearInspector(): void {
  setText("glass-text", "");
  showModes({});
}
