import { expect } from "vitest";
import { numberList, pgvector } from "../../src/entries/formats.js";
import { encodeCopy } from "../../src/entries/postgres.js";
import { codec, createDecodeStream, decodeColumn, encodeColumn } from "../../src/index.js";
import { eachBackend } from "../support/backends.js";
import { fails, fromHex, hex } from "../support/bytes.js";

eachBackend("a matrix", (o, test) => {
  const matrix = Float32Array.of(9, 1.5, -2, 0.5, 2).subarray(1);

  test("is rows of `length` values", () => {
    const options = { ...o, length: 2 };
    expect(codec("f32be", options).encodeColumn(matrix).map(hex)).toEqual(["3fc00000c0000000", "3f00000040000000"]);
    expect(encodeColumn(matrix, "f16be", options).map(hex)).toEqual(["3e00c000", "38004000"]);
    expect(encodeColumn(matrix, codec(numberList("f32")), options)).toEqual(["[1.5,-2]", "[0.5,2]"]);
    expect(encodeColumn(new Float64Array(0), "f32le", options)).toEqual([]);
    const fields = { id: "i32be", v: codec(pgvector("f32"), options) };
    const rows = [matrix.slice(0, 2), matrix.slice(2)];
    const id = Int32Array.of(1, 2);
    expect(encodeCopy({ id, v: matrix }, fields, o)).toEqual(encodeCopy({ id, v: rows }, fields, o));
  });

  test("may be encoded over itself", () => {
    const values = Float32Array.of(1, 2, 3, 4);
    const into = new Uint8Array(values.buffer, 4);
    expect(encodeColumn(values, "u16be", { ...o, length: 2, into }).map(hex)).toEqual(["00010002", "00030004"]);
  });

  test("has no remainder, needs `length`, and names the row of a bad value", () => {
    fails(() => encodeColumn(matrix, "f32le", { ...o, length: 3 }), "BAD_LENGTH", { row: 1, message: /1 more/ });
    fails(() => encodeCopy({ v: matrix }, { v: "f32le" }, { ...o, length: 3 }), "BAD_LENGTH", { message: /field v/ });
    expect(() => encodeColumn(matrix, "f32le", o)).toThrow(TypeError);
    fails(() => encodeColumn(Int16Array.of(1, 2, 3, 400), "u8", { ...o, length: 2 }), "OUT_OF_RANGE", {
      row: 1,
      index: 1,
    });
  });
});

eachBackend("a codec", (o, test) => {
  const cells = [fromHex("0001"), fromHex("0002")];

  test("decodes a column to `into`, and ignores all else in that place", () => {
    const { decodeColumn } = codec("u16be", o);
    const into = new Float32Array(3);
    expect([decodeColumn(cells, { into }).values.buffer === into.buffer, [...into]]).toEqual([true, [1, 2, 0]]);
    for (const other of [0, null, "a", { signal: null, as: "f32" }, [cells]])
      expect(decodeColumn(cells, other).values).toEqual(Uint16Array.of(1, 2));
    expect(() => decodeColumn(cells, { into: new Uint16Array(1) })).toThrow(RangeError);
    expect(() => decodeColumn(cells, { into: [] })).toThrow(TypeError);
  });

  test("gives a stream its options", async () => {
    const halves = codec("u16be", { scale: 0.5 });
    const values = [];
    for await (const part of new Blob(cells).stream().pipeThrough(createDecodeStream(halves, o))) values.push(...part);
    expect(values).toEqual([0.5, 1]);
    for (const [format, options] of [[halves, { scale: 2 }], [codec("u8", { encoding: "hex" })]])
      expect(() => createDecodeStream(format, options)).toThrow(TypeError);
  });
});

eachBackend("with length, a NULL or bad row", (o, test) => {
  test("is NaN among floats, so that later rows keep their place", () => {
    const cells = [Buffer.from("3fc00000", "hex"), null, Buffer.alloc(3), Buffer.from("40000000", "hex")];
    const column = decodeColumn(cells, "f32be", { ...o, length: 1, onBadRow() {} });
    expect([[...column.values], column.at(1), column.at(2)]).toEqual([[1.5, NaN, NaN, 2], null, null]);
    expect([...decodeColumn(cells.slice(0, 2), "i32be", { ...o, length: 1, as: "f64" }).values]).toEqual([
      0x3fc00000,
      NaN,
    ]);
  });

  test("is refused among integers, unless nullRows keeps it", () => {
    const cells = [Uint8Array.of(0, 1), null, Uint8Array.of(0, 2)];
    const options = { ...o, length: 1 };
    fails(() => decodeColumn(cells, "i16be", options), "NULL_ELEMENT", { row: 1, message: /nullRows: "keep"/ });
    expect(() => codec("i16be", { ...options, onBadRow() {} })).toThrow(/nullRows: "keep"/);
    expect([...decodeColumn(cells, "i16be", { ...options, nullRows: "keep" }).offsets]).toEqual([0, 1, 1, 2]);
  });
});
