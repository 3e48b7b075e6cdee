// The page's address, which ends in #model=NAME&trace=TEXT and any other settings.

export type Fields = Record<string, string>;

/** Browsers refuse an address of a few times this length. */
const LONGEST = 500_000;

/** Not URLSearchParams, which would turn the + of a pause into a space. */
export function readAddress(): Fields {
  if (history.state) return history.state as Fields;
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
  history.replaceState(address ? null : fields, "", address ?? "#");
}

/** Keeps the present address where the browser's Back button returns to it. */
export function keepAddress(): void {
  history.pushState(null, "");
}
