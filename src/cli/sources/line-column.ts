// A file with a cell on each line, as a database's own client prints a column. A line's key is its number.
import { BlobError, type Codec, type CodecOptions, type Column } from "blobcodec";
import { checkLimit, MAX_TEXT } from "../../core/limits.js";
import { reworded } from "../failure.js";
import type { Input } from "../files/input.js";
import { ByteaLines, textPieces, withoutCopyEscape } from "../files/lines.js";
import { headingCure } from "./headings.js";
import { decodeInParts } from "./parts.js";
import type { Batch, Rows } from "./rows.js";

const MOST_ROWS = 10_000;
/** A control character, or what stands for bytes that are no UTF-8. */
const NOT_TEXT = /[^\t -\ufffc]/;

export class LineColumn implements Rows {
  readonly key = "line";

  constructor(
    private readonly input: Input,
    private readonly skip: number,
    private readonly options: Pick<CodecOptions, "encoding" | "guard"> = {},
  ) {}

  countRows(): undefined {}

  async *raw(): AsyncGenerator<Batch<(string | null)[]>> {
    let batch: Batch<(string | null)[]> = { keys: [], cells: [] };
    const cellIn = this.cellReader();
    let line = 0;
    /** The last line that became a row. Blank lines wait for a later row, since those at the end are nothing. */
    let taken = this.skip;
    for await (const lines of this.lines()) {
      for (const whole of lines) {
        const text = cellIn(whole, ++line);
        while (text !== "" && taken < line) {
          batch.keys.push(++taken);
          batch.cells.push(taken < line || text === "NULL" || text === "\\N" ? null : text);
          if (batch.keys.length < MOST_ROWS) continue;
          yield batch;
          batch = { keys: [], cells: [] };
        }
      }
      if (batch.keys.length > 0) yield batch;
      batch = { keys: [], cells: [] };
    }
  }

  async *decoded(field: Codec): AsyncGenerator<Batch<Column>> {
    for await (const batch of this.raw()) {
      try {
        yield* decodeInParts(batch, field, (row) => `Line ${batch.keys[row]}`);
      } catch (error) {
        throw this.inLine(error, batch, field);
      }
    }
  }

  decodeBatch(batch: Batch<unknown[]>, field: Codec): Column {
    try {
      return field.decodeColumn(batch.cells);
    } catch (error) {
      throw this.inLine(error, batch, field);
    }
  }

  /** The error of a batch, as that of its line. */
  private inLine(error: unknown, batch: Batch<unknown[]>, field: Codec): unknown {
    if (!(error instanceof BlobError) || error.row === undefined) return error;
    const { row } = error;
    const line = batch.keys[row] as number;
    const cells = batch.cells.slice(row) as (string | null)[];
    const [cell] = cells;
    const fault = faultOf(cell, field);
    if (!fault) return error;
    // A line that some other flag would read is no heading.
    const reads = (text: string): boolean => {
      const other = faultOf(text, field);
      return !other || other.suggestion !== undefined;
    };
    const mayBeHeading = line === this.skip + 1 && cell !== null && !fault.suggestion && !NOT_TEXT.test(cell);
    const lines = cells.map((text) => text ?? "");
    const cure = mayBeHeading ? headingCure(lines, line, this.skip, reads) : "";
    return Object.assign(reworded(fault, `Line ${line}: `, cure), { row });
  }

  /** Gives the function that finds the cell in a line. In bytea and latin1, a space is data. */
  private cellReader(): (text: string, line: number) => string {
    const { encoding, guard } = this.options;
    if (encoding === "latin1") return (text) => text;
    if (encoding !== "bytea") return (text) => withoutCopyEscape(trimmed(text));
    const bytea = new ByteaLines(guard);
    return (text, line) => bytea.cellOf(text, `Line ${line}`);
  }

  /** The lines that end in each piece of the text. */
  private async *lines(): AsyncGenerator<string[]> {
    let rest = "";
    for await (const piece of textPieces(this.input, this.skip)) {
      const lines = piece.split("\n");
      checkLimit("The length of a line", rest.length + lines[0].length, MAX_TEXT);
      lines[0] = rest + lines[0];
      rest = lines.pop() as string;
      yield lines;
    }
    yield [rest];
  }
}

/** Where tabs separate a line's fields, one at either end stands beside an empty field. */
function trimmed(line: string): string {
  const text = line.trim();
  return text.includes("\t") ? line : text;
}

/** A column's error names a row of its batch, which would mislead here. That of the cell alone names none. */
function faultOf(cell: string | null, field: Codec): BlobError | undefined {
  if (cell === null) return new BlobError("NULL_ELEMENT", "It is NULL, which --null-rows throw refuses.");
  try {
    field.decode(cell);
  } catch (error) {
    if (!(error instanceof BlobError)) throw error;
    const cure = "Have the client print hex, as quote() in SQLite and hex() in MariaDB do.";
    return NOT_TEXT.test(cell) ? new BlobError(error.code, `It holds raw bytes, not text. ${cure}`) : error;
  }
  return undefined;
}
