import { expect } from "vitest";
import { array, record, text } from "../../src/entries/records.js";
import { decodeColumn } from "../../src/index.js";
import { eachBackend } from "../support/backends.js";
import { sameValues } from "../support/bytes.js";

eachBackend("a long column of records", (o, test) => {
  // The widest record is larger than the batch in which a column gathers its records.
  for (const [width, counts] of [
    [2, [1, 0, 7000, 3, 5000, 5000, 40_000, 2]],
    [40_000, [1, 0, 2]],
  ]) {
    test(`keeps its order among short and long rows, with arrays of ${width}`, () => {
      const layout = record({ id: "u32be", v: array("u16le", width), tag: text(1) }, { layout: "packed" });
      let next = 0;
      const cells = counts.map((count) => {
        const cell = Buffer.alloc(count * layout.size);
        for (let at = 0; at < cell.length; at += layout.size, next++) {
          cell.writeUInt32BE(next, at);
          cell.writeUInt16LE(next, at + 2 + 2 * width);
          cell[at + layout.size - 1] = 97 + (next % 26);
        }
        return cell;
      });
      const ids = Uint32Array.from({ length: next }, (_, id) => id);
      for (const rows of [cells, cells.values(), cells.map((cell) => `\\x${cell.toString("hex")}`)]) {
        const { id, v, tag } = decodeColumn(rows, layout, o).values;
        sameValues(id, ids);
        sameValues(Uint32Array.from(v.map((row) => row.at(-1))), ids);
        expect(tag.join("")).toBe(Array.from(ids, (id) => String.fromCharCode(97 + (id % 26))).join(""));
        expect([id.buffer.byteLength, v.values.buffer.byteLength]).toEqual([4 * next, 2 * width * next]);
      }
    });
  }
});
