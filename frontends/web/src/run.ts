// A module in C, and the types of what c/report.c, c/replay.c and c/picture.c say about it.
import { type Settings, allSettings } from "./settings";
import { ask, bytesAt, call, must, stringAt, wordsAt } from "./wasm";

export type Severity = "mistake" | "hint";

export interface Model {
  name: string;
  maker: string;
  width: number;
  height: number;
}

export interface Info extends Omit<Model, "maker"> {
  link: string;
  baud: number;
}

/** What the settings `pin` and `channel` can name. */
export interface Offers {
  pins: string[];
  wires: string[];
  channels: string[];
}

/** Where a part of the listing begins. */
export interface Part {
  time: number;
  offset: number;
}

/** Options that were tried, with which there is no mistake and the glass has that text. */
export interface Suggestion {
  options: string[];
  cause: string;
  text: string;
  tried_whole: boolean;
}

export interface Command {
  name: string;
  parameters: string;
  example: number[];
  codeSize: number;
}

export interface Area {
  x: number;
  y: number;
  width: number;
  height: number;
}

export interface Diagnostic {
  code: string;
  offset: number;
  time_us: number;
  count: number;
  message: string;
  line?: number;
}

export type Mode = string | number | boolean | number[];

/** What the page uses of `--print state` and `check --json`. */
export interface State {
  busy: boolean;
  power: boolean;
  brightness: number;
  cursor: { x: number; y: number };
  view_x: number;
  windows: (Area & { number: number })[];
  bytes: { received: number; lost: number; buffered: number };
  waited_us: number;
  diagnostics: Diagnostic[];
  diagnostics_omitted: number;
  hints: Diagnostic[];
  hints_omitted: number;
  suggestion?: Suggestion | null;
}

export interface Inspection {
  state: State & Record<string, Mode>;
  bufferSize: number;
  /** The keys of the state that differ between firmwares. */
  modes: string[];
  /** In memory, if the firmware has windows. */
  cursor?: { window: number; x: number; y: number };
}

export interface Verdict {
  state: State;
  /** The code of the diagnostic that can explain the others. */
  cause: string | null;
  /** For a live module. A trace has it in its state. */
  suggestion?: Suggestion | null;
}

export interface Position {
  time: number;
  length: number;
  text: string;
  playing: boolean;
}

export interface Marker {
  place: number;
  severity: Severity;
}

export enum Control { PlayOrPause, Step, StepBack }
export enum Stream { Notes, Listing, Output, Printed }

export const NS_PER_MS = 1e6;

export const models = () => ask<Model[]>("web_models");
export const nanoseconds = (us: number) => Math.round(us * 1000);
export const durationText = (us: number) => stringAt(call("web_duration", nanoseconds(us)));

export type Finding = Diagnostic & { severity: Severity };

/** The mistakes, and then the hints. */
export const findings = ({ diagnostics, hints }: State): Finding[] => [
  ...diagnostics.map((each) => ({ ...each, severity: "mistake" as const })),
  ...hints.map((each) => ({ ...each, severity: "hint" as const })),
];

function imageAt(at: number): ImageData | null {
  const [width = 0, height = 0, rgba = 0] = wordsAt(at, 3);
  if (!width) return null;
  return new ImageData(new Uint8ClampedArray(bytesAt(rgba, 4 * width * height)), width, height);
}

export class Run {
  readonly handle = must("web_run_new");
  private readonly life = new AbortController();

  /** Aborted once the run is freed. Work that has waited must look before it goes on. */
  readonly freed = this.life.signal;

  free(): void {
    this.life.abort();
    call("web_run_free", this.handle);
  }

  configure(settings: Settings): void {
    for (const [name, values] of Object.entries(settings))
      for (const value of values) must("web_set", this.handle, name, value);
  }

  /** At any time. The first word of each is its default. */
  setLook(settings: Settings): void {
    for (const { name, words } of allSettings().filter(({ topic }) => topic === "look"))
      this.configure({ [name]: settings[name]?.length ? settings[name] : words.slice(0, 1) });
  }

  /** What has been written since the last call. */
  take(stream: Stream): Uint8Array<ArrayBuffer> {
    const [at = 0, size = 0] = wordsAt(must("web_take", this.handle, stream), 2);
    return bytesAt(at, size).slice();
  }

  takeText = (stream: Stream) => new TextDecoder().decode(this.take(stream));
  hasModule = () => call("web_has_module", this.handle) !== 0;
  offers = () => ask<Offers>("web_offers", this.handle);

  /** Unless it `lists` as it plays, it is listed by listPart(). */
  openReplay = (name: string, lists: boolean) => must("web_replay_open", this.handle, name, lists);

  // The rest need the module to exist.
  info = () => ask<Info>("web_info", this.handle);
  commands = () => ask<Command[]>("web_commands", this.handle);
  tour = () => ask<{ text: string }>("web_tour", this.handle).text;
  text = () => ask<{ text: string }>("web_text", this.handle).text;
  inspect = () => ask<Inspection>("web_inspect", this.handle);
  isBusy = () => call("web_is_busy", this.handle) !== 0;
  verdict = () => ask<Verdict>("web_verdict", this.handle);
  position = () => ask<Position>("web_position", this.handle);
  markers = () => ask<Marker[]>("web_markers", this.handle);
  pngText = () => ask<[key: string, text: string]>("web_png_text");
  memory = (dark: number, lit: number) => imageAt(must("web_paint_memory", this.handle, dark, lit));

  /** Unless `always`, null if it would be the same as the last time. */
  glass = (width: number, always: boolean) =>
    imageAt(must("web_paint_glass", this.handle, width, always));

  // For a trace.
  parts = () => ask<Part[]>("web_parts", this.handle);
  listPart = (part: number) => must("web_list_part", this.handle, part);
  seek = (time: number) => must("web_seek", this.handle, time);
  control = (control: Control) => must("web_control", this.handle, control);
  play = (speed: number) => must("web_play", this.handle, performance.now() * NS_PER_MS, speed);

  header(): string {
    call("web_write_header", this.handle);
    return this.takeText(Stream.Output);
  }

  // For a live module.
  recording = () => stringAt(must("web_live_recording", this.handle));

  // For a sketch.
  press = (button: number, down: boolean) => call("web_avr_press", this.handle, button, down);
  setInput = (text: string) => must("web_avr_set_input", this.handle, text);
}
