// The little that the views need of the DOM. Text only ever enters it as text nodes.

export function byId<Kind extends HTMLElement = HTMLElement>(id: string): Kind {
  const found = document.getElementById(id);
  if (!found) throw new Error(`the page has no element ${id}`);
  return found as Kind;
}

export function make<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag, className = "", ...children: (Node | string)[]
): HTMLElementTagNameMap[Tag] {
  const element = document.createElement(tag);
  if (className) element.className = className;
  element.append(...children);
  return element;
}

/** Leaves the same text alone, so that a selection in it lasts. */
export function setText(id: string, text: string): void {
  if (byId(id).textContent !== text) byId(id).textContent = text;
}

/** Wraps a function that draws, so that it runs only when its arguments have changed. */
export function whenChanged<Values extends unknown[]>(draw: (...values: Values) => void) {
  let last = "";
  return (...values: Values): void => {
    const now = JSON.stringify(values);
    if (now !== last) draw(...values);
    last = now;
  };
}

/** Acts on a click, Enter or Space. Unlike a button's, the element's text can be selected. */
export function onActivate(element: HTMLElement, act: () => void): void {
  element.tabIndex = 0;
  element.onclick = () => {
    const selection = getSelection();
    if (selection?.isCollapsed !== false || !element.contains(selection.anchorNode)) act();
  };
  element.onkeydown = (event) => {
    if (event.key !== "Enter" && event.key !== " ") return;
    event.preventDefault();
    act();
  };
}

export function drawImage(canvas: HTMLCanvasElement, image: ImageData): void {
  if (canvas.width !== image.width) canvas.width = image.width;
  if (canvas.height !== image.height) canvas.height = image.height;
  canvas.getContext("2d")?.putImageData(image, 0, 0);
}

export const counted = (count: number, noun: string) =>
  `${count.toLocaleString("en")} ${noun}${count === 1 ? "" : "s"}`;

export const hex = (bytes: number[]) =>
  bytes.map((byte) => byte.toString(16).toUpperCase().padStart(2, "0")).join(" ");

export const messageOf = (error: unknown) =>
  error instanceof Error ? error.message : String(error);

let messageTimer = 0;

/** Shows a message for a while, at the foot of the window. */
export function tell(text: string, className = ""): void {
  byId("message").className = className;
  setText("message", text);
  clearTimeout(messageTimer);
  messageTimer = setTimeout(() => setText("message", ""), 3000 + 60 * text.length);
}

/** Lets the browser draw and take input. A timer would wait for 4 ms or more. */
export function nextTask(): Promise<unknown> {
  const { port1, port2 } = new MessageChannel();
  port2.postMessage(null);
  return new Promise((resolve) => (port1.onmessage = resolve)).finally(() => port1.close());
}

export const sleep = (ms: number) => new Promise((resolve) => setTimeout(resolve, ms));
