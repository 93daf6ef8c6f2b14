// A table's row is its key and then its values, or its key and NULL. A file has one value a line.
import type { NumberArray } from "blobcodec";
import type { Output } from "../io/output.js";
import { csvText, shown } from "../text.js";
import { numberText } from "./number-text.js";
import { keyText, type Writer } from "./writer.js";

const FLUSH_AT = 64 * 1024;

export function csvWriter(output: Output): Writer {
  let text = "";

  function flush(): Promise<void> {
    const full = text;
    text = "";
    return output.write(full);
  }

  /** Adds values from `start`, until `end` or until there is enough to flush. Returns where it stopped. */
  function add(spell: (index: number) => string, start: number, end: number, before: string, after: string): number {
    let index = start;
    for (; index < end && text.length < FLUSH_AT; index++) text += before + spell(index) + after;
    return index;
  }

  function keyCell(key: unknown): string {
    return typeof key === "string" ? csvText(output.isTerminal ? shown(key) : key) : keyText(key);
  }

  return {
    async rows(keys, { values, offsets, validity }) {
      const spell = numberText(values);
      for (let row = 0; row < keys.length; row++) {
        const end = offsets[row + 1];
        // A NULL row has values where it was filled with NaN.
        const isNull = offsets[row] === end && validity !== null && !(validity[row >> 3] & (1 << (row & 7)));
        text += isNull ? `${keyCell(keys[row])},NULL` : keyCell(keys[row]);
        for (let at = add(spell, offsets[row], end, ",", ""); at < end; at = add(spell, at, end, ",", ""))
          await flush();
        text += "\n";
        if (text.length >= FLUSH_AT) await flush();
      }
    },

    async values(values: NumberArray) {
      const spell = numberText(values);
      for (
        let at = add(spell, 0, values.length, "", "\n");
        at < values.length;
        at = add(spell, at, values.length, "", "\n")
      )
        await flush();
    },

    finish: flush,
  };
}
