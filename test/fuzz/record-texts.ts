// The texts that describe records: that of parseFormat, and a .npy header.
import assert from "node:assert/strict";
import { npy, parseFormat } from "../../src/entries/formats.js";
import { array, decodeRecords, padding, record } from "../../src/entries/records.js";
import { decode, decodeColumn, encode } from "../../src/index.js";
import { randomBytes } from "../support/bytes.js";
import { below, pick } from "./draw.js";

const TYPES = ["u8", "i16be", "f32be", "u32le", "i64be", "f64le"];
const NAMES = ["a", "B", "pz.z", "it's", 'q"', "\\", "é", "中", "\n", " ", "__proto__", "(", "gap1"];
const SIGNS = [..."'\"\\()[]{},: 019<|VSLu", "", "", "True", "\\x4", "99999999999"];

function drawRecord(random) {
  const field = () =>
    pick(random, [
      pick(random, TYPES),
      array(pick(random, TYPES), 1 + below(random, 4)),
      padding(1 + below(random, 3)),
    ]);
  const entries = Array.from({ length: below(random, 5) }, () => [pick(random, NAMES), field()]);
  return record(Object.fromEntries([...entries, ["last", "u8"]]), { layout: pick(random, ["c", "packed"]) });
}

function edited(text, random) {
  const at = below(random, text.length);
  return text.slice(0, at) + pick(random, SIGNS) + text.slice(at + below(random, 3));
}

export const RECORD_TEXTS = {
  recordText(random, o) {
    const layout = drawRecord(random);
    const cell = randomBytes(2 * layout.size, below(random, 1e9));
    assert.deepEqual(decodeColumn([cell], parseFormat(layout.name), o).values, decodeRecords(cell, layout, o));
    try {
      const { name } = parseFormat(edited(layout.name, random));
      assert.equal(parseFormat(name).name, name);
      return name;
    } catch (error) {
      if (error.name !== "TypeError" || !/goes wrong at character/.test(error.message)) throw error;
      return error.message;
    }
  },

  npyRecord(random, o) {
    const layout = drawRecord(random);
    const fields = decodeRecords(randomBytes(2 * layout.size, below(random, 1e9)), layout, o);
    const file = Buffer.from(encode(fields, npy(layout), o));
    assert.deepEqual(decode(file, npy(layout), o), fields);
    const end = file.length - 2 * layout.size;
    const header = edited(file.toString("latin1", 12, end).trimEnd(), random)
      .padEnd(end - 13)
      .slice(0, end - 13);
    file.write(header, 12, "latin1");
    try {
      return decode(file, npy("f32"), o);
    } catch (error) {
      if (!error.suggestion) throw error;
      return decode(file, parseFormat(error.suggestion.format), o);
    }
  },
};
