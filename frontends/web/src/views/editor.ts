// The editor: a plain text area, over a backdrop that numbers, colours and marks its visible lines.
import { byId, make } from "../dom";
import type { Severity } from "../run";

export interface Mark {
  line: number;
  severity: Severity;
  text: string;
}

const LINE_HEIGHT = 21; // as in page.css
const LONGEST_UNDONE = 1 << 15; // browsers take too long to insert more as if it were typed
const TOKENS = /("(?:\\.|[^"\\])*"?)|(#.*|\/\/.*)|([+@!]\S+|^(?:model|link|baud|flow)\b)/g;

function coloured(line: string): (Node | string)[] {
  const parts: (Node | string)[] = [];
  let done = 0;
  for (const { 0: token, 1: string, 2: comment, index } of line.slice(0, 2000).matchAll(TOKENS)) {
    const kind = string ? "string" : comment ? "comment" : "directive";
    parts.push(line.slice(done, index), make("span", kind, token));
    done = index + token.length;
  }
  return [...parts, line.slice(done)];
}

export class Editor {
  private readonly area = byId<HTMLTextAreaElement>("text");
  private lines: string[] = [];
  private marks = new Map<number, Mark>();
  private current = 0;
  private hasCaret = false;
  private isReplacing = false;

  constructor(private readonly onEdit: () => void) {
    this.area.oninput = () => void (this.isReplacing || this.edited());
    this.area.onscroll = () => this.draw();
    this.area.onfocus = () => (this.hasCaret = true);
    new ResizeObserver(() => this.draw()).observe(this.area);
  }

  get text(): string {
    return this.area.value;
  }

  set text(text: string) {
    if (this.area.value !== text) this.area.value = text;
    this.area.scrollTo(0, 0);
    this.lines = this.area.value.split("\n");
    this.hasCaret = false;
    this.current = 0;
    this.mark([]);
  }

  /** Sets the text so that Undo brings the old one back. It does not count as an edit. */
  replace(text: string): void {
    byId("editor").hidden = false;
    this.area.focus({ preventScroll: true });
    this.area.select();
    this.isReplacing = true;
    if (text.length <= LONGEST_UNDONE) document.execCommand("insertText", false, text);
    this.isReplacing = false;
    this.text = text;
    this.area.setSelectionRange(0, 0);
  }

  /** Puts the caret there. Both count from 1. */
  goTo(line: number, column = 1): void {
    const start = this.lines.slice(0, line - 1).reduce((sum, { length }) => sum + length + 1, 0);
    const caret = start + Math.min(column - 1, this.lines[line - 1]?.length ?? 0);
    this.area.setSelectionRange(caret, caret);
    this.area.focus();
    this.reveal(line);
  }

  /** Adds a line below the caret's, or at the end until there has been a caret. */
  insertLine(line: string): void {
    const { area, text } = this;
    const caret = this.hasCaret ? area.selectionEnd : text.length;
    const end = `${text}\n`.indexOf("\n", caret);
    const addition = end === 0 || text[end - 1] === "\n" ? line : `\n${line}`;
    area.focus();
    area.setSelectionRange(end, end);
    // Only this older call leaves the insertion to Undo.
    if (!document.execCommand("insertText", false, addition)) {
      area.setRangeText(addition, end, end, "end");
      this.edited();
    }
    area.scrollLeft = 0;
    this.reveal(this.text.slice(0, area.selectionEnd).split("\n").length);
  }

  mark(marks: Mark[]): void {
    this.marks = new Map(marks.toReversed().map((mark) => [mark.line, mark]));
    this.draw();
  }

  /** Highlights a line, which counts from 1, and scrolls to it. */
  reveal(line: number): void {
    const { area } = this;
    const top = (line - 1) * LINE_HEIGHT;
    const below = top - area.scrollTop;
    if (line && (below < 0 || below > area.clientHeight - 2 * LINE_HEIGHT))
      area.scrollTop = top - area.clientHeight / 2;
    this.current = line;
    this.draw();
  }

  private edited(): void {
    this.lines = this.text.split("\n");
    this.current = 0;
    this.draw();
    this.onEdit();
  }

  private row(text: string, line: number): HTMLElement {
    const mark = this.marks.get(line);
    const content = make("div", "", ...coloured(text), mark ? make("b", "", mark.text) : "");
    const kind = `${mark?.severity ?? ""} ${line === this.current ? "current" : ""}`.trim();
    return make("div", kind, make("i", "", String(line)), content);
  }

  private draw(): void {
    const { scrollTop, scrollLeft, clientHeight } = this.area;
    const first = Math.max(Math.floor(scrollTop / LINE_HEIGHT) - 1, 0);
    const visible = this.lines.slice(first, first + Math.ceil(clientHeight / LINE_HEIGHT) + 2);
    const backdrop = byId("backdrop");
    backdrop.replaceChildren(...visible.map((text, i) => this.row(text, first + i + 1)));
    backdrop.style.translate = `0 ${first * LINE_HEIGHT - scrollTop}px`;
    backdrop.style.setProperty("--scrolled", `${-scrollLeft}px`);
  }
}
