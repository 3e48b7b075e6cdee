// The forms that choose the module, how a file is read, and the pins. Each control is named as the
// program's flag is, and C checks its value. An empty one leaves the choice to the trace.
import type { Fields } from "../address";
import { byId, make, whenChanged } from "../dom";
import { type Info, type Model, type Settings, choices, models } from "../run";

type Field = HTMLInputElement | HTMLSelectElement;
type FormName = "settings" | "reading";

const ANOTHER = "?";

const fieldsOf = (id: string) => [...byId(id).querySelectorAll<Field>("[name]")];
const selectNamed = (name: string) =>
  document.querySelector<HTMLSelectElement>(`select[name=${name}]`)!;

export const readForm = (form: FormName): Settings =>
  fieldsOf(form).map(({ name, value }): Settings[0] => [name, value.trim()]).filter(([, v]) => v);

export const readPins = (): Settings =>
  fieldsOf("pins").filter((pin) => pin.value).map((pin) => ["pin", `${pin.name}=${pin.value}`]);

/** A value that a list does not offer is added to it, for C to accept or to refuse. */
function setValue(field: Field, value: string): void {
  field.value = value;
  if (field instanceof HTMLSelectElement && field.value !== value)
    field.add(new Option(value, value, false, true), 1);
}

export function fillForm(form: FormName, values: Fields): void {
  for (const field of fieldsOf(form)) setValue(field, values[field.name] ?? "");
}

/** In groups by their size, since there are many. */
function listModels(select: HTMLSelectElement): void {
  const groups = new Map<string, HTMLOptGroupElement>();
  const unique = [...new Map(models().map((model) => [model.name, model])).values()];
  const order = ({ maker, width, height, name }: Model) => `${maker} ${height} ${width} ${name}`;
  unique.sort((a, b) => (order(a) < order(b) ? -1 : 1));
  for (const { name, maker, width, height } of unique) {
    const label = `${maker} ${width}×${height}`;
    if (!groups.has(label)) groups.set(label, Object.assign(make("optgroup"), { label }));
    groups.get(label)?.append(new Option(name));
  }
  select.append(...groups.values(), new Option("Another part number…", ANOTHER));
  select.onchange = () => {
    if (select.value !== ANOTHER) return;
    setValue(select, prompt("The part number, such as GU140X16G-7042A:")?.trim() ?? "");
  };
}

export function connectSettings(onChange: () => void): void {
  selectNamed("model").add(new Option("auto", ""));
  listModels(selectNamed("model"));
  for (const name of ["link", "flow", "format"])
    selectNamed(name).append(new Option("auto", ""), ...choices(name).map((w) => new Option(w)));
  selectNamed("filter").append(...choices("filter").map((w, i) => new Option(w, i ? w : "")));
  for (const id of ["settings", "reading", "pins"]) {
    byId(id).onchange = onChange;
    byId(id).onsubmit = (event) => event.preventDefault();
  }
}

/** Says what leaving a choice open has come to. */
export const showDefaults = whenChanged((info: Info | null, chosen: Fields) => {
  const resolved = { model: info?.name, link: info?.link };
  for (const [name, value] of Object.entries(resolved))
    selectNamed(name).options[0]!.text = value && !chosen[name] ? `${value} (auto)` : "auto";
  const rate = document.querySelector<HTMLInputElement>("[name=baud]")!;
  rate.placeholder = info?.link === "async" ? String(info.baud) : "";
  byId("address").hidden = info?.link !== "i2c" && !chosen.address;
});

export function clearPins(): void {
  byId("pins").replaceChildren();
  byId("wiring").hidden = true;
}

/** Offers each pin a choice of wires, and keeps the choices already made. */
export function showPins(pins: string[], wires: string[]): void {
  const old = new Map(fieldsOf("pins").map((field) => [field.name, field as HTMLSelectElement]));
  const names = [...new Set([...pins, ...[...old.keys()].filter((name) => old.get(name)?.value)])];
  const same = names.join() === [...old.keys()].join();
  if (same || wires.length === 0) return;
  byId("wiring").hidden = false;
  byId("pins").replaceChildren(...names.map((name) => {
    const options = [new Option("auto", ""), ...wires.map((wire) => new Option(wire))];
    const select = Object.assign(make("select", "", ...options), { name });
    select.value = old.get(name)?.value ?? "";
    return make("label", "", name, select);
  }));
}
