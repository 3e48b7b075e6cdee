// The page: what the user has chosen, and what each button does.
import { type Fields, addressOf, keepAddress, readAddress, writeAddress } from "./address";
import { byId, messageOf, setText, tell } from "./dom";
import { EXAMPLES, FIRST_EXAMPLE, TOUR, tourFor } from "./examples";
import { Job } from "./job";
import type { Settings } from "./run";
import { download, notationOf, pngOf } from "./save";
import { Screen } from "./screen";
import { choosePort } from "./serial";
import { type Source, identify, nameOf, onFiles } from "./sources";
import { Conversion, convert } from "./trace";
import { Editor } from "./views/editor";
import { clearPins, connectSettings, fillForm, readForm, readPins } from "./views/settings";
import { playOrPause } from "./views/timeline";
import { files, loadWasm } from "./wasm";

const EDITOR: Source = { kind: "editor" };
const LARGEST_EDIT = 1 << 20;
const ADDRESS_DELAY_MS = 400; // browsers limit how often the address may change

const editor = new Editor(() => void restart());
const screen = new Screen(editor);
const fonts = new Set<string>();
let job: Job;
let finished = Promise.resolve();
let addressTimer = 0;

// ---- Playing ----

const formFields = (): Fields => Object.fromEntries(readForm("settings"));

function chosenSettings({ kind }: Source): Settings {
  return [
    ...readForm("settings"),
    ...[...fonts].map((name): Settings[0] => ["font", name]),
    ...(kind === "capture" ? readForm("reading") : []),
    ...readPins(),
  ];
}

/** Plays the source from its start, with the present settings. */
function restart(source = job.source): Promise<void> {
  // A sketch that is dropped again after a change keeps its wires.
  if (source !== job?.source && !(source.kind === "sketch" && job.source.kind === "sketch")) {
    clearPins();
    fillForm("reading", {});
  }
  job?.free();
  job = new Job(source, editor.text, chosenSettings(source), () => screen.request());
  screen.follow(job);
  clearTimeout(addressTimer);
  if (source === EDITOR) addressTimer = setTimeout(updateAddress, ADDRESS_DELAY_MS);
  const before = finished;
  const playing = job.start(before);
  finished = before.then(() => playing);
  return playing;
}

/** The Back button returns to the text that this replaces. */
function replaceText(text: string, settings: Fields): Promise<void> {
  writeAddress(fieldsFor(editor.text));
  keepAddress();
  editor.text = text;
  fillForm("settings", settings);
  writeAddress({ ...settings, trace: text });
  return restart(EDITOR);
}

/** Those of the form, with the model's name even where the user left it open. */
function moduleFields(): Fields {
  const info = job.run.hasModule() ? job.run.info() : null;
  return info?.isBuiltIn ? { model: info.name, ...formFields() } : formFields();
}

async function chooseExample(name: string): Promise<void> {
  const { filter = "", model = "" } = moduleFields();
  if (name !== TOUR) return replaceText(EXAMPLES[name] ?? "", { filter });
  await replaceText(await tourFor(model ? [["model", model]] : []), { filter });
  screen.act(playOrPause);
}

/** Model files and fonts apply to any capture that is dropped with them. */
async function openFiles(dropped: File[]): Promise<void> {
  let source = job.source;
  for (const file of await Promise.all(dropped.map(identify))) {
    if (!("contents" in file)) {
      source = file;
      continue;
    }
    files.set(file.name, file.contents);
    if (file.kind === "font") fonts.add(file.name);
    else fillForm("settings", { ...formFields(), model: file.name });
  }
  await restart(source);
}

// ---- Sharing and saving ----

function fieldsFor(trace: string): Fields {
  const fields = job.source === EDITOR ? moduleFields() : formFields();
  const modelFile = files.get(fields.model ?? "");
  if (modelFile) fields["model-file"] = new TextDecoder().decode(modelFile);
  return { ...fields, trace };
}

