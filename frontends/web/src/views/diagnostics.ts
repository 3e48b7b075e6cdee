// The verdict, and the mistakes and hints behind it.
import { byId, counted, make, onActivate, setText, whenChanged } from "../dom";
import type { Job } from "../job";
import type { Finding, State, Suggestion, Verdict } from "../run";
import { durationText, findings } from "../run";
import { namingControls } from "../settings";

/** Only input that has all been played can be said to have no mistakes. */
function summarise(verdict: Verdict | null, job: Job): [text: string, className: string] {
  const { phase, isBlank } = job;
  if (phase === "reading") return ["Reading…", ""];
  if (phase === "cancelled") return ["Cancelled before the end", "hint"];
  if (phase === "failed" || !verdict) return ["Stopped by an error", "mistake"];
  if (isBlank) return ["Type some bytes or text", ""];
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

function showSuggestion(suggestion: Suggestion | null): void {
  byId("suggestion").hidden = !suggestion;
  if (!suggestion) return;
  const options = namingControls(suggestion.options.join(" "));
  const text = suggestion.text.trim().replace(/\s*\n\s*/g, " / ");
  const glass = text && `, and the glass reads “${text}”`;
  const cause = namingControls(suggestion.cause).replace(/^./, (first) => first.toUpperCase());
  const extent = suggestion.tried_whole ? "" : " in the start, which is all that was tried";
  setText("suggestion-text", `With ${options} there is no mistake${extent}${glass}. ${cause}`);
}

export function diagnosticsView(onChoose: (diagnostic: Finding) => void) {
  function item(diagnostic: Finding): HTMLElement {
    const { severity, code, message } = diagnostic;
    const label = make("b", "", severity === "hint" ? `hint: ${code}` : code);
    const place = make("small", "", placeOf(diagnostic));
    const body = make("div", "", label, ` ${namingControls(message)} `, place);
    body.role = "button";
    onActivate(body, () => onChoose(diagnostic));
    return make("li", severity, body);
  }

  const showList = whenChanged((diagnostics: Finding[], omitted: number) => {
    const more = make("li", "", make("div", "", `… and ${omitted} more, marked in the listing`));
    byId("diagnostics").replaceChildren(...diagnostics.map(item), ...(omitted ? [more] : []));
  });

  return (verdict: Verdict | null, job: Job): void => {
    const [text, className] = summarise(verdict, job);
    showSuggestion(job.suggestion(verdict));
    setText("summary", text);
    setText("totals", verdict ? totals(verdict.state) : "");
    byId("summary").className = className;
    const omitted = verdict ? verdict.state.diagnostics_omitted + verdict.state.hints_omitted : 0;
    showList(verdict ? inOrder(verdict) : [], omitted);
  };
}
