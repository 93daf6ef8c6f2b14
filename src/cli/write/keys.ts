// The files that say which row is which: `--keys` and `--index`. Each has a line for each row.
import { type ColumnParts, toText } from "blobcodec";
import type { Output } from "../files/output.js";
import { isPlainLine, shown } from "../text.js";
import { isNullRow, keyText, rowLabel, type Writer } from "./writer.js";

type LinesOf = (keys: readonly unknown[], column: ColumnParts<object>) => string[];

/** A text key that is not valid in the database's encoding arrives with U+FFFD in place of some bytes. */
const isRepaired = (key: unknown): boolean => typeof key === "string" && key.includes("\ufffd");

function withLines<Values extends object>(writer: Writer<Values>, output: Output, linesOf: LinesOf): Writer<Values> {
  return {
    ...writer,
    async rows(keys, column) {
      const repaired = keys.find(isRepaired);
      if (repaired)
        throw new Error(
          `The key ${keyJson(repaired)} may not be exact: U+FFFD stands for bytes that are not valid text. Use another --key.`,
        );
      const lines = linesOf(keys, column);
      await writer.rows(keys, column);
      await output.write(lines.join(""));
    },
  };
}

export function withKeys<Values extends object>(writer: Writer<Values>, output: Output, keyName = ""): Writer<Values> {
  let done = 0;
  return withLines(writer, output, (keys) => {
    const odd = keys.findIndex((key) => typeof key === "string" && !isPlainLine(key));
    if (odd >= 0) {
      const fault = `${rowLabel(done + odd, keyName, keys[odd])} has a key that --keys cannot write as it is.`;
      throw new Error(`${fault} --index writes any key exactly, beside --to npy or a number format.`);
    }
    done += keys.length;
    return keys.map((key) => `${output.isTerminal ? shown(keyText(key)) : keyText(key)}\n`);
  });
}

/** `width` is how many items of the output each item of a row becomes. */
export function withIndex<Values extends object>(writer: Writer<Values>, output: Output, width = 1): Writer<Values> {
  let next = 0;
  return withLines(writer, output, (keys, column) =>
    keys.map((key, row) => {
      const start = next;
      const length = width * (column.offsets[row + 1] - column.offsets[row]);
      next += length;
      return `{"key":${keyJson(key)},"start":${start},"length":${isNullRow(column, row) ? null : length}}\n`;
    }),
  );
}

function keyJson(key: unknown): string {
  if (typeof key === "string") return shown(JSON.stringify(key));
  if (typeof key === "object") return `{"hex":"${toText(key as Uint8Array, "hex")}"}`;
  // JSON has no word for infinity, but its readers round this number to it.
  return `${key}`.replace("Infinity", "9e999");
}
