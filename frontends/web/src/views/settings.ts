// A control for each setting, made from the program's table. They show the settings and report a
// change, but keep nothing themselves. An empty one leaves the choice to the trace.
import { byId, make, whenChanged } from "../dom";
import { type Info, type Model, type Offers, models } from "../run";
import {
  type Setting, type Settings, allSettings, keyOf, labelOf, settingNamed, withOption,
} from "../settings";

type Field = HTMLInputElement | HTMLSelectElement;

const ANOTHER = "\0";

/** The rest of the module's and the look's are under More. Other topics have a form each. */
const IN_HEADER = ["model", "link", "baud", "flow", "filter"];
const FILES = ["font", "setup"];

const PLACEHOLDERS: Record<string, string> = {
  "address": "50", "sample-rate": "from the file", "place": "0,0 or centre", "size": "64x32",
  "threshold": "1 to 99 %", "character": "its code, in hex", "input": "A0=512 7=1@2s",
  "button": "2 3", "rtc": "now",
};

/** These lists also take a value that they do not offer. */
const QUESTIONS: Record<string, [label: string, question: string]> = {
  model: ["Another part number…", "The part number, such as GU140X16G-7042A:"],
  channel: ["Another…", "The channel's name, or its last words:"],
};

const fieldNamed = <Kind extends Field>(name: string) =>
  document.querySelector<Kind>(`[name="${name}"]`)!;

/** A value that a list does not offer is added to it, for C to accept or to refuse. */
function setValue(field: Field, value: string): void {
  if (field.type === "checkbox") return void (field.checked = value !== "");
  field.value = value;
  if (field instanceof HTMLSelectElement && field.value !== value)
    field.add(new Option(value, value, false, true), 1);
}

function listOf(name: string, choices: (string | HTMLOptGroupElement)[]): HTMLElement[] {
  const [another] = QUESTIONS[name] ?? [];
  return [
    new Option("auto", ""),
    ...choices.map((choice) => (typeof choice === "string" ? new Option(choice) : choice)),
    ...(another ? [new Option(another, ANOTHER)] : []),
  ];
}

/** In groups by their size, since there are many. */
function modelGroups(): HTMLOptGroupElement[] {
  const groups = new Map<string, HTMLOptGroupElement>();
  const unique = [...new Map(models().map((model) => [model.name, model])).values()];
  const order = ({ maker, width, height, name }: Model) => `${maker} ${height} ${width} ${name}`;
  unique.sort((a, b) => (order(a) < order(b) ? -1 : 1));
  for (const { name, maker, width, height } of unique) {
    const label = `${maker} ${width}×${height}`;
    if (!groups.has(label)) groups.set(label, Object.assign(make("optgroup"), { label }));
    groups.get(label)?.append(new Option(name));
  }
  return [...groups.values()];
}

function makeField({ name, topic, isSwitch, words }: Setting): Field {
  if (topic === "look") // it has no trace to leave the choice to, and the first word is the default
    return make("select", "", ...words.map((word, i) => new Option(word, i ? word : "")));
  if (words.length || name in QUESTIONS)
    return make("select", "", ...listOf(name, name === "model" ? modelGroups() : words));
  const input = Object.assign(make("input"), { type: isSwitch ? "checkbox" : "text" });
  Object.assign(input, { placeholder: PLACEHOLDERS[name] ?? "", autocomplete: "off" });
  if (name === "baud") input.setAttribute("list", "rates");
  return input;
}

/** Null if the user cancels the question. */
function valuesOf(field: Field, { name, isSwitch, isList }: Setting): string[] | null {
  if (isSwitch) return (field as HTMLInputElement).checked ? ["true"] : [];
  const text = field.value === ANOTHER ? prompt(QUESTIONS[name]?.[1]) || null : field.value;
  return text === null ? null : (isList ? text.split(/[\s,]+/) : [text.trim()]).filter(Boolean);
}

export class SettingsView {
  private settings: Settings = {};

