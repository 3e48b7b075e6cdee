// The verdict, and the mistakes and hints behind it.
import { byId, counted, make, onActivate, setText, whenChanged } from "../dom";
import type { Phase } from "../job";
import type { Finding, State, Verdict } from "../run";
import { durationText, findings, nanoseconds } from "../run";

/** Only input that has all been played can be said to have no mistakes. */
function summarise(verdict: Verdict | null, phase: Phase): [text: string, className: string] {
  if (phase === "failed" || !verdict) return ["Stopped by an error", "mistake"];
  if (phase === "reading") return ["Reading…", ""];
  const { state } = verdict;
  const mistakes = state.diagnostics.length + state.diagnostics_omitted;
  const hints = state.hints.length + state.hints_omitted;
  const rest = (hints ? `, ${counted(hints, "hint")}` : "") + (phase === "live" ? " so far" : "");
  if (mistakes) return [counted(mistakes, "mistake") + rest, "mistake"];
  if (!state.bytes.received) return [`No byte has reached the module${rest}`, "hint"];
  return [`No mistakes${rest}`, hints ? "hint" : "clean"];
}

function totals({ bytes: { received, lost }, waited_us }: State): string {
  const waited = waited_us && durationText(waited_us);
  const parts = [counted(received, "byte"), lost && `${lost} lost`, waited && `${waited} of BUSY`];
  return parts.filter(Boolean).join(" · ");
}

function placeOf({ line, offset, time_us, count }: Finding): string {
  const time = durationText(time_us);
  const parts = [line && `line ${line}`, `byte ${offset}`, time, count > 1 && `${count} times`];
  return parts.filter(Boolean).join(" · ");
}

/** The cause comes first, and the rest in the order of the input. */
function inOrder({ state, cause }: Verdict): Finding[] {
  const all = findings(state);
  const first = all.find(({ code }) => code === cause);
  return all.sort((a, b) => Number(b === first) - Number(a === first) || a.offset - b.offset);
}

export function diagnosticsView(onSeek: (time: number, line: number) => void) {
  function item(diagnostic: Finding): HTMLElement {
    const { severity, code, message } = diagnostic;
    const label = make("b", "", severity === "hint" ? `hint: ${code}` : code);
    const body = make("div", "", label, ` ${message} `, make("small", "", placeOf(diagnostic)));
    body.role = "button";
    onActivate(body, () => onSeek(nanoseconds(diagnostic.time_us), diagnostic.line ?? 0));
    return make("li", severity, body);
  }

  const showList = whenChanged((diagnostics: Finding[], omitted: number) => {
    const more = make("li", "", make("div", "", `… and ${omitted} more, marked in the listing`));
    byId("diagnostics").replaceChildren(...diagnostics.map(item), ...(omitted ? [more] : []));
  });

  return (verdict: Verdict | null, phase: Phase): void => {
    const [text, className] = summarise(verdict, phase);
    setText("summary", text);
    setText("totals", verdict ? totals(verdict.state) : "");
    byId("summary").className = className;
    const omitted = verdict ? verdict.state.diagnostics_omitted + verdict.state.hints_omitted : 0;
    showList(verdict ? inOrder(verdict) : [], omitted);
  };
}
