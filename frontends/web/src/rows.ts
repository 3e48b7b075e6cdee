// The rows of a run's listing. A file is listed a part at a time, when that part is looked at. The
// editor's text and a live module are listed as they play, in one part.
import { type Part, type Run, type Severity, Stream } from "./run";

export interface RowMark {
  severity: Severity;
  code: string;
  offset: number;
}

export interface Row {
  /** When it first has an effect, and when it has had all of it. */
  visible: number;
  executed: number;
  line: number;
  offset: number;
  began: string;
  bytes: string;
  name: string;
  detail: string;
  marks: RowMark[];
}

const MOST_ROWS = 1e6;
const CUT = { bytes: "", name: "the listing is cut", detail: "save a .vfd and open it", marks: [] };

function parseMark(column: string): RowMark {
  const [severity, code = "", offset] = column.split(" ");
  return { severity: severity as Severity, code, offset: Number(offset) };
}

/** As web_print_entry() in c/run.c writes it. */
function parseRow(text: string): Row {
  const columns = text.split("\t");
  const [visible = 0, executed = 0, line = 0, offset = 0] = columns.splice(0, 4).map(Number);
  const [began = "", bytes = "", name = "", detail = "", ...marks] = columns;
  return { visible, executed, line, offset, began, bytes, name, detail,
    marks: marks.map(parseMark) };
}

/** The index of the row that has this byte, or -1. */
export const rowWithByte = (rows: Row[], byte: number) =>
  rows.findLastIndex(({ offset, bytes }) => offset <= byte && bytes);

/** A hint may be given long after its byte. Its mark goes back to the row that has that byte. */
function addRow(rows: Row[], row: Row): void {
  if (rows.length > MOST_ROWS) return;
  row.marks = row.marks.filter((mark) => {
    const isEarlier = mark.offset < row.offset || !row.bytes;
    return !(isEarlier && rows[rowWithByte(rows, mark.offset)]?.marks.push(mark));
  });
  if (rows.length === MOST_ROWS) rows.push({ ...row, ...CUT });
  else if (row.bytes || row.marks.length) rows.push(row);
}

export class Rows {
  private rows: Row[] = [];
  private listed = -1; // the part of a file that they are

  constructor(private readonly run: Run, private readonly isFile: boolean) {}

  /** Takes what the run has listed since the last call. */
  collect(): void {
    for (const line of this.run.takeText(Stream.Listing).split("\n").slice(0, -1))
      addRow(this.rows, parseRow(line));
  }

  parts(): Part[] {
    return this.isFile ? this.run.parts() : [{ time: 0, offset: 0 }];
  }

  of(part: number): Row[] {
    if (this.isFile && part !== this.listed) {
      this.run.listPart(part);
      [this.rows, this.listed] = [[], part];
      this.collect();
    }
    return this.rows;
  }
}
