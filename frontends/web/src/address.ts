// The page's address, which ends in #model=NAME&trace=TEXT and any other settings.
import { type Settings, filtered } from "./settings";
import { files } from "./wasm";

export type Fields = Record<string, string>;

/** Browsers refuse an address of a few times this length. */
const LONGEST = 500_000;
const DELAY_MS = 400; // browsers limit how often the address may change
const PENDING = "vfdemu-pending-address";

// ---- What the fields mean ----

/** Of the files that settings name, only a model file is small enough to come along. */
const linkable = (settings: Settings) =>
  filtered(settings, ({ name }) => name !== "font" && name !== "setup");

export function fieldsOf(settings: Settings, trace: string): Fields {
  const fields = Object.fromEntries(
    Object.entries(linkable(settings)).map(([name, values]) => [name, values.join("\n")]));
  const modelFile = files.get(fields.model ?? "");
  if (modelFile) fields["model-file"] = new TextDecoder().decode(modelFile);
  return { ...fields, trace };
}

/** Also loads the model file that they hold. */
export function settingsOf(fields: Fields): Settings {
  if (fields.model && fields["model-file"])
    files.set(fields.model, new TextEncoder().encode(fields["model-file"]));
  const given = Object.entries(fields).filter(([, value]) => value);
  return linkable(Object.fromEntries(given.map(([name, value]) => [name, value.split("\n")])));
}

// ---- Until the address has caught up, the tab's storage has its fields for a reload ----

let pending: { hash: string; fields: Fields } | null = null;
let timer = 0;

function setPending(fields: Fields | null): void {
  clearTimeout(timer);
  pending = fields && { hash: location.hash, fields };
}

function storePending(): void {
  try {
    sessionStorage.setItem(PENDING, JSON.stringify(pending));
  } catch {
    // Storage may be full or forbidden, and the address is at most a moment behind.
  }
}

function takeStored(): Fields | null {
  const [arrival] = performance.getEntriesByType("navigation") as PerformanceNavigationTiming[];
  try {
    const stored = JSON.parse(sessionStorage.getItem(PENDING) ?? "null") as typeof pending;
    sessionStorage.removeItem(PENDING);
    return arrival?.type !== "navigate" && stored?.hash === location.hash ? stored.fields : null;
  } catch {
    return null;
  }
}

addEventListener("pagehide", storePending);

// ---- Reading and writing it ----

/** Not URLSearchParams, which would turn the + of a pause into a space. */
export function readAddress(): Fields {
  setPending(null);
  const kept = takeStored() ?? (history.state as Fields | null);
  if (kept) return kept;
  const fields = location.hash.slice(1).split("&").filter((field) => field.includes("="));
  try {
    return Object.fromEntries(fields.map((field) => {
      const equals = field.indexOf("=");
      return [field.slice(0, equals), decodeURIComponent(field.slice(equals + 1))];
    }));
  } catch (cause) {
    throw new Error("This link is damaged or cut short; ask for it again.", { cause });
  }
}

/** Forums end a link at some of the marks that encodeURIComponent() leaves. */
const encode = (text: string) =>
  encodeURIComponent(new TextDecoder().decode(new TextEncoder().encode(text)))
    .replace(/[!'()*]/g, (mark) => `%${mark.charCodeAt(0).toString(16)}`);

/** Null if it would be too long. */
export function addressOf(fields: Fields): string | null {
  const hash = Object.entries(fields).map(([key, value]) => `${key}=${encode(value)}`).join("&");
  return hash.length > LONGEST ? null : `${location.href.replace(/#.*/, "")}#${hash}`;
}

/** Fields that are too long for it go in the history alone, where Back and Reload find them. */
export function writeAddress(fields: Fields): void {
  const address = addressOf(fields);
  setPending(null);
  history.replaceState(address ? null : fields, "", address ?? "#");
}

export function writeAddressSoon(fields: Fields): void {
  setPending(fields);
  timer = setTimeout(() => writeAddress(fields), DELAY_MS);
}

/** Keeps these fields where the browser's Back button returns to them. */
export function keepAddress(fields: Fields): void {
  writeAddress(fields);
  history.pushState(null, "");
}
