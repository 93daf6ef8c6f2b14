import assert from "node:assert/strict";
import { describe, expect, it } from "vitest";
import {
  array,
  cstring,
  decodeRecords,
  encodeRecords,
  padding,
  prefixedText,
  record,
  text,
} from "../../src/entries/records.js";
import { eachBackend } from "../support/backends.js";
import { atOffset, fails, fromHex, hex, outcome, randomBytes, sameBytes, sameValues } from "../support/bytes.js";
import { mutations, wrongLengths } from "../support/damage.js";
import { FORMATS, referenceDecode, traits } from "../support/reference.js";

const packed = (fields) => record(fields, { layout: "packed" });

const MESSAGE = packed({
  id: "u16be",
  name: cstring(),
  xy: array("i8", 2),
  gap: padding(1),
  note: prefixedText("u16le"),
  on: "bool",
});
const MESSAGES = fromHex("0001 c3a900 01ff 00 0300 610062 01   0102 00 0203 00 0000 00");

eachBackend("records", (o, test) => {
  test("give one typed array for each numeric field, and encode back", () => {
    const all = Object.fromEntries(FORMATS.map((format) => [format, format]));
    for (const [fields, counts] of [
      [all, [0, 1, 5, 700]],
      [{ a: "u8", b: "f16be" }, [20_001]],
      [{ ...all, wide: array("i24be", 900) }, [3]],
    ]) {
      const layout = packed(fields);
      for (const count of counts) {
        const bytes = randomBytes(count * layout.size).map((byte) => byte & 0xb7);
        const columns = decodeRecords(atOffset(bytes, 1), layout, o);
        let offset = 0;
        for (const [name, format] of Object.entries(fields).filter(([name]) => name !== "wide")) {
          sameValues(columns[name], referenceDecode(bytes.subarray(offset), format, layout.size), name);
          offset += traits(format).size;
        }
        sameBytes(encodeRecords(columns, layout, o), bytes);
      }
    }
  });

  test("give a Column for an array member of any length", () => {
    for (const [format, length] of [
      ["f32le", 3],
      ["u8", 1],
      ["i24be", 5],
      ["bf16le", 1000],
      ["i64be", 5000],
    ]) {
      const layout = packed({ before: "u8", values: array(format, length) });
      const bytes = randomBytes(20 * layout.size).map((byte) => byte & 0xb7);
      const { before, values } = decodeRecords(bytes, layout, o);
      [...values].forEach((row, index) => {
        sameValues(row, referenceDecode(bytes.subarray(index * layout.size + 1, (index + 1) * layout.size), format));
      });
      sameBytes(encodeRecords({ before: [...before], values: [...values].map((row) => [...row]) }, layout, o), bytes);
    }
  });

  test("hold text that varies in length between other fields", () => {
    const columns = decodeRecords(MESSAGES, MESSAGE, { ...o, length: 2 });
    const { xy, ...others } = columns;
    expect(others).toEqual({ id: Uint16Array.of(1, 258), name: ["é", ""], note: ["a\0b", ""], on: [true, false] });
    expect([MESSAGE.size, [...xy.values]]).toEqual([undefined, [1, -1, 2, 3]]);
    expect(hex(encodeRecords(columns, MESSAGE, o))).toBe(hex(MESSAGES));
  });

  test("ignore padding and what follows a text's NUL, and write zeros there", () => {
    const layout = record({ a: "u8", gap: padding(1), name: text(5), b: "u16le" }, { layout: "c" });
    const columns = decodeRecords("01ee 6100eeeeee ee 0200  03ee efbbbf6162 ee 0400", layout, {
      ...o,
      encoding: "hex",
    });
    expect(columns.name).toEqual(["a", "\ufeffab"]);
    expect(hex(encodeRecords(columns, layout, o))).toBe("01006100000000000200" + "0300efbbbf6162000400");
  });

  test.early("hold 128- and 256-bit integers, to their limits", () => {
    for (const [sign, bits, order] of ["u", "i"].flatMap((s) =>
      [128, 256].flatMap((b) => [
        [s, b, "le"],
        [s, b, "be"],
      ]),
    )) {
      const layout = packed({ n: `${sign}${bits}${order}` });
      const lowest = sign === "i" ? -(2n ** BigInt(bits - 1)) : 0n;
      const n = [lowest, lowest + 2n ** BigInt(bits) - 1n, 0x0102030405060708090a0bn];
      const cells = n.map((value) =>
        Buffer.from(
          BigInt.asUintN(bits, value)
            .toString(16)
            .padStart(bits / 4, "0"),
          "hex",
        ),
      );
      const blob = Buffer.concat(cells.map((cell) => (order === "le" ? cell.reverse() : cell)));
      expect(decodeRecords(blob, layout, o)).toEqual({ n });
      sameBytes(encodeRecords({ n }, layout, o), blob);
      sameBytes(encodeRecords({ n: [n[0] - 1n, Infinity, n[2]] }, layout, { ...o, overflow: "clamp" }), blob);
      for (const bad of [n[0] - 1n, n[1] + 1n, 0.5, NaN])
        fails(() => encodeRecords({ n: [0n, bad] }, layout, o), "OUT_OF_RANGE", { row: 1 });
    }
  });

  test.early("name the record and the field of a fault in a blob", () => {
    for (const [field, blob, code] of [
      [text(2), "6100 c328", "BAD_TEXT"],
      [cstring(), "00 ff00", "BAD_TEXT"],
      [cstring(), "00 6162", "BAD_LENGTH"],
      [prefixedText("u8"), "00 0361", "BAD_LENGTH"],
      [prefixedText("i8"), `00 80${"61".repeat(128)}`, "BAD_LENGTH"],
      [prefixedText("u32be"), "00000000 0000", "BAD_LENGTH"],
      [prefixedText("u64le"), "0000000000000000 ffffffffffffffff", "BAD_LENGTH"],
      ["bool", "01 02", "OUT_OF_RANGE"],
      ["u16le", "0000 00", "BAD_LENGTH"],
    ]) {
      fails(() => decodeRecords(fromHex(blob), packed({ f: field }), o), code, {
        row: 1,
        message: /^record 1, field f: /,
      });
    }
    fails(() => decodeRecords(MESSAGES, MESSAGE, { ...o, length: 3 }), "BAD_LENGTH");
    expect(() => decodeRecords(MESSAGES, MESSAGE, { ...o, scale: 2 })).toThrow(TypeError);
  });

  test.early("refuse a field whose array was transferred", () => {
    const f = Uint8Array.of(1, 2);
    structuredClone(f, { transfer: [f.buffer] });
    fails(() => encodeRecords({ f }, packed({ f: "u8" }), o), "BAD_INPUT", { message: /detached/ });
  });

  test("name the record and the field of a value that cannot be written", () => {
    for (const [field, rows, code] of [
      [text(3), ["abc", "éé"], "OUT_OF_RANGE"],
      [text(3), ["", "a\0"], "BAD_TEXT"],
      [cstring(), ["", "\udc00"], "BAD_TEXT"],
      [cstring(), ["", null], "BAD_INPUT"],
      [prefixedText("u8"), ["a".repeat(255), "a".repeat(256)], "OUT_OF_RANGE"],
      ["bool", [true, 1], "BAD_INPUT"],
      ["u8", [1, 256], "OUT_OF_RANGE"],
      [array("u8", 2), [[1, 2], [3]], "BAD_LENGTH"],
      [array("u8", 1), [[1], null], "BAD_INPUT"],
    ]) {
      fails(() => encodeRecords({ f: rows }, packed({ f: field }), o), code, {
        row: 1,
        message: /^record 1, field f: /,
      });
    }
    const pair = packed({ a: "u8", b: "u8" });
    fails(() => encodeRecords({ a: [1, 2], b: [1] }, pair, o), "BAD_LENGTH", {
      row: 1,
      message: /record 1: field b has 1/,
    });
    expect(() => encodeRecords({ a: [1] }, pair, o)).toThrow(/columns\.b/);
    expect(hex(encodeRecords({ a: [300], b: [-1] }, pair, { ...o, overflow: "clamp" }))).toBe("ff00");
  });

  test("give fields of one length or a BlobError for any damage", () => {
    for (const blob of [...wrongLengths(MESSAGES), ...mutations(MESSAGES)]) {
      const { value = { refused: [] } } = outcome(() => decodeRecords(blob, MESSAGE, o));
      assert.equal(new Set(Object.values(value).map(({ length }) => length)).size, 1);
    }
  });
});

// gcc itself checks the layouts in test/compiler.
describe("record", () => {
  const fields = { a: "u8", b: "f64le", c: "u16le" };

  it("aligns, pads the tail, and caps both at pack", () => {
    const options = [{ layout: "c" }, { layout: "c", pack: 4 }, { pack: 2 }, { layout: "packed" }];
    expect(options.map((option) => record(fields, option).size)).toEqual([24, 16, 12, 11]);
  });

  it.each([
    [fields, undefined, /"c", "packed"/],
    [fields, { layout: "c", pack: 3 }, /1, 2, 4, 8, 16/],
    [fields, { layout: "packed", pack: 4 }, /pack/],
    [fields, { layout: "c", pakc: 4 }, /pakc/],
    [{ a: cstring() }, { layout: "c" }, /a varies in length/],
    [{ a: "f64" }, { layout: "c" }, /Field a must be/],
    [{}, { layout: "c" }, /at least one field/],
    [{ a: padding(0) }, { layout: "c" }, /at least one byte/],
    [{ b: "u8", 2: "u8" }, { layout: "c" }, /whole number/],
  ])("refuses a mistake: %#", (fields, options, message) => {
    expect(() => record(fields, options)).toThrow(message);
  });
});
