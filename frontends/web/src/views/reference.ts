// The model's commands. Choosing one gives a line for the editor.
import { byId, hex, make, onActivate, whenChanged } from "../dom";
import type { Command } from "../run";

const COMMENT_COLUMN = 26;

/** Other words by which a command is looked for. */
const KEYWORDS: Record<string, string> = {
  "magnification": "large big size font scale zoom double",
  "character width": "font proportional spacing",
  "code page": "font charset accents",
  "international set": "font charset language",
  "define user characters": "font custom glyph icon",
  "select user characters": "font custom glyph icon",
  "image": "picture bitmap graphic logo draw",
  "set cursor": "move position goto",
  "brightness": "dim",
  "reverse": "invert highlight",
  "initialise": "initialize reset",
  "wait": "delay pause",
  "screen saver": "sleep off",
};

/** What makes a command's example show on the glass. */
const FOLLOWED_BY: Record<string, string> = {
  "set cursor": '"Here"',
  "magnification": '"Big"',
  "character width": '"little"',
  "reverse": '"Reverse"',
  "write logic": '0B "Over"',
  "code page": "B1 B2 B3",
  "international set": '"@[]{}"',
  "define user characters": '1B 25 01 "A"',
  "define window": '1F 28 77 01 01 0C "Text wraps in it"',
};

function filter(): void {
  const wanted = byId<HTMLInputElement>("reference-filter").value.toLowerCase().split(/\s+/);
  for (const item of byId("reference").querySelectorAll("li")) {
    const text = `${item.textContent} ${item.dataset.keywords}`.toLowerCase();
    item.hidden = !wanted.every((word) => text.includes(word));
  }
}

export function referenceView(onInsert: (line: string) => void) {
  function item({ name, parameters, example, codeSize }: Command): HTMLElement {
    const code = make("code", "", hex(example.slice(0, codeSize)));
    const body = make("div", "", code, ` ${name} `, make("small", "", parameters));
    body.role = "button";
    const line = `${hex(example)} ${FOLLOWED_BY[name] ?? ""}`.trim();
    onActivate(body, () => onInsert(`${line.padEnd(COMMENT_COLUMN)} # ${name}`));
    const listed = make("li", "", body);
    listed.dataset.keywords = KEYWORDS[name] ?? "";
    return listed;
  }

  byId("reference-filter").oninput = filter;
  return whenChanged((commands: Command[]) => {
    byId("reference").replaceChildren(...commands.map(item));
    filter();
  });
}