function updateAddress(): void {
  if (location.hash || editor.text !== FIRST_EXAMPLE || readForm("settings").length)
    writeAddress(fieldsFor(editor.text));
}

function openAddress(): Promise<void> {
  let fields: Fields = {};
  try {
    fields = readAddress();
  } catch (error) {
    tell(messageOf(error), "mistake");
  }
  if (fields.model && fields["model-file"])
    files.set(fields.model, new TextEncoder().encode(fields["model-file"]));
  editor.text = fields.trace ?? (editor.text || FIRST_EXAMPLE);
  fillForm("settings", fields);
  return restart(EDITOR);
}

/** A live module's recording has its own header, and no pins. */
function converted(to: Conversion): Promise<Blob> {
  if (job.isLive && !job.run.hasModule()) throw new Error(job.error);
  const patience = setInterval(() => tell("Converting…"), 500);
  return convert(job.trace, job.isLive ? [] : job.settings, to)
    .finally(() => clearInterval(patience));
}

async function asEditableText(): Promise<string> {
  const notation = await converted(Conversion.Notation);
  if (notation.size <= LARGEST_EDIT) return notation.text();
  throw new Error("This is too long for the editor or a link. Save it as a .vfd instead.");
}

async function share(): Promise<void> {
  const trace = job.source === EDITOR ? editor.text : await asEditableText();
  const address = addressOf({ ...moduleFields(), ...fieldsFor(trace) });
  if (!address) throw new Error("This is too long for a link. Save it as a .vfd instead.");
  if (job.source === EDITOR) history.replaceState(null, "", address);
  try {
    await navigator.clipboard.writeText(address);
  } catch {
    return void prompt("Copy this link:", address);
  }
  const advice = "\nThis page is on your disk: others can put the part from # on after their copy.";
  tell(`The link is copied.${location.protocol === "file:" ? advice : ""}`);
}

async function save(extension: "png" | "vfd" | "bin"): Promise<void> {
  const { run, source, text, settings } = job;
  if (!run.hasModule()) throw new Error(job.error);
  const name = source === EDITOR ? "trace" : nameOf(source).replace(/\.\w+$/, "");
  const contents = extension === "png" ? pngOf(run)
    : extension === "bin" ? converted(Conversion.Bytes)
    : source === EDITOR ? notationOf(text, run.header(), settings)
    : converted(Conversion.Notation);
  download(`${name}.${extension}`, await contents);
}

// ---- Starting ----

async function attempt(action: () => unknown): Promise<void> {
  try {
    await action();
  } catch (error) {
    tell(messageOf(error), "mistake");
  }
}

const BUTTONS: Record<string, () => unknown> = {
  "open": () => byId("file").click(),
  "connect": () => choosePort().then((port) => port && restart({ kind: "board", port })),
  "share": share,
  "save-png": () => save("png"),
  "save-vfd": () => save("vfd"),
  "save-bin": () => save("bin"),
  "stop": () => job.stop(),
  "restart": () => restart(),
  "edit": async () => replaceText(await asEditableText(), formFields()),
  "close": () => restart(EDITOR),
};

async function start(): Promise<void> {
  await loadWasm();
  connectSettings(() => void restart());
  for (const [id, action] of Object.entries(BUTTONS)) byId(id).onclick = () => attempt(action);
  onFiles(byId("file"), (dropped) => void attempt(() => openFiles(dropped)));
  const examples = byId<HTMLSelectElement>("examples");
  examples.append(...[...Object.keys(EXAMPLES), TOUR].map((name) => new Option(name)));
  examples.onchange = () => {
    const name = examples.value;
    examples.value = "";
    void attempt(() => chooseExample(name));
  };
  window.onpopstate = openAddress;
  await openAddress();
}

start().catch((error) => setText("error", `The emulator cannot start: ${messageOf(error)}`));
