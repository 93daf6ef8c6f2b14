import type { Decoder } from "../../calls/decoder.js";
import { ColumnBuilder } from "../../columns/builder.js";
import type { Column } from "../../columns/column.js";
import { BlobError, describe } from "../../core/errors.js";
import { checkLimit, MAX_LIST } from "../../core/limits.js";
import type { NumberArray, ProgressOptions } from "../../core/types.js";

type Key = number | bigint | string;

const PROGRESS_ROWS = 4096;
const PROGRESS_BYTES = 256 * 1024;

/** Builds a column and its keys from a table's rows, and reports progress. */
export class Collector {
  private readonly keys: Key[] = [];
  private readonly builder: ColumnBuilder;
  private bytes = 0;
  private reported = { rows: -1, bytes: 0 };

  constructor(
    decoder: Decoder,
    into: NumberArray | undefined,
    private readonly keyName: string,
    private readonly onProgress: ProgressOptions["onProgress"],
  ) {
    const spell = (key: Key): string => (typeof key === "string" ? JSON.stringify(key) : `${key}`);
    this.builder = new ColumnBuilder(decoder, {
      into,
      label: (row) => `row ${row} (${keyName} ${spell(this.keys[row])})`,
    });
  }

  add(key: unknown, cell: unknown): void {
    if (typeof key === "object") throw this.badKey(key);
    this.keys.push(key as Key);
    this.builder.add(cell);
    this.advance(typeof cell === "string" ? cell.length : ((cell as ArrayBuffer | null)?.byteLength ?? 0));
  }

  /** Adds cells that lie back to back. Returns `false`, having added none, if they need a look one by one. */
  addJoined(keys: readonly Key[], sizes: readonly number[], cells: Uint8Array): boolean {
    if (!this.builder.takesJoined(cells, sizes)) return false;
    this.keys.push(...keys);
    this.builder.addJoined(cells, sizes);
    this.advance(cells.length);
    return true;
  }

  finish(): Column & { keys: Key[] } {
    const column = this.builder.finish();
    if (this.reported.rows < this.keys.length) this.report();
    return Object.assign(column, { keys: this.keys });
  }

  private advance(bytes: number): void {
    const { keys, reported } = this;
    checkLimit("The number of rows", keys.length, MAX_LIST);
    this.bytes += bytes;
    if (keys.length - reported.rows > PROGRESS_ROWS || this.bytes - reported.bytes >= PROGRESS_BYTES) this.report();
  }

  private report(): void {
    this.reported = { rows: this.keys.length, bytes: this.bytes };
    this.onProgress?.({ ...this.reported });
  }

  private badKey(key: object | null): BlobError {
    const row = this.keys.length;
    const cure = key === null ? "Leave such rows out with where" : "Read a view that has its hex()";
    const fault = `row ${row}: its key ${this.keyName} is ${describe(key)}, not a number or text.`;
    return new BlobError("BAD_INPUT", `${fault} ${cure}, or use another key.`, { row });
  }
}