  /** `onPick` asks the user for a file for that setting. */
  constructor(
    private readonly onChange: (settings: Settings) => void, onPick: (name: string) => void,
  ) {
    for (const setting of allSettings().filter(({ topic }) => topic !== "wires")) {
      const { name, topic } = setting;
      const isGeneral = topic === "module" || topic === "look";
      const form = IN_HEADER.includes(name) ? "main" : isGeneral ? "more" : topic;
      byId(`${form}-settings`).append(
        FILES.includes(name) ? this.fileControl(name, onPick) : this.control(setting));
    }
    document.onsubmit = (event) => event.preventDefault();
    addEventListener("click", ({ target }) => {
      const more = byId<HTMLDetailsElement>("more");
      if ((target as Node).isConnected && !more.contains(target as Node)) more.open = false;
    });
  }

  show(settings: Settings): void {
    this.settings = settings;
    for (const { name, topic } of allSettings()) {
      if (FILES.includes(name)) this.showFiles(name);
      else if (topic !== "wires") setValue(fieldNamed(name), settings[name]?.join(" ") ?? "");
    }
    const hidden = Object.keys(settings).filter((name) =>
      byId("more").querySelector(`[name="${name}"], #${name}-files`));
    byId("more-count").textContent = hidden.length ? ` (${hidden.length})` : "";
  }

  /** Says what leaving a choice open has come to. */
  readonly showDefaults = whenChanged((info: Info | null, settings: Settings) => {
    for (const [name, value] of Object.entries({ model: info?.name, link: info?.link }))
      fieldNamed<HTMLSelectElement>(name).options[0]!.text =
        value && !settings[name] ? `${value} (auto)` : "auto";
    fieldNamed<HTMLInputElement>("baud").placeholder = info?.link === "async" ? `${info.baud}` : "";
  });

  showOffers({ pins, wires, channels }: Offers): void {
    const wired = (this.settings.pin ?? []).map(keyOf);
    this.listChannels(channels);
    this.listPins([...new Set([...pins, ...wired])], wires);
    for (const field of byId("pins").querySelectorAll("select")) {
      const item = this.settings.pin?.find((each) => keyOf(each) === field.name);
      const wire = item?.slice(field.name.length + 1) ?? "";
      if (field.value !== wire) setValue(field, wire);
    }
  }

  private readonly listChannels = whenChanged((channels: string[]) => {
    fieldNamed("channel").replaceChildren(...listOf("channel", channels));
    setValue(fieldNamed("channel"), this.settings.channel?.[0] ?? "");
  });

  private readonly listPins = whenChanged((pins: string[], wires: string[]) => {
    byId("wiring").hidden = pins.length === 0;
    byId("pins").replaceChildren(...pins.map((name) => {
      const select = make("select", "", ...listOf("pin", [...wires, "none"]));
      select.name = name;
      select.onchange = () => select.value
        ? this.onChange(withOption(this.settings, "pin", `${name}=${select.value}`))
        : this.remove("pin", (item) => keyOf(item) === name);
      return make("label", "", name, select);
    }));
  });

  private remove(name: string, matches: (item: string) => boolean): void {
    const rest = this.settings[name]?.filter((item) => !matches(item)) ?? [];
    this.onChange({ ...this.settings, [name]: rest });
  }

  private control(setting: Setting): HTMLElement {
    const field = Object.assign(makeField(setting), { name: setting.name });
    field.onchange = () => {
      const values = valuesOf(field, setting);
      if (values) this.onChange({ ...this.settings, [setting.name]: values });
      else this.show(this.settings);
    };
    return make("label", "", labelOf(setting.name), field);
  }

  private fileControl(name: string, onPick: (name: string) => void): HTMLElement {
    const pick = make("button", "", settingNamed(name)?.isList ? "Add…" : "Open…");
    Object.assign(pick, { type: "button", id: `pick-${name}`, onclick: () => onPick(name) });
    const loaded = Object.assign(make("span"), { id: `${name}-files` });
    return make("div", "files", labelOf(name), loaded, pick);
  }

  private showFiles(name: string): void {
    byId(`${name}-files`).replaceChildren(...(this.settings[name] ?? []).map((file) =>
      Object.assign(make("button", "", `${file} ✕`), {
        type: "button",
        ariaLabel: `Remove ${file}`,
        onclick: () => this.remove(name, (item) => item === file),
      })));
  }
}
