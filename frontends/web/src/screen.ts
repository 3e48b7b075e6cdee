// Shows a job in all the views. It draws on request, at most once a frame, and never while idle.
import { byId, messageOf, setText, tell } from "./dom";
import type { Job } from "./job";
import { type Run, Stream, type Verdict, findings } from "./run";
import { type Source, nameOf } from "./sources";
import { diagnosticsView } from "./views/diagnostics";
import type { Editor, Mark } from "./views/editor";
import { showGlass } from "./views/glass";
import { clearInspector, showInspector } from "./views/inspector";
import { Listing } from "./views/listing";
import { referenceView } from "./views/reference";
import { showDefaults, showPins } from "./views/settings";
import { connectTimeline, showMarkers, showPosition, speed } from "./views/timeline";

/** While the glass moves, the text beside it changes no more often than this. */
const DETAILS_MS = 120;

const KINDS: Record<Source["kind"], string> = {
  editor: "hex or .vfd notation",
  capture: "a capture",
  sketch: "on an Arduino Uno",
  board: "a real board",
};

const numbered = (count: number, prefix: string) =>
  Array.from({ length: count }, (_, i) => `${prefix}${i}`);
const UNO_PINS = [...numbered(14, "D"), ...numbered(6, "A"), "none"];

/** Whether what is shown is behind what the user has done. */
const setBusy = (busy: boolean) => (document.querySelector("main")!.ariaBusy = String(busy));

function marksOf(job: Job, verdict: Verdict | null): Mark[] {
  const marks = (verdict ? findings(verdict.state) : [])
    .map(({ line = 0, severity, code }) => ({ line, severity, text: code }));
  const [, line, text = ""] = /^trace:(\d+):(?:\d+:)? (.*)/.exec(job.error) ?? [];
  return line ? [{ line: Number(line), severity: "mistake", text }, ...marks] : marks;
}

function showSource(job: Job, verdict: Verdict | null): void {
  const { source, phase, isLive, notes, printed, run } = job;
  const { kind } = source;
  setText("source-title", nameOf(source));
  setText("source-kind", KINDS[kind]);
  byId("editor").hidden = kind !== "editor";
  byId("reference-panel").hidden = kind !== "editor";
  byId("card").hidden = kind === "editor";
  byId("reading").hidden = kind !== "capture";
  byId("stop").hidden = phase !== "live";
  byId("restart").hidden = !isLive;
  const silent = kind === "sketch" && phase === "live" && verdict?.state.bytes.received === 0;
  const advice = silent ? "If nothing comes, Stop says what the sketch did instead." : "";
  setText("notes", isLive ? advice : notes.trimEnd());
  setText("wires", isLive && notes ? `Wired: ${notes}` : "");
  setText("monitor", printed);
  if (!run.hasModule()) return;
  const { inputs, outputs } = run.info();
  if (kind === "sketch") showPins([...inputs, ...outputs], UNO_PINS);
  if (kind === "capture" && run.signals().length) showPins(inputs, [...run.signals(), "none"]);
}

export class Screen {
  private job?: Job;
  private moved = false;
  private frame = 0;
  private detailsDue = 0;
  private detailsTimer = 0;
  private readonly listing = new Listing((time, line) => this.seek(time, line));
  private readonly showVerdict = diagnosticsView((time, line) => this.seek(time, line));
  private readonly showReference = referenceView((line) => this.editor.insertLine(line));

  constructor(private readonly editor: Editor) {
    connectTimeline((change) => this.act(change));
    window.onresize = () => this.request();
  }

  follow(job: Job): void {
    this.job = job;
    this.moved = false;
    this.listing.clear();
    setBusy(true);
    this.detailsDue = 0;
  }

  request(): void {
    if (this.job) this.listing.append(this.job.run.takeText(Stream.Listing));
    this.frame ||= requestAnimationFrame(() => {
      this.frame = 0;
      try {
        if (this.job) this.draw(this.job);
      } catch (error) {
        tell(messageOf(error), "mistake");
      }
    });
  }

  /** Moves a trace's position. */
  act(change: (run: Run) => void): void {
    if (!this.job?.run.hasModule() || this.job.isLive) return;
    this.moved = true;
    try {
      change(this.job.run);
    } catch (error) {
      tell(messageOf(error), "mistake");
    }
    this.detailsDue = 0;
    setBusy(true);
    this.request();
  }

  private seek(time: number, line: number): void {
    this.act((run) => run.seek(time));
    this.moved = false; // the line is known better than the time tells it
    if (this.job?.source.kind === "editor") this.editor.reveal(line);
  }

  private draw(job: Job): void {
    const { run, phase } = job;
    const exists = run.hasModule();
    if (!exists && phase !== "failed") return;
    if (exists && run.position().playing) run.play(speed());
    const position = exists ? run.position() : null;
    const moving = position?.playing || phase === "reading" || phase === "live";
    const wait = moving ? this.detailsDue - performance.now() : 0;
    if (exists && (phase !== "reading" || wait <= 0)) showGlass(run);
    showPosition(position, exists && !job.isLive);

    clearTimeout(this.detailsTimer);
    if (wait > 0) this.detailsTimer = setTimeout(() => this.request(), wait);
    else this.drawDetails(job);
    if (position?.playing) this.request();
  }

  /** Once the user has moved along the timeline, the editor follows too. */
  private showListing(job: Job, time: number): void {
    const line = this.listing.show(time);
    if (job.source.kind === "editor" && this.moved && line) this.editor.reveal(line);
  }

  private drawDetails(job: Job): void {
    const { run, phase } = job;
    const exists = run.hasModule();
    const verdict = exists ? run.verdict() : null;
    document.body.classList.toggle("no-module", !exists);
    byId("progress").hidden = phase !== "reading";
    byId<HTMLProgressElement>("progress").value = job.progress;
    setText("error", job.error);
    showSource(job, verdict);
    showDefaults(exists ? run.info() : null, Object.fromEntries(job.settings));
    showMarkers(run.markers());
    this.showVerdict(verdict, phase);
    if (job.source.kind === "editor") this.editor.mark(marksOf(job, verdict));
    if (exists) showInspector(run);
    else clearInspector();
    if (phase !== "reading") this.showListing(job, exists ? run.position().time : 0);
    if (exists) this.showReference(run.commands());
    setBusy(phase === "reading");
    this.detailsDue = performance.now() + DETAILS_MS;
  }
}
