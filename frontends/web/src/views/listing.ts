// The listing. A long one is kept as text, and only one page of it is in the document.
import { byId, make, onActivate, setText, tell } from "../dom";

const PAGE_ROWS = 200;
const MOST_CHARACTERS = 400e6;

/** A row is a line of columns, written by web_print_entry() in c/run.c, that begins with a time. */
const timeOf = (rows: string | undefined) => parseFloat(rows ?? "0");

export class Listing {
  private readonly body = byId<HTMLTableSectionElement>("listing");
  private pages: string[] = [];
  private tail: string[] = []; // the rows of the last page
  private size = 0;
  private page = -1; // the one in the document
  private chosenTime?: number; // of the row that was clicked; others may have the same

  constructor(private readonly onSeek: (time: number, line: number) => void) {
    byId("earlier").onclick = () => this.turnTo(this.page - 1);
    byId("later").onclick = () => this.turnTo(this.page + 1);
    const find = byId<HTMLInputElement>("find");
    find.onkeydown = ({ key }) => void (key === "Enter" && find.value && this.find(find.value));
    this.body.onkeydown = (event) => this.moveFocus(event);
  }

  /** The document keeps the old rows until the next show(), so that it does not flicker. */
  clear(): void {
    this.pages = [];
    this.tail = [];
    this.size = 0;
    this.page = -1;
    this.chosenTime = undefined;
  }

  append(lines: string): void {
    if (this.size > MOST_CHARACTERS) return;
    const rows = lines.split("\n").slice(0, -1);
    this.size += lines.length;
    if (this.size > MOST_CHARACTERS)
      rows.push(`${timeOf(rows.at(-1))}\t0\t\t\t\tthe listing is cut\tvfdemu decode has it all`);
    for (const row of rows) {
      if (this.tail.length === PAGE_ROWS) this.pages.push(this.tail.splice(0).join("\n"));
      this.tail.push(row);
    }
  }

  /** Shows the last entry that has taken effect by this time. Returns its line, or 0. */
  show(time: number): number {
    if (this.chosenTime === time) return 0;
    this.chosenTime = undefined;
    const inTail = this.tail.length > 0 && timeOf(this.tail[0]) <= time;
    const page = inTail ? this.pages.length : this.pages.findLastIndex((p) => timeOf(p) <= time);
    const rows = this.turnTo(Math.max(page, 0));
    const index = rows.findLastIndex((row) => timeOf(row) <= time);
    this.highlight(this.body.rows[index]);
    return Number(rows[index]?.split("\t")[1] ?? 0);
  }

  private rowsOf(page: number): string[] {
    return this.pages[page]?.split("\n") ?? this.tail;
  }

  private turnTo(page: number): string[] {
    const rows = this.rowsOf(page);
    if (page !== this.page) this.body.replaceChildren();
    this.page = page;
    this.body.append(...rows.slice(this.body.rows.length).map((row) => this.makeRow(row)));
    if (this.body.rows[0]) this.body.rows[0].tabIndex = 0;
    byId("pages").hidden = this.pages.length === 0;
    byId<HTMLButtonElement>("earlier").disabled = page === 0;
    byId<HTMLButtonElement>("later").disabled = page === this.pages.length;
    setText("page", `page ${page + 1} of ${this.pages.length + 1}`);
    return rows;
  }

  private makeRow(columns: string): HTMLTableRowElement {
    const [time, line, offset, began, bytes, name = "", detail, ...marks] = columns.split("\t");
    const meaning = make("td", "", name, detail ? make("span", "", `  ${detail}`) : "");
    for (let i = 0; i < marks.length; i += 2)
      meaning.append(" ", make("b", marks[i], marks[i + 1]!));
    const cells = [offset, began, bytes].map((text = "") => make("td", "", text));
    cells[2]!.title = bytes ?? "";
    const row = make("tr", "", ...cells, meaning);
    onActivate(row, () => {
      this.chosenTime = Number(time);
      this.highlight(row);
      this.onSeek(Number(time), Number(line));
    });
    row.tabIndex = -1;
    return row;
  }

  private highlight(row?: HTMLTableRowElement): void {
    const old = this.body.querySelector("[aria-current]");
    if (row === old) return;
    old?.removeAttribute("aria-current");
    if (!row) return;
    row.setAttribute("aria-current", "true");
    // Unlike scrollIntoView(), this leaves the page itself where it is.
    const panel = this.body.closest(".scroll")!;
    const lowest = row.offsetTop + row.offsetHeight - panel.clientHeight;
    panel.scrollTop = Math.min(Math.max(panel.scrollTop, lowest), row.offsetTop);
  }

  private moveFocus(event: KeyboardEvent): void {
    const step = { ArrowUp: -1, ArrowDown: 1 }[event.key];
    if (!step) return;
    event.preventDefault();
    this.body.rows[(event.target as HTMLTableRowElement).sectionRowIndex + step]?.focus();
  }

  /** Seeks to the next entry that has this text, on any page, going round at the end. */
  private find(text: string): void {
    const pattern = new RegExp(text.replace(/\W/g, "\\$&"), "i");
    const current = this.body.querySelector<HTMLTableRowElement>("[aria-current]");
    const count = this.pages.length + 1;
    for (let turns = 0; turns <= count; turns++) {
      const page = (Math.max(this.page, 0) + turns) % count;
      if (page < this.pages.length && !pattern.test(this.pages[page]!)) continue;
      const after = turns === 0 && current ? current.sectionRowIndex : -1;
      const found = this.rowsOf(page)
        .findIndex((row, i) => i > after && pattern.test(row.replace(/^\d+\t\d+\t/, "")));
      if (found < 0) continue;
      this.turnTo(page);
      this.body.rows[found]?.click();
      return;
    }
    tell(`The listing has no “${text}”.`);
  }
}
