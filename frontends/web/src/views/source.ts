// The panel that has the editor, or in its place a file or a live module, with their settings.
import { byId, setText } from "../dom";
import type { Job } from "../job";
import type { Verdict } from "../run";
import { about, namingControls } from "../settings";
import { type Source, nameOf } from "../sources";

const KINDS: Record<Source["kind"], string> = {
  editor: "",
  capture: "a capture",
  picture: "a picture",
  sketch: "an Arduino sketch",
  board: "a real board",
};

/** The editor's text seldom needs to be told how it is read, so that is offered when it does. */
const needsReading = ({ settings, error, notes }: Job) =>
  Object.keys(about(settings, "capture")).length > 0 ||
  /--(format|channel|sample-rate)/.test(error + notes);

export function showSource(job: Job, verdict: Verdict | null): void {
  const { source, phase, isLive, isBlank, notes, wiring, printed } = job;
  const { kind } = source;
  setText("source-title", nameOf(source));
  setText("source-kind", KINDS[kind]);
  for (const id of ["editor", "notation", "reference-panel"]) byId(id).hidden = kind !== "editor";
  byId("card").hidden = kind === "editor";
  byId("capture-settings").hidden = kind !== "capture" && !(kind === "editor" && needsReading(job));
  byId("picture-settings").hidden = kind !== "picture";
  byId("host").hidden = kind !== "sketch";
  byId("stop").hidden = phase !== "live";
  byId("restart").hidden = !isLive && phase !== "cancelled";
  const silent = kind === "sketch" && phase === "live" && verdict?.state.bytes.received === 0;
  const advice = silent ? "If nothing comes, Stop says what the sketch did instead." : "";
  setText("notes", isBlank ? "" : namingControls(notes + advice).trimEnd());
  setText("wires", wiring);
  setText("monitor", printed);
}
