import { expect } from "vitest";
import { numberList } from "../../src/entries/formats.js";
import { codec, decodeRows, decodeRowsAsync } from "../../src/index.js";
import { eachBackend } from "../support/backends.js";
import { blobError, fails, fromHex } from "../support/bytes.js";

const [ONE, TWO] = [fromHex("0001"), fromHex("0002 0003")];

eachBackend("rows", (o, test) => {
  const fields = { id: "value", a: "i16be", b: codec("i16be", { scale: 2 }) };
  async function* slowly(rows) {
    yield* rows;
  }
  const READERS = {
    "an array": async (rows, wanted = fields) => decodeRows(rows, wanted, o),
    "an iterator": async (rows, wanted = fields) => decodeRows(rows.values(), wanted, o),
    "an async iterator": (rows, wanted = fields) => decodeRowsAsync(slowly(rows), wanted, o),
  };

  for (const [kind, read] of Object.entries(READERS)) {
    test(`of ${kind} are read by name, by getter or by position`, async () => {
      class Model {
        id = 7;
        get a() {
          return ONE;
        }
      }
      for (const rows of [
        [
          { id: 7, a: ONE },
          { b: TWO, other: 1 },
        ],
        [new Model(), { b: TWO.buffer }],
        [
          [7, ONE],
          [undefined, null, TWO],
        ],
      ]) {
        const { id, a, b } = await read(rows);
        expect([id, [...a], [...b]]).toEqual([
          [7, null],
          [Int16Array.of(1), null],
          [null, Float64Array.of(4, 6)],
        ]);
      }
      expect(await read([])).toMatchObject({ id: [], a: { length: 0 }, b: { length: 0 } });
    });

    test.early(`of ${kind} must have each name somewhere`, async () => {
      const refuses = (rows, message, wanted) =>
        expect(read(rows, wanted)).rejects.toMatchObject(
          blobError("BAD_INPUT", { message: expect.stringMatching(message) }),
        );
      await refuses(
        [
          { id: 1, vector: null },
          { a: null, norm: 2 },
        ],
        /No row has "b"\. The rows have "id", "vector", "a", "norm"/,
      );
      await refuses([[1, null]], /2 cells for 3 fields/);
      await refuses([{ id: 1 }], /No row has "constructor"/, { constructor: "value" });
      await refuses([ONE], /row 0 .*use decodeColumn/);
      await refuses([{ id: 1, a: null, b: null }, null], /row 1 is null/);
      await refuses([{ id: 1, a: Buffer.from("[1.5,-2,0.2]"), b: null }], /^row 0, field a: .*list of numbers/);
      await expect(read([[1, 2]], { b: "value", 7: "value" })).rejects.toThrow(/no whole number/);
      expect(await read([{ 7: 1 }], { 7: "value" })).toEqual({ 7: [1] });
    });
  }

  test.early("stop at an abort, and a query's result is pointed to its rows", async () => {
    const signal = AbortSignal.abort(new Error("enough"));
    await expect(decodeRowsAsync(slowly([{}]), fields, { ...o, signal })).rejects.toThrow("enough");
    expect(() => decodeRows({ rows: [] }, fields, o)).toThrow(/Pass its rows/);
    expect(() => decodeRows([], fields, { as: "f32" })).toThrow(/option's name/);
  });

  test.early("of parsed lists may have a cell to spare", () => {
    const valuesOf = (row, v) => decodeRows([row], { v }, o).v;
    expect(
      valuesOf(
        [
          ["1", "2"],
          ["3", "4"],
        ],
        numberList("i64"),
      ).values,
    ).toEqual(BigInt64Array.of(1n, 2n));
    expect(valuesOf([["1"], ["3"]], numberList("i64")).values).toEqual(BigInt64Array.of(1n));
    expect(
      valuesOf(
        [
          [
            [1, 2],
            [3, 4],
          ],
          [
            [5, 6],
            [7, 8],
          ],
        ],
        numberList("u8"),
      ).values,
    ).toEqual(Uint8Array.of(1, 2, 3, 4));
    expect(
      valuesOf(
        [
          [1, 2],
          [3, 4],
        ],
        "value",
      ),
    ).toEqual([[1, 2]]);
    expect(valuesOf([["a b"], ["c", "d"]], "value")).toEqual([["a b"]]);
    const blob = Buffer.of(7).toJSON();
    expect(decodeRows([[blob, blob]], { data: "u8" }, o).data.values).toEqual(Uint8Array.of(7));
  });

  test.early("that look just like a batch are refused, with both cures", () => {
    for (const row of [
      [[1], [2]],
      [
        [1, "a"],
        [2, "b"],
      ],
      Array(50).fill([1, 2]),
    ])
      fails(() => decodeRows([row], { v: "value" }, o), "BAD_INPUT", { message: /Flatten.*as an object/ });
  });
});
