import { deflateSync } from "node:zlib";
import { expect } from "vitest";
import { npy, numberList, zlib } from "../../src/entries/formats.js";
import { decodeCopy, encodeCopy } from "../../src/entries/postgres.js";
import { record } from "../../src/entries/records.js";
import { codec, decode, decodeColumn, decodeColumnAsync, decodeRows, encode } from "../../src/index.js";
import { eachBackend } from "../support/backends.js";
import { blobError, fails } from "../support/bytes.js";

const doubles = (...values) => Buffer.from(Float64Array.from(values).buffer);
const long = (last) => doubles(...Array(5000).fill(1), last);
const rowsOf = (column) => column.map((row) => row && [...(row.x ?? row)]);

eachBackend("onBadRow", (o, test) => {
  const CALLS = {
    "an array": (cells, format, options) => decodeColumn(cells, format, options),
    "an iterator": (cells, format, options) => decodeColumnAsync(cells.values(), format, options),
    "a codec": (cells, format, options) => codec(format, options).decodeColumn(cells),
    rows: (cells, format, options) => decodeRows(cells.map((v) => [v]).values(), { v: codec(format, options) }).v,
    COPY: async (cells, format, options) =>
      (await decodeCopy(encodeCopy({ v: cells }, { v: "u8" }, o), { v: format }, options)).v,
  };
  const narrowed = record({ x: codec("f64le", { as: "f32" }) }, { layout: "c" });
  const CASES = [
    ["f64le", {}, Buffer.alloc(3), "BAD_LENGTH"],
    ["f64le", { guard: true }, Buffer.from("[1.5,2.5,3.5,40]"), "BAD_INPUT"],
    ["f64le", { as: "f32" }, doubles(3, 1e300), "OUT_OF_RANGE"],
    ["f64le", { as: "f32" }, long(1e300), "OUT_OF_RANGE"],
    [narrowed, {}, doubles(3, 1e300), "OUT_OF_RANGE"],
    [zlib("f64le", { limit: 99 }), {}, deflateSync(long(1)), "TOO_LARGE", deflateSync(doubles(1, 2))],
    [
      npy("f64"),
      { as: "f32" },
      encode([1e300], npy("f64"), { backend: "js" }),
      "OUT_OF_RANGE",
      encode([1, 2], npy("f64"), { backend: "js" }),
    ],
    [numberList("f32"), {}, Buffer.from("[1,null]"), "NULL_ELEMENT", Buffer.from("[1,2]")],
  ];

  for (const [kind, call] of Object.entries(CALLS)) {
    test.early(`makes each bad row of ${kind} NULL, and reports it once`, async () => {
      for (const [format, options, bad, code, good = doubles(1, 2)] of CASES) {
        const reports = [];
        const onBadRow = (error) => reports.push([error.row, error.code]);
        const column = await call([bad, good, null, bad, good, bad], format, { ...o, ...options, onBadRow });
        expect(rowsOf(column)).toEqual([null, [1, 2], null, null, [1, 2], null]);
        expect([...(column.values.x ?? column.values)]).toEqual([1, 2, 1, 2]);
        expect(reports).toEqual([0, 3, 5].map((row) => [row, code]));
      }
    });

    test(`ends a call on ${kind} with what it throws`, async () => {
      let calls = 0;
      const onBadRow = (error) => {
        calls++;
        throw error;
      };
      const cells = [doubles(1), doubles(1e300), doubles(1e300)];
      const run = async () => call(cells, "f64le", { ...o, as: "f32", onBadRow });
      await expect(run()).rejects.toMatchObject(blobError("OUT_OF_RANGE", { row: 1 }));
      expect(calls).toBe(1);
    });
  }

  test("fills a bad row with NaN in a matrix, also in into, and may itself decode", () => {
    const onBadRow = () => decodeColumn([doubles(7, 8)], "f64be", o);
    const into = new Float32Array(6);
    const cells = [doubles(1, 2), doubles(3, 1e300), doubles(5, 6)];
    const column = decodeColumn(cells, "f64le", { ...o, into, length: 2, nullRows: "nan", onBadRow });
    expect([[...into], column.at(1)]).toEqual([[1, 2, NaN, NaN, 5, 6], null]);
  });

  test("is ignored for one cell and in encoding, and does not hide a cut stream", async () => {
    const options = { ...o, onBadRow: () => expect.unreachable() };
    fails(() => decode(Buffer.alloc(3), "f64le", options), "BAD_LENGTH");
    fails(() => codec("f64le", { ...options, as: "f32" }).decode(doubles(1e300)), "OUT_OF_RANGE");
    fails(() => codec("u8", options).encodeColumn([[300]]), "OUT_OF_RANGE");
    const [stream] = encodeCopy({ v: [[1]] }, { v: "u8" }, options);
    await expect(decodeCopy(stream.subarray(0, -3), { v: "u8" }, options)).rejects.toMatchObject({
      code: "BAD_LENGTH",
    });
  });

  test.early("must be a function, and does not go with refusing NULL", () => {
    expect(() => codec("u8", { ...o, onBadRow: true })).toThrow(TypeError);
    expect(() => codec("u8", { ...o, onBadRow() {}, nullRows: "throw" })).toThrow(TypeError);
    expect(() => decodeColumn([], codec("u8", { nullRows: "throw" }), { ...o, onBadRow() {} })).toThrow(TypeError);
  });

  test.early("is not told of a batch with as many rows as there are fields, or fewer", () => {
    const good = doubles(1);
    const onBadRow = () => expect.unreachable();
    const [blobs, lists] = ["f64le", numberList("f64")].map((format) => codec(format, { onBadRow }));
    for (const [batch, fields] of [
      [
        [
          { id: 1, v: good },
          { id: 2, v: good },
        ],
        { id: "value", v: blobs },
      ],
      [
        [
          [1, good],
          [2, good],
        ],
        { id: "value", v: blobs },
      ],
      [
        [
          [1, good, "a"],
          [2, good, "b"],
        ],
        { id: "value", v: blobs },
      ],
      [
        [
          [1, "[1]"],
          [2, "[2]"],
        ],
        { id: "value", v: lists },
      ],
      [
        [
          [1, [1]],
          [2, [2]],
        ],
        { id: "value", v: lists },
      ],
      [[{ v: good }], { v: blobs }],
      [[[good]], { v: blobs }],
    ])
      for (const rows of [[batch], [batch].values()])
        fails(() => decodeRows(rows, fields, o), "BAD_INPUT", { row: 0, message: /Flatten/ });
  });

  test.early("is told of a bad list in a row array", () => {
    const told = [];
    const v = codec(numberList("f64"), { onBadRow: ({ row }) => told.push(row) });
    decodeRows([[["x", "1"]], [[[1, 2], [3]]]], { v }, o);
    expect(told).toEqual([0, 1]);
  });
});

