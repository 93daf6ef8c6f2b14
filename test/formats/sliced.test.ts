import { describe, expect, it } from "vitest";
import { npy, sliced } from "../../src/entries/formats.js";
import { createDecodeStream, decode, decodeColumn, encode, shapeOf } from "../../src/index.js";
import { eachBackend } from "../support/backends.js";
import { fails, fromHex, outcome, randomBytes, sameValues } from "../support/bytes.js";
import { referenceDecode } from "../support/reference.js";

eachBackend("sliced", (o, test) => {
  test("reads what slice gives, and refuses a cell that slice would shorten", () => {
    const cell = randomBytes(12);
    for (let start = -14; start <= 14; start++) {
      for (const end of [undefined, -14, -12, -5, -1, 1, 7, 12, 13]) {
        if (start < 0 === end < 0 && end <= start) continue;
        const place = (at) => (at < 0 ? 12 + at : at);
        const fits = place(start) >= 0 && place(end ?? 12) <= 12 && place(start) <= place(end ?? 12);
        const { value, code } = outcome(() => decode(cell, sliced("u8", start, end), o));
        expect(value ?? code).toEqual(fits ? cell.slice(start, end) : "BAD_LENGTH");
      }
    }
  });

  test("reads a column of any row size, with NULL and empty cells", () => {
    const cells = [48 + 8, null, 0, 48, 48 + 160_000, 48 + 800].map((size) =>
      size === null ? null : randomBytes(size, size),
    );
    for (const rows of [cells, cells.values()]) {
      const column = decodeColumn(rows, sliced("i64be", 47, -1), o);
      expect([...column]).toEqual(cells.map((cell) => cell && referenceDecode(cell.slice(47, -1), "i64be")));
      expect(column.values.buffer.byteLength).toBe(160_808);
    }
  });

  test("nests, and keeps the inner format's shape", () => {
    const cell = Uint8Array.of(9, 9, ...encode([1, 2, 3, 4], npy("i16"), { ...o, shape: [2, 2] }), 9);
    const format = sliced(sliced(npy("i16"), 1), 1, -1);
    expect([[...decode(cell, format, o)], shapeOf(cell, format)]).toEqual([
      [1, 2, 3, 4],
      [2, 2],
    ]);
    expect(() => decode(cell, format, { ...o, stride: 4 })).toThrow(/stride is for number formats/);
  });

  test("counts an error's offset from the start of the cell", () => {
    const cell = fromHex("aabbcc 0000000000000001 7fffffffffffffff");
    const options = { ...o, as: "f64" };
    for (const format of [sliced("i64be", 3), sliced(sliced("i64be", 1), 2)]) {
      fails(() => decode(cell, format, options), "OUT_OF_RANGE", { index: 1, offset: 11 });
      fails(() => decodeColumn([null, cell], format, options), "OUT_OF_RANGE", { row: 1, offset: 11 });
      // An empty cell has no header.
      fails(() => decodeColumn([new Uint8Array(0), cell], format, options), "OUT_OF_RANGE", { row: 1, offset: 11 });
      fails(() => decode(cell.subarray(0, -1), format, o), "BAD_LENGTH", { offset: 11 });
    }
  });
});

eachBackend("the option offset", (o, test) => {
  test("picks a channel, with stride", () => {
    const bytes = randomBytes(6 * 9001);
    const expected = referenceDecode(bytes.subarray(3), "i24le", 6);
    sameValues(decode(bytes, "i24le", { ...o, offset: 3, stride: 6 }), expected);
    sameValues(decode(bytes, sliced("i24le", 3), { ...o, stride: 6 }), expected);
    const rows = [bytes.subarray(0, 12), new Uint8Array(0), bytes.subarray(12)];
    sameValues(decodeColumn(rows, "i24le", { ...o, offset: 3, stride: 6 }).values, expected);
    fails(() => decode(bytes.subarray(0, 2), "u8", { ...o, offset: 3 }), "BAD_LENGTH");
  });

  test("skips the start of a stream, however it is cut", async () => {
    const read = async (chunks) => {
      const values = [];
      const stream = ReadableStream.from(chunks.map(fromHex)).pipeThrough(
        createDecodeStream("u16be", { ...o, offset: 3 }),
      );
      for await (const part of stream) values.push(...part);
      return values;
    };
    expect(await read(["ff", "ffff00", "010002"])).toEqual([1, 2]);
    await expect(read(["ffff"])).rejects.toMatchObject({ code: "BAD_LENGTH" });
    await expect(read(["ffffff000100"])).rejects.toMatchObject({ code: "BAD_LENGTH", offset: 5 });
  });
});

describe("a mistake with sliced or offset", () => {
  it.each([
    [() => sliced("u8"), /start must be a whole number/],
    [() => sliced("u8", 0, 1.5), /end must be a whole number/],
    [() => sliced("u8", 4, -0), /end must be after start/],
    [() => encode([1], sliced("u8", 1)), /cannot be encoded/],
    [() => encode([1], "u8", { offset: 1 }), /does not take the option offset/],
    [() => decode(new Uint8Array(8), npy("u8"), { offset: 1 }), /offset is for number formats/],
  ])("is named: %#", (call, message) => {
    expect(call).toThrow(message);
  });
});
