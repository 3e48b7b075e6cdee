// The listing. Only one page of one part of it is in the document.
import { byId, make, nextTask, onActivate, setText, tell } from "../dom";
import { type Row, type Rows, rowWithByte } from "../rows";

const PAGE_ROWS = 200;

const pageCount = (rows: Row[]) => Math.max(Math.ceil(rows.length / PAGE_ROWS), 1);

const textOf = ({ offset, began, bytes, name, detail, marks }: Row) =>
  [offset, began, bytes, name, detail, ...marks.map(({ code }) => code)].join(" ").toLowerCase();

export class Listing {
  private readonly body = byId<HTMLTableSectionElement>("listing");
  private rows: Rows | null = null;
  private part = 0;
  private page = -1; // the one in the document
  private chosenTime?: number; // of the row that was clicked; others may have the same
  private searches = 0; // a search gives way to a later one

  constructor(private readonly onSeek: (time: number, line: number) => void) {
    byId("earlier").onclick = () => this.turnBy(-1);
    byId("later").onclick = () => this.turnBy(1);
    const find = byId<HTMLInputElement>("find");
    find.onkeydown = ({ key }) => void (key === "Enter" && find.value && this.find(find.value));
    this.body.onkeydown = (event) => this.moveFocus(event);
  }

  /** The document keeps the old rows until the next show(), so that it does not flicker. */
  forget(): void {
    this.rows = null;
    this.page = -1;
    this.chosenTime = undefined;
    this.searches++;
  }

  /** Shows the last entry that has had an effect by this time. Returns its line, or 0. */
  show(rows: Rows | null, time: number): number {
    this.rows = rows;
    if (!rows) {
      this.body.replaceChildren();
      byId("pages").hidden = true;
    }
    if (!rows || this.chosenTime === time) return 0;
    this.chosenTime = undefined;
    const indexIn = (part: number) => rows.of(part).findLastIndex((row) => row.visible <= time);
    let part = Math.max(rows.parts().findLastIndex((each) => each.time <= time), 0);
    if (part > 0 && indexIn(part) < 0) part--;
    return this.select(part, indexIn(part))?.line ?? 0;
  }

  /** Shows the entry that has this byte, for as long as the timeline stays at that time. */
  showByte(byte: number, time: number): void {
    const part = this.rows?.parts().findLastIndex(({ offset }) => offset <= byte) ?? -1;
    if (!this.rows || part < 0) return;
    this.select(part, rowWithByte(this.rows.of(part), byte));
    this.chosenTime = time;
  }

  private select(part: number, index: number): Row | undefined {
    const rows = this.turnTo(part, Math.floor(Math.max(index, 0) / PAGE_ROWS));
    this.highlight(this.body.rows[index % PAGE_ROWS]);
    return rows[index];
  }

  private turnBy(step: number): void {
    if (!this.rows) return;
    const page = this.page + step;
    if (page < 0) this.turnTo(this.part - 1, pageCount(this.rows.of(this.part - 1)) - 1);
    else if (page < pageCount(this.rows.of(this.part))) this.turnTo(this.part, page);
    else this.turnTo(this.part + 1, 0);
  }

  /** Returns all the rows of the part. */
  private turnTo(part: number, page: number): Row[] {
    const rows = this.rows?.of(part) ?? [];
    if (part !== this.part || page !== this.page) this.body.replaceChildren();
    [this.part, this.page] = [part, page];
    const missing = rows.slice(page * PAGE_ROWS + this.body.rows.length, (page + 1) * PAGE_ROWS);
    this.body.append(...missing.map((row) => this.makeRow(row)));
    if (this.body.rows[0]) this.body.rows[0].tabIndex = 0;
    this.showPlace(this.rows?.parts().length ?? 1, pageCount(rows));
    return rows;
  }

  private showPlace(parts: number, pages: number): void {
    const { part, page } = this;
    byId("pages").hidden = parts === 1 && pages === 1;
    byId<HTMLButtonElement>("earlier").disabled = part === 0 && page === 0;
    byId<HTMLButtonElement>("later").disabled = part === parts - 1 && page === pages - 1;
    const ofPart = parts > 1 ? `part ${part + 1} of ${parts}, ` : "";
    setText("page", `${ofPart}page ${page + 1} of ${pages}`);
  }

  private makeRow({ executed, line, offset, began, bytes, name, detail, marks }: Row): HTMLElement {
    const meaning = make("td", "", name, detail ? make("span", "", `  ${detail}`) : "");
    for (const { severity, code } of marks) meaning.append(" ", make("b", severity, code));
    const cells = [String(offset), began, bytes].map((text) => make("td", "", text));
    cells[2]!.title = bytes;
    const row = make("tr", "", ...cells, meaning);
    onActivate(row, () => {
      this.chosenTime = executed;
      this.highlight(row);
      this.onSeek(executed, line);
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

  /** Seeks to the next entry that has this text, in any part, going round at the end. */
  private async find(text: string): Promise<void> {
    const { rows, part: first } = this;
    const search = ++this.searches;
    const count = rows?.parts().length ?? 0;
    const current = this.body.querySelector<HTMLTableRowElement>("[aria-current]");
    let after = this.page * PAGE_ROWS + (current?.sectionRowIndex ?? -1);
    for (let turns = 0; rows && turns <= count; turns++, after = -1) {
      const part = (first + turns) % count;
      const found = rows.of(part)
        .findIndex((row, i) => i > after && textOf(row).includes(text.toLowerCase()));
      if (found >= 0) {
        this.select(part, found);
        tell("");
        return this.body.rows[found % PAGE_ROWS]?.click();
      }
      if (count > 1) tell(`Searching part ${part + 1} of ${count}…`);
      await nextTask();
      if (search !== this.searches) return;
    }
    tell(`The listing has no “${text}”.`);
  }
}
