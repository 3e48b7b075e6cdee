// The header of a text in the .vfd notation: the lines before its first byte that are settings.
import { settingNamed } from "./settings";

export interface HeaderLine {
  line: number; // from 1
  name: string;
  value: string;
  comment: string;
}

export function readHeader(text: string): { header: HeaderLine[]; hasBody: boolean } {
  const header: HeaderLine[] = [];
  for (const [index, line] of text.split("\n").entries()) {
    const [, name = "", value = "", comment = ""] =
      /^\s*([^\s#]*)((?:"[^"]*"|[^#])*)(.*)/.exec(line) ?? [];
    if (name && settingNamed(name)?.topic !== "module") return { header, hasBody: true };
    if (name) header.push({ line: index + 1, name, value: value.trim(), comment });
  }
  return { header, hasBody: false };
}

/** The text with another header, where its own was. Every comment stays. */
export function withHeader(text: string, wanted: string): string {
  const old = readHeader(text).header;
  const lines: (string | null)[] = text.split("\n");
  const missing = new Map(readHeader(wanted).header.map(({ name, value }) => [name, value]));
  const lineFor = (name: string, comment = "") =>
    [missing.has(name) && name, missing.get(name), comment].filter(Boolean).join(" ") || null;
  for (const { line, name, comment } of old) {
    lines[line - 1] = lineFor(name, comment);
    missing.delete(name);
  }
  lines.splice(old.at(-1)?.line ?? 0, 0, ...[...missing.keys()].map((name) => lineFor(name)));
  return lines.filter((line) => line !== null).join("\n");
}
