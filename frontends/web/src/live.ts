// Gives the runner in C its turns: when it asks for one, and whenever a board has sent something.
import { nextTask } from "./dom";
import { NS_PER_MS, type Run } from "./run";
import { call } from "./wasm";

const LONGEST_TIMER_MS = 60_000;

/** Returns the function that takes a turn at once. After `stop` it does nothing. */
export function turnsOf(run: Run, stop: AbortSignal, afterTurn: () => void): () => void {
  let timer = 0;
  return function turn() {
    clearTimeout(timer);
    if (stop.aborted) return;
    const began = performance.now();
    const due = began + call("web_live_turn", run.handle, began * NS_PER_MS) / NS_PER_MS;
    afterTurn();
    const wait = due - performance.now();
    if (wait > 0) timer = setTimeout(turn, Math.min(wait, LONGEST_TIMER_MS));
    else void nextTask().then(turn); // a timer would wait 4 ms at least
  };
}
