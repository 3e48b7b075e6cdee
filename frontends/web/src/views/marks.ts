// What the editor says beside its lines.
import { readHeader } from "../header";
import type { Job } from "../job";
import { type Verdict, findings } from "../run";
import { labelOf, namingControls } from "../settings";
import type { Mark } from "./editor";

/** Where an error is in the editor's text. The line is 0 if it is at no place. */
export function placeOfError(error: string): { line: number; column: number; text: string } {
  const [, line = 0, column = 1, text = ""] = /^trace:(\d+):(?:(\d+):)? (.*)/.exec(error) ?? [];
  return { line: Number(line), column: Number(column), text: namingControls(text) };
}

function overriddenLines({ text, settings }: Job): Mark[] {
  return readHeader(text).header
    .filter(({ name, value }) => value && (settings[name]?.[0] ?? value) !== value)
    .map(({ line, name }) =>
      ({ line, severity: "hint", text: `overridden: ${labelOf(name)} is ${settings[name]?.[0]}` }));
}

/** The first for a line is shown. The verdict has a mistake once; the listing has its repeats. */
export function marksOf(job: Job, verdict: Verdict | null): Mark[] {
  const found = verdict ? findings(verdict.state) : [];
  const repeats = (job.isBlank ? [] : job.rows.of(0)).flatMap(({ line, marks }) => marks
    .filter(({ code, offset }) => !found.some((one) => one.code === code && one.offset === offset))
    .map((mark) => ({ ...mark, line })));
  return [
    { ...placeOfError(job.error), severity: "mistake" },
    ...[...found, ...repeats]
      .map(({ line = 0, severity, code }) => ({ line, severity, text: code })),
    ...overriddenLines(job),
  ];
}
