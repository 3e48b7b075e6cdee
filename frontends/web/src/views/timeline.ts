// The timeline: play, step, the slider and its markers.
import { byId, make, setText, whenChanged } from "../dom";
import { Control, type Marker, type Position, type Run } from "../run";

const slider = () => byId<HTMLInputElement>("seek");
export const speed = () => Number(byId<HTMLSelectElement>("speed").value);

export function playOrPause(run: Run): void {
  const { time, length, playing } = run.position();
  if (!playing && time === length) run.seek(0);
  run.control(Control.PlayOrPause);
}

/** `act` applies a change to the run that is shown, and shows the result. */
export function connectTimeline(act: (change: (run: Run) => void) => void): void {
  byId("play").onclick = () => act(playOrPause);
  byId("step").onclick = () => act((run) => run.control(Control.Step));
  byId("step-back").onclick = () => act((run) => run.control(Control.StepBack));
  slider().oninput = () =>
    act((run) => run.seek(run.position().length * (slider().valueAsNumber / 1000)));
}

/** A live module has a position, but cannot be moved from it. */
export function showPosition(position: Position | null, seekable: boolean): void {
  const { time = 0, length = 0, playing = false, text = "" } = position ?? {};
  for (const control of byId("timeline").querySelectorAll("button, input, select"))
    control.toggleAttribute("disabled", !seekable);
  byId("play").classList.toggle("playing", playing);
  byId("play").ariaLabel = playing ? "Pause" : "Play";
  slider().valueAsNumber = length ? Math.round((1000 * time) / length) : 1000;
  const clock = text.replace(/ x1$/, length < 1e10 ? " s" : "");
  slider().ariaValueText = clock;
  setText("clock", clock);
  // A screen reader would never catch up with an animation.
  byId("glass-text").ariaBusy = String(playing && time < length);
}

export const showMarkers = whenChanged((markers: Marker[]) => {
  byId("markers").replaceChildren(...markers.map(({ place, severity }) => {
    const marker = make("i", severity);
    marker.style.left = `${place / 10}%`;
    return marker;
  }));
});
