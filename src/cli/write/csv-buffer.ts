// CSV on its way out. Each cell is followed by a comma, and the last comma of a line is then made a line break.
import { LONGEST_NUMBER, type NumberWriter } from "../../core/number-text.js";
import type { Output } from "../files/output.js";
import { csvText, shown } from "../text.js";
import { keyText } from "./writer.js";

const FLUSH_AT = 256 * 1024;
export const [NEWLINE, COMMA] = [0x0a, 0x2c];

export class CsvBuffer {
  private buffer = Buffer.allocUnsafe(2 * FLUSH_AT);
  private used = 0;

  constructor(private readonly output: Output) {}

  get isFull(): boolean {
    return this.used >= FLUSH_AT;
  }

  async flush(): Promise<void> {
    await this.output.write(this.buffer.subarray(0, this.used));
    this.used = 0;
  }

  /** Adds a key, a name or a field that is no number. */
  addCell(value: unknown): void {
    if (typeof value !== "string") this.addRaw(keyText(value));
    else this.addRaw(csvText(this.output.isTerminal ? shown(value) : value));
  }

  addRaw(cell: string): void {
    this.makeRoom(3 * cell.length + 1);
    this.used += this.buffer.write(`${cell},`, this.used);
  }

  /** Adds the values from `start` to `end`, each followed by `after`. */
  addValues(write: NumberWriter, start: number, end: number, after = COMMA): void {
    this.makeRoom((end - start) * (LONGEST_NUMBER + 1));
    const { buffer } = this;
    let at = this.used;
    for (let index = start; index < end; index++) {
      at = write(index, buffer, at);
      buffer[at++] = after;
    }
    this.used = at;
  }

  endLine(): void {
    this.buffer[this.used - 1] = NEWLINE;
  }

  private makeRoom(size: number): void {
    if (this.used + size > this.buffer.length) this.buffer = Buffer.concat([this.buffer], 2 * (this.used + size));
  }
}
