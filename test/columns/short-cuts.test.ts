// Columns and codecs at the edges of their short cuts, where the general way must take over.
import { expect } from "vitest";
import { npy, numberList, transformed } from "../../src/entries/formats.js";
import { allocate, codec, decode, decodeColumn, encode, swapBytes, toText } from "../../src/index.js";
import { eachBackend } from "../support/backends.js";
import { fails, fromHex, hex, randomBytes, sameValues } from "../support/bytes.js";
import { referenceDecode } from "../support/reference.js";

eachBackend("a codec", (o, test) => {
  test.early("writes only a view's own values as text, and checks their number", () => {
    const values = Uint16Array.of(9, 1, 0x0302, 9).subarray(1, 3);
    const cells = (more) => codec("u16le", { ...o, encoding: "base64", ...more });
    expect([cells().encode(values), cells({ length: 2 }).encode(values)]).toEqual(["AQACAw==", "AQACAw=="]);
    expect(cells().encode(new Uint16Array(0))).toBe("");
    fails(() => cells({ length: 3 }).encode(values), "BAD_LENGTH");
  });

  test("encodes a Column of another type, and refuses one with a row of another length", () => {
    const column = decodeColumn([fromHex("0102"), null, fromHex("ff")], "u8", o);
    expect(
      codec("u16be", o)
        .encodeColumn(column)
        .map((cell) => cell && hex(cell)),
    ).toEqual(["00010002", null, "00ff"]);
    fails(() => codec("u8", { ...o, length: 2 }).encodeColumn(column), "BAD_LENGTH", { row: 2 });
  });
});

eachBackend("a column", (o, test) => {
  test("swaps each value once, across the blocks of an iterator and around filled and bad rows", () => {
    for (const [format, width] of [
      ["f64be", 8],
      ["u16be", 2],
    ]) {
      const sizes = Array.from({ length: 400 }, (_, row) => width * (row % 97 === 0 ? 30_000 : (row * row) % 900));
      const cells = sizes.map((size, row) => randomBytes(size, row));
      const expected = referenceDecode(Buffer.concat(cells), format);
      for (const rows of [cells, cells.values()]) sameValues(decodeColumn(rows, format, o).values, expected);
    }
    const mixed = [fromHex("3ff8000000000000"), null, fromHex("00"), fromHex("c000000000000000")];
    expect([...decodeColumn(mixed, "f64be", { ...o, length: 1, onBadRow() {} }).values]).toEqual([1.5, NaN, NaN, -2]);
  });

  test("reads cells that are ArrayBuffers, when into is one of them", () => {
    const into = new Uint16Array(fromHex("0001 0002 0003").buffer);
    const cells = [fromHex("0009").buffer, new DataView(into.buffer, 0, 4)];
    expect([...decodeColumn(cells, "u16be", { ...o, into }).values]).toEqual([9, 1, 2]);
  });

  test("reads a cell that lies in into, whatever its first byte", () => {
    for (const first of [0, 9]) {
      const into = new Uint16Array(9000).fill(first);
      const late = new Uint8Array(into.buffer, 2, 4);
      const expected = [...Array(8000).fill(0x0101), first << 8, first << 8];
      expect([...decodeColumn([new Uint8Array(16_000).fill(1), late], "u16be", { ...o, into }).values]).toEqual(
        expected,
      );
    }
  });

  test("goes to memory from allocate, also where a row's own code decodes a column", () => {
    const { buffer, byteOffset } = allocate(8 * 3 * 9000);
    const into = new Float64Array(buffer, byteOffset, 3 * 9000);
    const bytes = randomBytes(into.byteLength);
    const cells = Array.from({ length: 9000 }, (_, row) => bytes.subarray(24 * row, 24 * row + 24));
    const nested = transformed("f64be", {
      read: (cell) => decodeColumn([cells[0]], "f64be", { ...o, into: into.subarray(-3) }) && cell,
    });
    for (const format of ["f64be", nested])
      sameValues(decodeColumn(cells, format, { ...o, into }).values, referenceDecode(bytes, "f64be"));
  });

  test.early("has empty rows when no cell has a value after its header", () => {
    const empty = encode([], npy("f32"), o);
    expect(decodeColumn([empty, null, empty], npy("f32"), o).map((row) => row?.length)).toEqual([0, undefined, 0]);
  });
});

eachBackend("one blob", (o, test) => {
  test("is widened over itself from an odd address", () => {
    const bytes = randomBytes(40_000);
    const into = new Float32Array(20_000);
    const blob = new Uint8Array(into.buffer, 1, bytes.length);
    blob.set(bytes);
    sameValues(decode(blob, "i16le", { ...o, into }), Float32Array.from(referenceDecode(bytes, "i16le")));
  });

  test("is swapped by the size of its elements", () => {
    expect([...swapBytes(Uint32Array.of(0x01020304), undefined, o)]).toEqual([0x04030201]);
  });

  test("that is an array of byte values is written as text", () => {
    expect(toText([1, 171, 255], "base64", o)).toBe("Aav/");
  });

  test.early("is a list of more values than a window holds, none of which the kernel reads", () => {
    const values = BigInt64Array.from({ length: 5000 }, (_, index) => 2n ** 62n + BigInt(index));
    sameValues(decode(`[${values}]`, numberList("i64"), o), values);
  });

  test("is a list whose rows end where a window is full", () => {
    const values = Float64Array.from({ length: 6000 }, (_, index) => index % 7);
    const rows = Array.from({ length: 3000 }, (_, row) => values.subarray(2 * row, 2 * row + 2));
    sameValues(decode(`{{${rows.join("},{")}}}`, numberList("f64"), o), values);
  });

  test("is refused at the first bad value when it lies in wasm memory", () => {
    const memory = allocate(8 * 50_000);
    const values = new Float64Array(memory.buffer, memory.byteOffset, 50_000).fill(1e6, 30_001);
    fails(() => encode(values, "i16be", { ...o, into: allocate(100_000) }), "OUT_OF_RANGE", { index: 30_001 });
  });

  test.early("may have a shape of one dimension in a format that stores none", () => {
    expect(hex(encode([1, 2], "u8", { ...o, shape: [2] }))).toBe("0102");
  });
});
