// The list of examples, which acts as a menu.
import { byId } from "../dom";

export function connectExamples(names: string[], onChoose: (name: string) => unknown): void {
  const list = byId<HTMLSelectElement>("examples");
  list.append(...names.map((name) => new Option(name)));
  list.onchange = () => {
    const name = list.value;
    list.value = "";
    onChoose(name);
  };
  // On a closed list these keys would choose an example unseen, so they open it instead.
  list.onkeydown = (event) => {
    const wouldChoose = /^(\S|Arrow.*|Page.*|Home|End)$/.test(event.key);
    if (!wouldChoose || event.ctrlKey || event.metaKey || event.altKey) return;
    event.preventDefault();
    list.showPicker?.();
  };
}
