// One source played into one run, from its start until it ends or the user changes something.
import { messageOf } from "./dom";
import { readHeader } from "./header";
import { Rows } from "./rows";
import { Run, Stream, type Suggestion, type Verdict } from "./run";
import { servePort } from "./serial";
import type { Settings } from "./settings";
import { runSketch } from "./sketch";
import type { Source } from "./sources";
import { type Trace, playTrace, textTrace } from "./trace";
import { call } from "./wasm";

export type Phase = "reading" | "live" | "done" | "failed" | "cancelled";

const PRINTED_KEPT = 4000;

export class Job {
  readonly run = new Run();
  readonly rows: Rows;
  readonly isLive: boolean;
  /** The editor has nothing to send yet, which is no mistake. */
  readonly isBlank: boolean;
  phase: Phase;
  progress = 0;
  error = "";
  notes = ""; // what had to be guessed, or was missed
  wiring = ""; // of a sketch
  printed = ""; // by a sketch
  private readonly stopper = new AbortController();
  private readonly decoder = new TextDecoder();

  /** `text` is the editor's. `onChange` is called whenever there may be more to show. */
  constructor(
    readonly source: Source,
    readonly text: string,
    readonly settings: Settings,
    private readonly onChange: () => void,
  ) {
    this.rows = new Rows(this.run, "trace" in source);
    this.isLive = source.kind === "sketch" || source.kind === "board";
    this.isBlank = source.kind === "editor" && !readHeader(text).hasBody;
    this.phase = this.isLive ? "live" : "reading";
  }

  /** For a live module, its recording so far. */
  get trace(): Trace {
    if ("trace" in this.source) return this.source.trace;
    return textTrace(this.isLive ? this.run.recording() : this.text);
  }

  /** Null until there is a module. */
  verdict(): Verdict | null {
    const verdict = this.run.hasModule() ? this.run.verdict() : null;
    if (verdict && this.isBlank) verdict.state.diagnostics = [];
    return verdict;
  }

  suggestion(verdict = this.verdict()): Suggestion | null {
    return verdict?.suggestion ?? verdict?.state.suggestion ?? null;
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
      this.phase = error === this.stopper.signal.reason ? "cancelled" : "failed";
      this.error = this.phase === "failed" ? messageOf(error) : "";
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
      return servePort(run, source.port, stopper.signal, (note = "") => {
        if (!this.notes.includes(note)) this.notes += `${note}\n`;
        this.changed();
      });
    if (source.kind === "sketch")
      return runSketch(run, source.sketch, stopper.signal, (wiring) => {
        this.wiring = wiring;
        this.changed();
      });
    run.openReplay(this.trace.name, source.kind === "editor");
    return playTrace(run, this.trace, stopper.signal, (progress) => {
      this.progress = progress;
      this.changed();
    });
  }

  private changed(): void {
    const printed = this.decoder.decode(this.run.take(Stream.Printed), { stream: true });
    this.printed = (this.printed + printed).slice(-PRINTED_KEPT);
    this.notes += this.run.takeText(Stream.Notes);
    this.rows.collect();
    this.onChange();
  }
}
