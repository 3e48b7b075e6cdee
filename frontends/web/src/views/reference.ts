// The model's commands. Choosing one gives a line for the editor.
import { byId, hex, make, onActivate, whenChanged } from "../dom";
import type { Command } from "../run";

const COMMENT_COLUMN = 26;

function filter(): void {
  const wanted = byId<HTMLInputElement>("reference-filter").value.trim().toLowerCase();
  for (const item of byId("reference").querySelectorAll("li"))
    item.hidden = !item.textContent.toLowerCase().includes(wanted);
}

export function referenceView(onInsert: (line: string) => void) {
  function item({ name, parameters, example, codeSize }: Command): HTMLElement {
    const code = make("code", "", hex(example.slice(0, codeSize)));
    const body = make("div", "", code, ` ${name} `, make("small", "", parameters));
    body.role = "button";
    onActivate(body, () => onInsert(`${hex(example).padEnd(COMMENT_COLUMN)} # ${name}`));
    return make("li", "", body);
  }

  byId("reference-filter").oninput = filter;
  return whenChanged((commands: Command[]) => {
    byId("reference").replaceChildren(...commands.map(item));
    filter();
  });
}
