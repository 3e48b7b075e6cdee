// A push button for each of a sketch's buttons, and a slider for each of its inputs.
import { byId, make } from "../dom";
import type { Job } from "../job";
import { keyOf } from "../settings";

const ANALOG_FULL_SCALE = 1023;

function pushButton(job: Job, text: string, number: number): HTMLElement {
  const button = make("button", "", `Press ${keyOf(text)}`);
  const press = (down: boolean) => void (job.phase === "live" && job.run.press(number, down));
  button.onpointerdown = ({ pointerId }) => {
    button.setPointerCapture(pointerId);
    press(true);
  };
  button.onkeydown = ({ key }) => void ((key === " " || key === "Enter") && press(true));
  button.onlostpointercapture = button.onkeyup = button.onblur = () => press(false);
  return button;
}

function slider(job: Job, pin: string, value: string): HTMLElement {
  const max = /^A/i.test(pin) || Number(value) > 1 ? ANALOG_FULL_SCALE : 1;
  const input = Object.assign(make("input"), { type: "range", max, value });
  const shown = make("output", "", value);
  input.oninput = () => {
    shown.value = input.value;
    if (job.phase === "live") job.run.setInput(`${pin}=${input.value}`);
  };
  return make("label", "", pin, input, shown);
}

export function showBench(job: Job): void {
  const { button = [], input = [] } = job.settings;
  const untimed = input.map((item) => /^(\w+)=(\d+)$/.exec(item)).filter((match) => !!match);
  byId("bench").replaceChildren(
    ...button.map((text, number) => pushButton(job, text, number)),
    ...untimed.map(([, pin = "", value = ""]) => slider(job, pin, value)),
  );
}
