// The names and types of a structured .npy file's fields. The files that are valid are as NumPy 1.24 wrote them.
import { describe, expect, it } from "vitest";
import { npy } from "../../src/entries/formats.js";
import { array, record, text } from "../../src/entries/records.js";
import { decode, decodeColumn, encode } from "../../src/index.js";
import { eachBackend } from "../support/backends.js";
import { fails, fromHex, sameBytes } from "../support/bytes.js";

/** One record, whose bytes start at `start`. */
function file(descr, data, start = 128, version = 1) {
  const opening = Buffer.alloc(version === 1 ? 10 : 12);
  opening.write(`\x93NUMPY${String.fromCharCode(version)}`, "latin1");
  opening.writeUInt16LE(start - opening.length, 8);
  const header = Buffer.alloc(start - opening.length - 1, " ");
  header.write(`{'descr': ${descr}, 'fortran_order': False, 'shape': (1,), }`, version === 1 ? "latin1" : "utf8");
  return Buffer.concat([opening, header, fromHex(`0a ${data}`)]);
}

const packed = (fields) => npy(record(fields, { layout: "packed" }));
const MIXED_FIELDS = { tag: text(3), ok: "bool", xy: array("i16be", 2), v: "f32le" };
const MIXED = file(
  "[('tag', '|S3'), ('ok', '|b1'), ('xy', '>i2', (2,)), ('v', '<f4')]",
  "616200 01 0001fffe 0000c03f",
  192,
);

eachBackend("a structured .npy file", (o, test) => {
  test("holds texts, booleans, arrays and numbers", () => {
    const { tag, ok, xy, v } = decode(MIXED, packed(MIXED_FIELDS), o);
    expect([tag, [...ok].map(Boolean), [...xy.at(0)], [...v]]).toEqual([["ab"], [true], [1, -2], [1.5]]);
    sameBytes(encode({ tag: ["ab"], ok: [true], xy: [[1, -2]], v: [1.5] }, packed(MIXED_FIELDS), o), MIXED);
  });

  test("is read in each row of a column", () => {
    expect([...decodeColumn([MIXED, MIXED, MIXED], packed(MIXED_FIELDS), o).values.v]).toEqual([1.5, 1.5, 1.5]);
  });

  test.early("spells a field's name as Python does", () => {
    for (const [name, literal, version] of [
      ["it's", `"it's"`],
      [`a'b"c`, String.raw`'a\'b"c'`],
      ["a b\n\t\\", String.raw`'a b\n\t\\'`],
      ["\x7f\xa0é", "'\\x7f\\xa0é'"],
      ["温度\u200b\u{e0001}", "'温度\\u200b\\U000e0001'", 3],
    ]) {
      const [blob, format] = [file(`[(${literal}, '|u1')]`, "07", 128, version), packed({ [name]: "u8" })];
      expect(decode(blob, format, o)).toEqual({ [name]: Uint8Array.of(7) });
      sameBytes(encode({ [name]: [7] }, format, o), blob, literal);
    }
  });

  test.early("gives a titled field by its name, and an array of booleans as bytes", () => {
    const blob = file("[(('Title', 'a'), '|b1', (2,))]", "0100");
    expect([...decode(blob, packed({ a: array("u8", 2) }), o).a.at(0)]).toEqual([1, 0]);
  });
});

describe("a .npy file of other records", () => {
  it.each([
    [MIXED, 'tag: text(3), ok: "bool", xy: array("i16be", 2), v: "f32le"'],
    [file("[('gap1', '|u1'), ('', '|V2')]", "070000"), 'gap1: "u8", gap1_: padding(2)'],
  ])("is refused with the record that reads it: %#", (blob, fields) => {
    const suggestion = { format: `npy(record({ ${fields} }, { layout: "packed" }))` };
    fails(() => decode(blob, packed({ z: "u8" })), "BAD_HEADER", { suggestion });
  });

  it("is refused for a field that it lacks, or for being no records", () => {
    const format = packed({ a: "u8", b: "u8" });
    fails(() => decode(file("[('a', '|u1')]", "07"), format), "BAD_HEADER", { message: /field 1 is none, but/ });
    fails(() => decode(file("'|u1'", "07"), format), "BAD_HEADER", { message: /not records/ });
  });

  it.each([
    "[('a', '<U2')]",
    "[('a', '|V2')]",
    "[('', '|V2')]",
    "[('a', '|u1', 2)]",
    "[('a', '|u1', (1,), 4)]",
    "[('a', [('b', '|u1')])]",
    String.raw`[('\q', '|u1')]`,
    `[('${"long".repeat(60)}', '<U2')]`,
  ])("is refused with no suggestion: %#", (descr) => {
    const hasNoAdvice = (error) => error.code === "BAD_HEADER" && !error.suggestion && error.message.length < 400;
    expect(() => decode(file(descr, "0707", 384), packed({ a: "u8" }))).toThrow(expect.toSatisfy(hasNoAdvice));
  });
});
