// Shows a job in all the views. It draws on request, at most once a frame, and never while idle.
import { byId, messageOf, onActivate, setText, tell } from "./dom";
import type { Job } from "./job";
import { type Finding, type Run, nanoseconds } from "./run";
import { namingControls } from "./settings";
import { showBench } from "./views/bench";
import { diagnosticsView } from "./views/diagnostics";
import type { Editor } from "./views/editor";
import { showGlass } from "./views/glass";
import { clearInspector, showInspector } from "./views/inspector";
import { Listing } from "./views/listing";
import { marksOf, placeOfError } from "./views/marks";
import { referenceView } from "./views/reference";
import type { SettingsView } from "./views/settings";
import { showSource } from "./views/source";
import { connectTimeline, showMarkers, showPosition, speed } from "./views/timeline";

/** While the glass moves, the text beside it changes no more often than this. */
const DETAILS_MS = 120;

/** Whether what is shown is behind what the user has done. */
const setBusy = (busy: boolean) => (document.querySelector("main")!.ariaBusy = String(busy));

export class Screen {
  private job?: Job;
  private moved = false;
  private frame = 0;
  private detailsDue = 0;
  private detailsTimer = 0;
  private readonly listing = new Listing((time, line) => this.seek(time, line));
  private readonly showVerdict = diagnosticsView((diagnostic) => this.goTo(diagnostic));
  private readonly showReference = referenceView((line) => this.editor.insertLine(line));

  constructor(private readonly editor: Editor, readonly settingsView: SettingsView) {
    connectTimeline((change) => this.act(change));
    onActivate(byId("error"), () => this.goToError());
    window.onresize = () => this.request();
  }

  follow(job: Job): void {
    this.job = job;
    this.moved = false;
    this.listing.forget();
    showBench(job);
    setBusy(true);
    this.detailsDue = 0;
  }

  request(): void {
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

  private goTo({ time_us, offset, line }: Finding): void {
    this.seek(nanoseconds(time_us), line ?? 0);
    if (this.job?.run.hasModule()) this.listing.showByte(offset, this.job.run.position().time);
    if (this.job?.source.kind === "editor" && line) this.editor.goTo(line);
  }

  private goToError(): void {
    const { line, column } = placeOfError(this.job?.error ?? "");
    if (this.job?.source.kind === "editor" && line) this.editor.goTo(line, column);
  }

  private draw(job: Job): void {
    const { run, phase } = job;
    const exists = run.hasModule();
    if (!exists && (phase === "live" || (phase === "reading" && !job.progress))) return;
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
  private showListing(job: Job): void {
    const isListed = job.run.hasModule() && job.phase !== "reading" && !job.isBlank;
    const line = isListed
      ? this.listing.show(job.rows, job.run.position().time)
      : this.listing.show(null, 0);
    if (job.source.kind === "editor" && this.moved && line) this.editor.reveal(line);
  }

  private drawDetails(job: Job): void {
    const { run, phase } = job;
    const exists = run.hasModule();
    const verdict = job.verdict();
    document.body.classList.toggle("no-module", !exists);
    byId("reading").hidden = phase !== "reading";
    byId<HTMLProgressElement>("progress").value = job.progress;
    setText("error", namingControls(job.error));
    byId("error").hidden = !job.error;
    showSource(job, verdict);
    this.settingsView.showDefaults(exists ? run.info() : null, job.settings);
    this.settingsView.showOffers(run.offers());
    showMarkers(run.markers());
    this.showVerdict(verdict, job);
    if (job.source.kind === "editor") this.editor.mark(marksOf(job, verdict));
    if (exists) showInspector(run);
    else clearInspector();
    this.showListing(job);
    if (exists) this.showReference(run.commands());
    setBusy(phase === "reading");
    this.detailsDue = performance.now() + DETAILS_MS;
  }
}
