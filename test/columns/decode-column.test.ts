import fc from "fast-check";
import { expect } from "vitest";
import { decode, decodeColumn } from "../../src/index.js";
import { eachBackend } from "../support/backends.js";
import { fails, fromHex, randomBytes, sameValues } from "../support/bytes.js";
import { FORMATS, referenceDecode, traits } from "../support/reference.js";

/** Yields each row in one buffer, and spoils it before the next, as some drivers do. */
function* reusingOneBuffer(rows) {
  const buffer = new Uint8Array(Math.max(0, ...rows.map((row) => row?.length ?? 0)));
  for (const row of rows) {
    buffer.fill(0xee).set(row ?? []);
    yield row && buffer.subarray(0, row.length);
  }
  buffer.fill(0xee);
}

const SOURCES = { "an array": (rows) => rows, "an iterator that reuses its buffer": reusingOneBuffer };

eachBackend("decodeColumn", (o, test) => {
  for (const [kind, from] of Object.entries(SOURCES)) {
    test(`equals a row-by-row read of ${kind}`, () => {
      const counts = fc.array(fc.option(fc.oneof(fc.nat(9), fc.nat(400), fc.nat(5000))), {
        maxLength: 40,
        size: "max",
      });
      const property = fc.property(fc.constantFrom(...FORMATS), counts, fc.nat(1), (format, counts, gap) => {
        const stride = traits(format).size + 3 * gap;
        const blobs = counts.map((count, seed) =>
          count === null ? null : randomBytes(count * stride, seed).subarray(3 * gap),
        );
        const column = decodeColumn(from(blobs), format, { ...o, stride });
        expect([column.length, column.values.buffer.byteLength]).toEqual([counts.length, column.values.byteLength]);
        [...column].forEach((values, row) => {
          if (blobs[row] === null) expect(values).toBe(null);
          else sameValues(values, referenceDecode(blobs[row], format, stride));
        });
      });
      fc.assert(property, { seed: 13, numRuns: 60 });
    });

    test(`holds very many short rows of ${kind}`, () => {
      const all = randomBytes(6 * 50_000);
      const rows = Array.from({ length: 50_000 }, (_, row) => all.subarray(6 * row, 6 * row + 6));
      const column = decodeColumn(from(rows), "i24be", o);
      sameValues(column.values, referenceDecode(all, "i24be"));
      expect(column.offsets.every((offset, row) => offset === 2 * row)).toBe(true);
    });

    test(`names the first bad row of ${kind}, and the place in it`, () => {
      const bad = fromHex("0000000000000001 7fffffffffffffff");
      for (const size of [16, 80_000]) {
        const rows = [new Uint8Array(size), null, new Uint8Array(0), Uint8Array.from([...bad, ...Array(size).fill(0)])];
        const call = () => decodeColumn(from([...rows, new Uint8Array(7)]), "i64be", { ...o, as: "f64" });
        fails(call, "OUT_OF_RANGE", { row: 3, index: 1, offset: 8, message: /^row 3: Value 1 is 9223372036854775807/ });
      }
      fails(() => decodeColumn(from([bad, null, bad.subarray(1)]), "f64le", o), "BAD_LENGTH", { row: 2 });
      fails(() => decodeColumn(from([bad, null, bad.subarray(8)]), "f64le", { ...o, length: 2 }), "BAD_LENGTH", {
        row: 2,
      });
    });

    test(`writes ${kind} to into, and refuses one that is too small`, () => {
      const into = new Float32Array(4).fill(9);
      const rows = [fromHex("0102"), fromHex("03")];
      const { values } = decodeColumn(from(rows), "u8", { ...o, into });
      expect([values.buffer === into.buffer, values.length, [...into]]).toEqual([true, 3, [1, 2, 3, 9]]);
      expect(() => decodeColumn(from(rows), "u8", { ...o, into: new Uint8Array(2) })).toThrow(RangeError);
    });
  }

  test("holds plain rows of any size between NULLs, with or without conversion", () => {
    const sizes = [null, 8, 70_000, null, null, 65_536, 16, null, 65_528, 8, 8, 200_000, null];
    const rows = sizes.map((size, seed) => size && randomBytes(size, seed));
    for (const format of ["i32le", "i64be", "u16be"]) {
      const expected = rows.map((row) => row && referenceDecode(row, format));
      [...decodeColumn(rows, format, o)].forEach((values, row) => {
        if (values && expected[row]) sameValues(values, expected[row]);
        else expect([values, expected[row]]).toEqual([null, null]);
      });
    }
    fails(() => decodeColumn(rows, "i64be", { ...o, as: "f64" }), "OUT_OF_RANGE", { row: 1, index: 0 });
  });

  test("has the layout of an Arrow List", () => {
    const rows = [fromHex("0102"), null, fromHex(""), undefined, ...Array(5).fill(fromHex("03"))];
    const column = decodeColumn(rows, "u8", o);
    expect(column.offsets).toEqual(Int32Array.of(0, 2, 2, 2, 2, 3, 4, 5, 6, 7));
    expect(column.validity).toEqual(Uint8Array.of(0b11110101, 1));
    expect([column.at(0).buffer === column.values.buffer, column.at(1), column.at(2).length]).toEqual([true, null, 0]);
    for (const row of [-10, 9, 0.5]) expect(() => column.at(row)).toThrow(RangeError);
    expect(decodeColumn([], "u8", o)).toMatchObject({ length: 0, validity: null, offsets: Int32Array.of(0) });
  });

  test("takes an into that overlaps later rows", () => {
    const into = new Int32Array(30_000);
    const bytes = new Uint8Array(into.buffer, 0, 90_000);
    bytes.set(randomBytes(90_000));
    const expected = referenceDecode(bytes, "i24le");
    sameValues(
      decodeColumn([bytes.subarray(0, 45_000), bytes.subarray(45_000)], "i24le", { ...o, into }).values,
      expected,
    );
  });

  test("survives an iterator that decodes, and passes on the error of one that throws", () => {
    function* rows(failure) {
      for (let row = 0; row < 50; row++) {
        decode(randomBytes(999), "i24be", o);
        decodeColumn(new Set([randomBytes(999)]), "i24be", o);
        yield Uint8Array.of(0, 0, row);
      }
      if (failure) throw failure;
    }
    const failure = new Error("the driver failed");
    expect(() => decodeColumn(rows(failure), "i24be", o)).toThrow(failure);
    expect([...decodeColumn(rows(), "i24be", o).values]).toEqual([...Array(50).keys()]);
  });

  test.early("refuses one blob where rows were wanted", () => {
    for (const rows of [new Uint8Array(8), "rows", null, {}])
      expect(() => decodeColumn(rows, "u8", o)).toThrow(TypeError);
    fails(() => decodeColumn([null, 5], "u8", o), "BAD_INPUT", { row: 1 });
  });
});
