// Lists of numbers as text: the kernel against the careful parser, and damaged text.
import assert from "node:assert/strict";
import { numberList } from "../../src/entries/formats.js";
import { decode, shapeOf } from "../../src/index.js";
import { outcome, sameValues } from "../support/bytes.js";
import { hardDecimal } from "../support/decimals.js";
import { below, pick } from "./draw.js";

const TYPES = ["f32", "f32", "f64", "f64", "i8", "u8", "i16", "u16", "i32", "u32", "i64", "u64"];

function someNumber(random, type) {
  if (type[0] === "f") {
    const text = hardDecimal(random);
    return Math.abs(Number(text)) < 3e38 || random() < 0.001 ? text : "0";
  }
  const bits = Number(type.slice(1));
  const drawn = (BigInt(below(random, 2 ** 32)) << 32n) + BigInt(below(random, 2 ** 32));
  const value = (type[0] === "i" ? BigInt.asIntN : BigInt.asUintN)(bits, drawn) >> BigInt(below(random, bits));
  return `${value}${random() < 0.002 ? pick(random, ["0", ".5", "e1"]) : pick(random, ["", "", "", ".0", "0e-1"])}`;
}

function someList(random, longest) {
  const type = pick(random, TYPES);
  const [height, width] = [1 + below(random, 4), 1 + below(random, longest)];
  const rows = Array.from({ length: height }, () => Array.from({ length: width }, () => someNumber(random, type)));
  const separator = pick(random, [",", ", ", " ; ", "\t", " ", "   "]);
  const [open, close] = pick(random, ["[]", "{}", "()", ""]);
  const lines = rows.map((row) => row.join(separator));
  const text = open
    ? open + lines.map((line) => open + line + close).join(`${separator}\n`) + close
    : lines.join(pick(random, ["\n", "\r\n", width > 1 ? "\n\n" : "\r\r\n"]));
  return { format: numberList(type), numbers: rows.flat(), text };
}

export const NUMBER_LISTS = {
  // An array's strings are read one at a time, and never by the kernel.
  "a list of numbers"(random, o) {
    const { format, numbers, text } = someList(random, pick(random, [4, 300]));
    const expected = outcome(() => decode(numbers, format, o));
    const actual = outcome(() => decode(text, format, o));
    if (expected.value) sameValues(actual.value, expected.value);
    else assert.deepEqual(actual, expected);
    return decode(Buffer.from(text), format, o);
  },

  "a damaged list of numbers"(random, o) {
    const { format, text } = someList(random, 4);
    const characters = [...text];
    for (let edits = 1 + below(random, 2); edits > 0; edits--) {
      const added = pick(random, ["", "null", "é", "\0", ...',;\t \n[]{}().-+e"0:']);
      characters.splice(below(random, characters.length + 1), below(random, 2), added);
    }
    const damaged = characters.join("");
    const values = decode(damaged, format, { ...o, as: "f64", nulls: "nan" });
    // A field that is empty or null gives NaN, and is no number.
    const numbers = damaged.split(/[\s,;()[\]{}]/).filter((field) => /\d/.test(field));
    assert.equal(
      values.filter((value) => !Number.isNaN(value)).length,
      numbers.length,
      "no number is skipped or split",
    );
    return [values, shapeOf(damaged, format)];
  },
};
