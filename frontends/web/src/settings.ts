// The program's settings as the page holds them. C has the table of them, and checks each value.
import { ask } from "./wasm";

/** By the name of its flag, each with the texts that it is given. One that is absent is "auto". */
export type Settings = Readonly<Record<string, string[]>>;

/** As enum setting_topic in app/settings.h. */
export type Topic = "other" | "module" | "capture" | "wires" | "picture" | "host" | "look";

export interface Setting {
  name: string;
  topic: Topic;
  isSwitch: boolean;
  isList: boolean;
  words: string[];
}

let table: Setting[] | undefined;

/** Those that the page offers. The timeline stands in for the others. */
export const allSettings = () =>
  (table ??= ask<Setting[]>("web_settings").filter(({ topic }) => topic !== "other"));

export const settingNamed = (wanted: string) => allSettings().find(({ name }) => name === wanted);

const LABELS: Record<string, string> = {
  "baud": "Rate", "sample-rate": "Sample rate", "input": "Inputs", "button": "Buttons",
  "rtc": "Clock",
};

export const labelOf = (name: string) =>
  LABELS[name] ?? name.charAt(0).toUpperCase() + name.slice(1);

/** One of the program's messages, with the page's controls in place of its flags. */
export const namingControls = (message: string) => message
  .replace(/--pin '([^']*)'/g, "--pin $1")
  .replace(/(--[a-z-]+ [^\s,]+) (?=--)/g, "$1, ")
  .replace(/(?<![\w-])(?:--([a-z][a-z-]*)|-m(?=[ ,]))/g, (flag, name: string = "model") =>
    settingNamed(name) ? labelOf(name) : flag);

export const filtered = (settings: Settings, keep: (setting: Setting) => boolean): Settings =>
  Object.fromEntries(allSettings().filter(keep).flatMap(({ name }) =>
    settings[name]?.length ? [[name, settings[name]]] : []));

export const about = (settings: Settings, ...topics: Topic[]) =>
  filtered(settings, ({ topic }) => topics.includes(topic));

/** What a list's item is about: the SIN of SIN=3. */
export const keyOf = (item: string) => item.replace(/=.*/s, "");

/** As if the flag were added to a command. In a list it replaces an item about the same thing. */
export function withOption(settings: Settings, name: string, value: string): Settings {
  const others = settingNamed(name)?.isList ? (settings[name] ?? []) : [];
  return { ...settings, [name]: [...others.filter((item) => keyOf(item) !== keyOf(value)), value] };
}

/** The words are flags and their values, in turn. */
export const withOptions = (settings: Settings, [flag, value, ...rest]: string[]): Settings =>
  flag && value ? withOptions(withOption(settings, flag.slice(2), value), rest) : settings;
