// The verdict, and the mistakes and hints behind it.
import { byId, counted, make, onActivate, setText, whenChanged } from "../dom";
import type { Phase } from "../job";
import type { Diagnostic, Verdict } from "../run";

/** Only input that has all been played can be said to have no mistakes. */
function summarise(verdict: Verdict | null, phase: Phase): [text: string, className: string] {
  if (phase === "failed" || !verdict) return ["Stopped by an error", "mistake"];
  if (phase === "reading") return ["Reading…", ""];
  const { mistakes, hints, received } = verdict;
  const rest = (hints ? `, ${counted(hints, "hint")}` : "") + (phase === "live" ? " so far" : "");
  if (mistakes) return [counted(mistakes, "mistake") + rest, "mistake"];
  if (!received) return [`No byte has reached the module${rest}`, "hint"];
  return [`No mistakes${rest}`, hints ? "hint" : "clean"];
}

function totals({ received, lost, waited }: Verdict): string {
  const parts = [counted(received, "byte"), lost && `${lost} lost`, waited && `${waited} of BUSY`];
  return parts.filter(Boolean).join(" · ");
}

function placeOf({ line, offset, timeText, count }: Diagnostic): string {
  const parts = [line && `line ${line}`, `byte ${offset}`, timeText, count > 1 && `${count} times`];
  return parts.filter(Boolean).join(" · ");
}

export function diagnosticsView(onSeek: (time: number, line: number) => void) {
  function item(diagnostic: Diagnostic): HTMLElement {
    const { severity, code, message } = diagnostic;
    const label = make("b", "", severity === "hint" ? `hint: ${code}` : code);
    const body = make("div", "", label, ` ${message} `, make("small", "", placeOf(diagnostic)));
    body.role = "button";
    onActivate(body, () => onSeek(diagnostic.time, diagnostic.line));
    return make("li", severity, body);
  }

  const showList = whenChanged((diagnostics: Diagnostic[], omitted: number) => {
    const more = make("li", "", make("div", "", `… and ${omitted} more, marked in the listing`));
    byId("diagnostics").replaceChildren(...diagnostics.map(item), ...(omitted ? [more] : []));
  });

  return (verdict: Verdict | null, phase: Phase): void => {
    const [text, className] = summarise(verdict, phase);
    const diagnostics = (verdict?.diagnostics ?? [])
      .sort((a, b) => Number(b.isCause) - Number(a.isCause) || a.offset - b.offset);
    setText("summary", text);
    setText("totals", verdict ? totals(verdict) : "");
    byId("summary").className = className;
    showList(diagnostics, verdict ? verdict.mistakes + verdict.hints - diagnostics.length : 0);
  };
}
