// A table's row is its key and then its values, or its key and NULL. A file has one value a line.

import { LONGEST_NUMBER, type NumberWriter, numberWriter } from "../../core/number-text.js";
import type { Output } from "../io/output.js";
import { csvText, shown } from "../text.js";
import { keyText, type Writer } from "./writer.js";

const FLUSH_AT = 256 * 1024;
const [NEWLINE, COMMA] = [0x0a, 0x2c];

export function csvWriter(output: Output): Writer {
  let buffer = Buffer.allocUnsafe(2 * FLUSH_AT);
  let used = 0;

  async function flush(): Promise<void> {
    await output.write(buffer.subarray(0, used));
    used = 0;
  }

  function addText(text: string): void {
    const room = used + 3 * text.length + LONGEST_NUMBER + 1;
    if (room > buffer.length) buffer = Buffer.concat([buffer], room);
    used += buffer.write(text, used);
  }

  /** Adds values, each with `after`, from `start` until `end` or until there is enough to flush. Returns where it stopped. */
  function addValues(write: NumberWriter, start: number, end: number, after: number): number {
    let index = start;
    let at = used;
    for (; index < end && at < FLUSH_AT; index++) {
      at = write(index, buffer, at);
      buffer[at++] = after;
    }
    used = at;
    return index;
  }

  function keyCell(key: unknown): string {
    return typeof key === "string" ? csvText(output.isTerminal ? shown(key) : key) : keyText(key);
  }

  return {
    async rows(keys, { values, offsets, validity }) {
      const write = numberWriter(values);
      for (let row = 0; row < keys.length; row++) {
        const end = offsets[row + 1];
        // A NULL row has values where it was filled with NaN.
        const isNull = offsets[row] === end && validity !== null && !(validity[row >> 3] & (1 << (row & 7)));
        addText(`${keyCell(keys[row])}${isNull ? ",NULL," : ","}`);
        for (let at = addValues(write, offsets[row], end, COMMA); at < end; at = addValues(write, at, end, COMMA)) {
          await flush();
        }
        buffer[used - 1] = NEWLINE;
        if (used >= FLUSH_AT) await flush();
      }
    },
    async values(values) {
      const write = numberWriter(values);
      const { length } = values;
      for (let at = addValues(write, 0, length, NEWLINE); at < length; at = addValues(write, at, length, NEWLINE)) {
        await flush();
      }
    },
    finish: flush,
  };
}
