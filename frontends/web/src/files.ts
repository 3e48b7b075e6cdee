// Files that are dropped or opened: what each is, and what it changes.
import { messageOf } from "./dom";
import { pictureTrace } from "./picture";
import { type Settings, filtered, withOption } from "./settings";
import { sigrokTrace } from "./sigrok";
import type { Source } from "./sources";
import { askEmptyRun, fileTrace, readBytes } from "./trace";
import { files } from "./wasm";

/** Of a file that is read whole. C has lower limits, and better messages for them. */
const LARGEST = 32 << 20;

/** What the Arduino IDE writes beside a sketch's .hex. */
const BY_PRODUCT = /\.(elf|eep|ino|map|with_bootloader\.\w+|ino\.bin)$/i;

const startOf = async (file: File) =>
  String.fromCharCode(...await readBytes(file, 0, 64)).replace(/^\xEF\xBB\xBF/, "").trimStart();

/** The setting that takes such a file, if one does. */
async function settingFor(file: File): Promise<string | null> {
  if (/\.json$/i.test(file.name)) return "model";
  const isFont = /\.bdf$/i.test(file.name) || /^(STARTFONT|COMMENT)\b/.test(await startOf(file));
  return isFont ? "font" : null;
}

/** By its contents, since a .hex may hold hex digits that are no firmware. */
async function sourceOf(file: File): Promise<Source> {
  const { name } = file;
  const start = await startOf(file);
  if (/^:[0-9a-f]{10}/i.test(start))
    return { kind: "sketch", sketch: { name, hex: await readBytes(file, 0, LARGEST) } };
  if (start.startsWith("\x7fELF") || /\.ino$/i.test(name))
    throw new Error(
      `${name}: drop the sketch's .hex; the Arduino IDE makes it with Export Compiled Binary`,
    );
  if (/^(\x89PNG|\xFF\xD8\xFF|GIF8[79]a|RIFF....WEBP)/s.test(start) || /\.bmp$/i.test(name))
    return { kind: "picture", trace: await pictureTrace(file) };
  if (/^P[1-7]\s/.test(start)) return { kind: "picture", trace: fileTrace(file) };
  const isZip = start.startsWith("PK\x03\x04") && /version|metadata|logic-1|header/.test(start);
  return { kind: "capture", trace: isZip ? sigrokTrace(file) : fileTrace(file) };
}

/** Gives a file to a setting. It is tried first, so that a refused one changes nothing. */
export async function withFile(settings: Settings, name: string, file: File): Promise<Settings> {
  const before = files.get(file.name);
  files.set(file.name, await readBytes(file, 0, LARGEST));
  try {
    const model = filtered(settings, (setting) => setting.name === "model");
    await askEmptyRun(withOption(model, name, file.name), () => {});
  } catch (error) {
    if (before) files.set(file.name, before);
    else files.delete(file.name);
    throw error;
  }
  return withOption(settings, name, file.name);
}

export interface Opened {
  settings: Settings;
  source?: Source;
  problems: string[];
}

/** Model files and fonts apply to the one trace or sketch that may come with them. */
export async function openFiles(dropped: File[], settings: Settings): Promise<Opened> {
  const opened: Opened = { settings, problems: [] };
  const wanted = dropped.filter(({ name }) => !BY_PRODUCT.test(name));
  for (const file of wanted.length ? wanted : dropped.slice(0, 1)) {
    try {
      const setting = await settingFor(file);
      if (setting) opened.settings = await withFile(opened.settings, setting, file);
      else if (!opened.source) opened.source = await sourceOf(file);
      else opened.problems.push(`${file.name} is not opened: the page plays one file at a time.`);
    } catch (error) {
      opened.problems.push(messageOf(error));
    }
  }
  return opened;
}

// ---- Where they come from ----

async function filesIn(entry: FileSystemEntry): Promise<File[]> {
  const reader = (entry as FileSystemDirectoryEntry).createReader();
  const entries = await new Promise<FileSystemEntry[]>((...then) => reader.readEntries(...then));
  const found = entries.filter(({ isFile, name }) => isFile && !name.startsWith("."));
  if (!found.length) throw new Error("it has no file of its own");
  return Promise.all(found.sort((a, b) => a.name.localeCompare(b.name)).map((each) =>
    new Promise<File>((...then) => (each as FileSystemFileEntry).file(...then))));
}

/** A folder stands for the files that are directly in it. */
async function filesOf({ items }: DataTransfer): Promise<File[]> {
  const lists = [...items].map(async (item) => {
    const [entry, file] = [item.webkitGetAsEntry(), item.getAsFile()];
    if (!entry?.isDirectory) return file ? [file] : [];
    return filesIn(entry).catch((cause) => Promise.reject(
      new Error(`${entry.name} is a folder: drop the file that is in it.`, { cause })));
  });
  return (await Promise.all(lists)).flat();
}

/** Anywhere on the page. */
export function onDrop(take: (files: Promise<File[]>) => void): void {
  const hasFiles = (event: DragEvent) => event.dataTransfer?.types.includes("Files") ?? false;
  const showTarget = (shown: boolean) => document.body.classList.toggle("dropping", shown);
  document.ondragover = (event) => {
    if (showTarget(hasFiles(event))) event.preventDefault();
  };
  document.ondragleave = (event) => void (event.relatedTarget ?? showTarget(false));
  document.ondrop = (event) => {
    showTarget(false);
    if (!event.dataTransfer || !hasFiles(event)) return;
    event.preventDefault();
    take(filesOf(event.dataTransfer));
  };
}

export function onChoice(chooser: HTMLInputElement, take: (files: File[]) => void): void {
  chooser.onchange = () => {
    take([...(chooser.files ?? [])]);
    chooser.value = "";
  };
}
