// A sketch's .hex, run on the board that it was built for.
import { Arduino } from "./avr";
import { CHIPS } from "./chips";
import { turnsOf } from "./live";
import { type Run, durationText } from "./run";
import { bytesAt, call, hosts, must, stringAt } from "./wasm";

export interface Sketch {
  name: string;
  hex: Uint8Array;
}

function crashOf(name: string, { cpu, microseconds }: Arduino): Error {
  const address = (2 * cpu.pc).toString(16).toUpperCase();
  return new Error(
    `${name} crashed at ${durationText(microseconds)}, near address ${address}h: ${cpu.fault}. ` +
    "Look for a wild pointer or a full stack.");
}

/**
 * Runs until `stop`, which must come before the run is freed; at the true speed if the computer
 * can. `onChange` is told the chip and its wires.
 */
export async function runSketch(
  run: Run, { name, hex }: Sketch, stop: AbortSignal, onChange: (wiring: string) => void,
): Promise<void> {
  const chipName = stringAt(must("web_avr_load", run.handle, name, hex, hex.length));
  const chip = CHIPS[chipName]!;
  const flash = bytesAt(must("web_avr_flash", run.handle), chip.flashSize).slice();
  must("web_avr_open", run.handle, chip.usarts.length);
  let arduino: Arduino | undefined;
  hosts.set(run.handle, {
    restart: () => (arduino = undefined),
    run: (until) => (arduino ??= new Arduino(run.handle, chip, flash)).runUntil(until),
  });
  const crashed = new AbortController();
  const over = AbortSignal.any([stop, crashed.signal]);
  await new Promise((resolve) => {
    over.addEventListener("abort", () => resolve(hosts.delete(run.handle)));
    turnsOf(run, over, () => {
      const wires = stringAt(call("web_avr_report", run.handle));
      const isAhead = call("web_avr_is_ahead", run.handle);
      const wiring = isAhead ? ", running ahead to find its pins…" : wires && `, wired ${wires}`;
      onChange(`An ${chipName}${wiring}`);
      if (arduino?.cpu.fault) crashed.abort(crashOf(name, arduino));
    })();
  });
  crashed.signal.throwIfAborted();
}
