// The page: what the user has chosen, and what each button does. All that is loaded or chosen is
// the editor's text and `chosen`. Only choose() changes that, and the job and the views follow it.
import {
  type Fields, addressOf, fieldsOf, keepAddress, readAddress, settingsOf, writeAddressSoon,
} from "./address";
import { byId, messageOf, setText, tell } from "./dom";
import { EXAMPLES, FIRST_EXAMPLE, TOUR, tourFor } from "./examples";
import { onChoice, onDrop, openFiles, withFile } from "./files";
import { readHeader } from "./header";
import { Job } from "./job";
import { editableText, save } from "./save";
import { Screen } from "./screen";
import { choosePort } from "./serial";
import { type Settings, about, filtered, labelOf, namingControls, withOptions } from "./settings";
import { EDITOR, type Source, nameOf } from "./sources";
import { Editor } from "./views/editor";
import { connectExamples } from "./views/examples";
import { SettingsView } from "./views/settings";
import { playOrPause } from "./views/timeline";
import { loadWasm } from "./wasm";

let chosen: { source: Source; settings: Settings } = { source: EDITOR, settings: {} };
let job: Job;
let finished = Promise.resolve();
let screen: Screen;
const editor = new Editor(() => void choose({}));

// ---- Choosing ----

/** These last from one source to the next. The rest belong to one file, or to one sketch. */
const general = (settings: Settings) => about(settings, "module", "look");

/** Without those that only a file or a sketch that is open has. */
const editorFields = (): Fields =>
  fieldsOf(chosen.source === EDITOR ? chosen.settings : general(chosen.settings), editor.text);

function record(source: Source, settings: Settings): void {
  const isSame = source.kind === chosen.source.kind && nameOf(source) === nameOf(chosen.source);
  chosen = { source, settings: isSame ? filtered(settings, () => true) : general(settings) };
  screen.settingsView.show(chosen.settings);
  if (location.hash || editor.text !== FIRST_EXAMPLE || Object.keys(chosen.settings).length)
    writeAddressSoon(editorFields());
}

/** Plays the source from its start. */
function choose({ source = chosen.source, settings = chosen.settings }): Promise<void> {
  record(source, settings);
  job?.free();
  job = new Job(source, editor.text, chosen.settings, () => screen.request());
  screen.follow(job);
  const before = finished;
  const playing = job.start(before);
  finished = before.then(() => playing);
  return playing;
}

/** A change of look only paints the glass again. */
function changeSettings(settings: Settings): void {
  const played = (all: Settings) => JSON.stringify(filtered(all, ({ topic }) => topic !== "look"));
  if (played(settings) !== played(chosen.settings) || !job.run.hasModule())
    return void choose({ settings });
  record(chosen.source, settings);
  job.run.setLook(settings);
  screen.request();
}

/** Undo and the Back button both return to the text that this replaces. */
function replaceText(text: string, settings: Settings): Promise<void> {
  keepAddress(editorFields());
  editor.replace(text);
  return choose({ source: EDITOR, settings });
}

/** An example keeps the user's settings, but for any that would override its own header. */
async function chooseExample(name: string): Promise<void> {
  const settings = general(chosen.settings);
  if (name === TOUR) {
    const model = job.run.hasModule() ? [job.run.info().name] : [];
    await replaceText(await tourFor({ model, ...settings }), settings);
    return screen.act(playOrPause);
  }
  const text = EXAMPLES[name] ?? "";
  const own = readHeader(text).header.map((line) => line.name).filter((each) => settings[each]);
  if (own.length) tell(`This example sets its own ${own.map(labelOf).join(" and ")}.`);
  await replaceText(text, filtered(settings, (setting) => !own.includes(setting.name)));
}

async function open(dropped: File[]): Promise<void> {
  const { source, settings, problems } = await openFiles(dropped, chosen.settings);
  if (problems.length) tell(namingControls(problems.slice(0, 5).join("\n")), "mistake");
  const fonts = settings.font?.filter((font) => dropped.some(({ name }) => name === font)) ?? [];
  if (fonts.length && !problems.length) tell(`${fonts.join(", ")}: listed under More, as Font.`);
  if (source || settings !== chosen.settings) await choose({ source, settings });
}

function pickFileFor(name: string): void {
  onChoice(byId("setting-file"), ([file]) => void attempt(async () =>
    file && choose({ settings: await withFile(chosen.settings, name, file) })));
  byId("setting-file").click();
}

/** The fonts and the setup are in no address, so they stay. */
function openAddress(): Promise<void> {
  let fields: Fields = {};
  try {
    fields = readAddress();
  } catch (error) {
    tell(messageOf(error), "mistake");
  }
  const { font = [], setup = [] } = chosen.settings;
  editor.text = fields.trace ?? (editor.text || FIRST_EXAMPLE);
  chosen = { ...chosen, source: EDITOR };
  return choose({ settings: { font, setup, ...settingsOf(fields) } });
}

// ---- The buttons ----

async function share(): Promise<void> {
  const address = addressOf(chosen.source === EDITOR
    ? editorFields()
    : fieldsOf(general(chosen.settings), await editableText(job)));
  if (!address) throw new Error("This is too long for a link. Save it as a .vfd instead.");
  try {
    await navigator.clipboard.writeText(address);
  } catch {
    return void prompt("Copy this link:", address);
  }
  const advice = "\nThis page is on your disk: others can put the part from # on after their copy.";
  tell(`The link is copied.${location.protocol === "file:" ? advice : ""}`);
}

async function attempt(action: () => unknown): Promise<void> {
  try {
    await action();
  } catch (error) {
    tell(namingControls(messageOf(error)), "mistake");
  }
}

const BUTTONS: Record<string, () => unknown> = {
  "open": () => byId("file").click(),
  "connect": async () => choose({ source: { kind: "board", port: await choosePort() } }),
  "share": share,
  "save-png": () => save(job, "png"),
  "save-vfd": () => save(job, "vfd"),
  "save-bin": () => save(job, "bin"),
  "save-h": () => save(job, "h"),
  "apply": () => changeSettings(withOptions(chosen.settings, job.suggestion()?.options ?? [])),
  "cancel": () => job.stop(),
  "stop": () => job.stop(),
  "restart": () => choose({}),
  "edit": async () => replaceText(await editableText(job), general(chosen.settings)),
  "close": () => choose({ source: EDITOR }),
};

async function start(): Promise<void> {
  await loadWasm();
  screen = new Screen(editor, new SettingsView(changeSettings, pickFileFor));
  for (const [id, action] of Object.entries(BUTTONS)) byId(id).onclick = () => attempt(action);
  onDrop((dropped) => void attempt(async () => open(await dropped)));
  onChoice(byId("file"), (files) => void attempt(() => open(files)));
  connectExamples([...Object.keys(EXAMPLES), TOUR], (name) => attempt(() => chooseExample(name)));
  window.onpopstate = openAddress;
  await openAddress();
}

start().catch((error) => setText("summary", `The emulator cannot start: ${messageOf(error)}`));
