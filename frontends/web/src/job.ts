// One source played into one run, from its start until it ends or the user changes something.
import { messageOf } from "./dom";
import { Run, type Settings, Stream } from "./run";
import { servePort } from "./serial";
import type { Source } from "./sources";
import { Conversion, type Trace, playTrace, textTrace } from "./trace";
import { runSketch } from "./uno";
import { call } from "./wasm";

export type Phase = "reading" | "live" | "done" | "failed";

const PRINTED_KEPT = 4000;

export class Job {
  readonly run = new Run();
  readonly isLive: boolean;
  phase: Phase;
  progress = 0;
  error = "";
  notes = ""; // a reader's guesses, or a sketch's wires
  printed = ""; // by a sketch
  private readonly stopper = new AbortController();

  /** `text` is the editor's. `onChange` is called whenever there may be more to show. */
  constructor(
    readonly source: Source,
    readonly text: string,
    readonly settings: Settings,
    private readonly onChange: () => void,
  ) {
    this.isLive = source.kind === "sketch" || source.kind === "board";
    this.phase = this.isLive ? "live" : "reading";
  }

  /** For a live module, its recording so far. */
  get trace(): Trace {
    if (this.source.kind === "capture") return this.source.trace;
    return textTrace(this.isLive ? this.run.recording() : this.text);
  }

  /** Never rejects. A port must be `released` by the job before. */
  async start(released?: Promise<void>): Promise<void> {
    try {
      this.run.configure(this.settings);
      if (this.source.kind === "board") await released;
      this.run.freed.throwIfAborted();
      await this.play();
      this.phase = "done";
    } catch (error) {
      this.phase = "failed";
      this.error = messageOf(error);
    }
    if (this.run.freed.aborted) return;
    if (this.isLive && this.run.hasModule()) call("web_live_end", this.run.handle);
    this.changed();
  }

  stop(): void {
    this.stopper.abort();
  }

  free(): void {
    this.stop();
    this.run.free();
  }

  private play(): Promise<void> {
    const { run, source, stopper } = this;
    if (source.kind === "board")
      return servePort(run, source.port, stopper.signal, () => this.changed());
    if (source.kind === "sketch")
      return runSketch(run, source.sketch, stopper.signal, (printed) => {
        this.printed = (this.printed + printed).slice(-PRINTED_KEPT);
        this.notes = "";
        this.changed();
      });
    return playTrace(run, this.trace, Conversion.None, (progress) => {
      this.progress = progress;
      this.changed();
    });
  }

  private changed(): void {
    this.notes += this.run.takeText(Stream.Notes);
    this.onChange();
  }
}