eachBackend("the first fault of some rows", (o, test) => {
  const single = codec("f64le", { as: "f32" });
  const [good, huge, cut] = [doubles(1), doubles(1e300), Buffer.alloc(3)];

  test("is the same for an array and an iterator", () => {
    for (const [rows, code, place] of [
      [
        [
          [good, good],
          [good, cut],
          [cut, good],
        ],
        "BAD_LENGTH",
        /^row 1, field b/,
      ],
      [
        [
          [good, huge],
          [cut, good],
        ],
        "OUT_OF_RANGE",
        /^row 0, field b/,
      ],
      [[[huge, cut]], "OUT_OF_RANGE", /^row 0, field a/],
      [
        [
          [good, huge],
          [huge, good],
        ],
        "OUT_OF_RANGE",
        /^row 0, field b/,
      ],
      [[[good, huge], 7], "OUT_OF_RANGE", /^row 0, field b/],
      [[{ a: cut }, { b: good }], "BAD_LENGTH", /^row 0, field a/],
      [[{ a: cut }, { c: good }], "BAD_INPUT", /^No row has "b"/],
    ]) {
      for (const given of [rows, rows.values()])
        fails(() => decodeRows(given, { a: single, b: single }, o), code, { message: place });
    }
  });

  test("is that of the earliest row of a COPY stream", async () => {
    const stream = encodeCopy({ a: [huge, good], b: [[1], [2]] }, { a: "u8", b: "u8" }, o);
    const decoding = decodeCopy(stream, { a: single, b: "bool" }, o);
    await expect(decoding).rejects.toMatchObject({ code: "OUT_OF_RANGE", row: 0 });
  });

  test("names a batch that is given as a row, and ignores other surplus cells", () => {
    const list = numberList("f64");
    for (const [batch, fields] of [
      [[[[0, 0.5]], [[1, 1.5]]], { v: list }],
      [[{ v: good }, { v: good }], { v: "value" }],
      [
        [
          [1, good],
          [2, good],
          [3, null],
        ],
        { id: "value", v: "f64le" },
      ],
    ])
      fails(() => decodeRows([batch], fields, o), "BAD_INPUT", { row: 0, message: /Flatten/ });
    expect([
      ...decodeRows(
        [
          [
            [0, 0.5],
            [1, 1.5],
          ],
        ],
        { v: list },
        o,
      ).v.values,
    ]).toEqual([0, 0.5]);
    expect([...decodeRows([[good, [good], 7]], { v: single }, o).v.values]).toEqual([1]);
  });
});
