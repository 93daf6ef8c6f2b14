// A record as a format. Expected bytes are written with a DataView.
import assert from "node:assert/strict";
import { deflateSync, inflateSync } from "node:zlib";
import Database from "libsql";
import { describe, expect, it } from "vitest";
import { counted, npy, parseFormat, sliced, transformed, zlib } from "../../src/entries/formats.js";
import { decodeCopy, encodeCopy } from "../../src/entries/postgres.js";
import { array, cstring, padding, record, text } from "../../src/entries/records.js";
import { readBatches, readColumn, readTable } from "../../src/entries/sqlite.js";
import {
  codec,
  createDecodeStream,
  decode,
  decodeColumn,
  decodeColumnAsync,
  decodeRows,
  encode,
  encodeColumn,
  shapeOf,
  toColumn,
} from "../../src/index.js";
import { eachBackend } from "../support/backends.js";
import { fails, fromHex, hex, randomBytes, sameBytes, seeded } from "../support/bytes.js";

const peak = record({ mz: "f64le", height: "f32be" }, { layout: "packed" });
const rich = record({ ok: "bool", xy: array("i16le", 2), gap: padding(1), name: text(3) }, { layout: "c" });

function peaksOf(count, first = 0) {
  const mz = Float64Array.from({ length: count }, (_, at) => 50.5 + first + at);
  const height = Float32Array.from(mz, (value) => -value / 4);
  const view = new DataView(new ArrayBuffer(12 * count));
  for (let at = 0; at < count; at++) {
    view.setFloat64(12 * at, mz[at], true);
    view.setFloat32(12 * at + 8, height[at]);
  }
  return { fields: { mz, height }, cell: Buffer.from(view.buffer) };
}

/** Rows of all sizes, with NULLs and empty ones. */
function rowsOf(count) {
  const random = seeded(count);
  return Array.from({ length: count }, (_, row) =>
    random() < 0.1 ? null : peaksOf(Math.floor(4000 * random() ** 12), row),
  );
}
const cellsIn = (rows) => rows.map((row) => row?.cell ?? null);
const sameRows = (column, rows) =>
  assert.deepStrictEqual(
    [...column],
    rows.map((row) => row?.fields ?? null),
  );

eachBackend("a record as a format", (o, test) => {
  const { fields, cell } = peaksOf(3);

  test("decodes and encodes, bare and inside each wrapper", () => {
    const reversed = {
      read: (bytes) => Uint8Array.from(bytes).reverse(),
      write: (bytes) => Uint8Array.from(bytes).reverse(),
    };
    for (const [format, stored, opened = (bytes) => bytes] of [
      [peak, cell],
      [counted(peak, "u16be"), Buffer.concat([fromHex("0003"), cell])],
      [transformed(peak, reversed), Buffer.from(cell).reverse()],
      [zlib(peak), deflateSync(cell), inflateSync],
    ]) {
      expect([decode(stored, format, { ...o, length: 3 }), shapeOf(stored, format)]).toEqual([fields, [3]]);
      sameBytes(opened(encode(fields, format, o)), opened(stored));
      fails(() => decode(stored, format, { ...o, length: 2 }), "BAD_LENGTH", { message: /3 records of 12 bytes/ });
      fails(() => encode(fields, format, { ...o, length: 2 }), "BAD_LENGTH");
    }
    const framed = Buffer.concat([fromHex("0102"), cell]);
    expect([decode(framed, sliced(peak, 2), o), decode(framed, peak, { ...o, offset: 2 })]).toEqual([fields, fields]);
    const asHex = codec(peak, { ...o, encoding: "hex" });
    expect([asHex.encode(fields), asHex.decode(hex(cell)), asHex.decode(null)]).toEqual([hex(cell), fields, null]);
  });

  test("gives a column from an array, an iterator, rows and COPY, and encodes one", async () => {
    const rows = rowsOf(120);
    const cells = cellsIn(rows);
    const column = decodeColumn(cells, peak, o);
    expect(column.offsets.at(-1)).toBe(column.values.mz.length);
    for (const other of [
      column,
      decodeColumn(cells.values(), peak, o),
      await decodeColumnAsync(cells, codec(peak, o)),
      decodeRows(
        cells.map((v) => ({ v })),
        { v: peak },
        o,
      ).v,
      decodeColumn(
        cells.map((bytes) => bytes && deflateSync(bytes)),
        zlib(peak),
        o,
      ),
      (await decodeCopy(encodeCopy({ v: column }, { v: peak }, o), { v: peak }, o)).v,
      toColumn(structuredClone(column)),
    ]) {
      sameRows(other, rows);
    }
    for (const encoded of [encodeColumn(column, peak, o), codec(peak, o).encodeColumn([...column])]) {
      expect(encoded.map((bytes) => bytes && hex(bytes))).toEqual(cells.map((bytes) => bytes && hex(bytes)));
    }
  });

  test("is read from SQLite in pages, with rows of one size too", () => {
    for (const rows of [rowsOf(300), Array.from({ length: 40 }, (_, row) => peaksOf(2, row))]) {
      const db = new Database(":memory:");
      db.exec("create table t (v)");
      for (const bytes of cellsIn(rows)) db.prepare("insert into t values (?)").run([bytes]);
      const seen = [];
      const watched = { prepare: (sql) => seen.push(sql) && db.prepare(sql) };
      sameRows(readTable(watched, { ...o, table: "t", fields: { v: peak } }).v, rows);
      expect(seen.some((sql) => sql.includes("key0"))).toBe(false);
      sameRows(readColumn(db, { ...o, table: "t", column: "v", format: peak }), rows);
      sameRows(
        [...readBatches(db, { ...o, table: "t", fields: { v: peak }, rows: 7 })].flatMap(({ v }) => [...v]),
        rows,
      );
    }
  });

  test("streams, however the bytes are cut", async () => {
    const { fields, cell } = peaksOf(40);
    for (const size of [1, 7, 12, 100]) {
      const chunks = Array.from({ length: Math.ceil(cell.length / size) }, (_, at) =>
        cell.subarray(at * size, (at + 1) * size),
      );
      const heights = [];
      for await (const { height } of ReadableStream.from(chunks).pipeThrough(createDecodeStream(peak, o)))
        heights.push(...height);
      expect(heights).toEqual([...fields.height]);
    }
  });

  test("cuts array, text and boolean fields by row, also after postMessage", () => {
    const cells = [
      fromHex("0100 01000200 00 610000"),
      null,
      fromHex("0000 03000400 00 626300 0100 05000600 00 000000"),
    ];
    const column = decodeColumn(cells, rich, o);
    for (const { ok, xy, name, ...others } of [column.at(2), toColumn(structuredClone(column)).at(-1)]) {
      expect([ok, xy.map((pair) => [...pair]), name, others]).toEqual([
        [false, true],
        [
          [3, 4],
          [5, 6],
        ],
        ["bc", ""],
        {},
      ]);
    }
    sameBytes(encodeColumn(column, rich, o)[2], cells[2]);
  });

  test("takes records of three bytes, and records that are wider than a window", () => {
    for (const size of [3, 200, 20_000]) {
      const format = record({ first: "u8", rest: array("u8", size - 1) }, { layout: "packed" });
      const cells = [2, 1, 9].map((count) => randomBytes(count * size, count));
      const { values } = decodeColumn(cells.values(), format, o);
      expect([...values.first]).toEqual([...Buffer.concat(cells).filter((_, at) => at % size === 0)]);
      sameBytes(values.rest.at(-1), cells[2].subarray(-size + 1));
    }
  });

  test.early("names the row of a part record, and the row, record and field of any other fault", () => {
    fails(() => decodeColumn([cell, new Uint8Array(6), new Uint8Array(6)], peak, o), "BAD_LENGTH", { row: 1 });
    const good = fromHex("0100 01000200 00 610000");
    const bad = Buffer.concat([good, fromHex("0200 01000200 00 610000")]);
    const message = /^row 2: record 1, field ok: A bool/;
    fails(() => decodeColumn([good, null, bad], rich, o), "OUT_OF_RANGE", { row: 2, index: 1, offset: 10, message });
    const rows = [null, { mz: [1, 2], height: [0, 1e300] }];
    fails(() => encodeColumn(rows, peak, o), "OUT_OF_RANGE", {
      row: 1,
      index: 1,
      message: /^row 1: record 1, field height/,
    });
    fails(() => codec(peak, o).decode(deflateSync(cell)), "BAD_INPUT", { suggestion: { format: zlib(peak).name } });
  });

  test.early("refuses the options of numbers, and a record whose size varies", () => {
    for (const option of [{ as: "f32" }, { scale: 2 }, { bias: 1 }, { stride: 12 }, { into: new Uint8Array(99) }]) {
      for (const format of [peak, zlib(peak)])
        expect(() => decode(cell, format, { ...o, ...option })).toThrow(TypeError);
    }
    expect(() => decodeColumn([], peak, { ...o, nullRows: "nan", length: 1 })).toThrow(TypeError);
    expect(() => encode(fields, peak, { ...o, into: new Uint8Array(99) })).toThrow(TypeError);
    const varying = record({ name: cstring() }, { layout: "packed" });
    for (const call of [
      () => decode(cell, varying, o),
      () => zlib(varying),
      () => npy(varying),
      () => decodeRows([], { v: varying }),
    ]) {
      expect(call).toThrow(/decodeRecords/);
    }
  });
});

describe("the text of a record", () => {
  it("reads back as the same record, whatever its names", () => {
    const odd = record({ 'a "b"\\': "u8", "pz.z": "i128be", é: "bool", Mixed: "u8" }, { pack: 2 });
    for (const format of [peak, rich, odd, zlib(counted(odd, "u8"))])
      expect(parseFormat(format.name).name).toBe(format.name);
    expect(Object.keys(parseFormat(odd.name).fields)).toEqual(Object.keys(odd.fields));
    expect(parseFormat("Record({n: I32LE, v: array(<f4, 128)}, {layout: C})").size).toBe(516);
  });

  it.each([
    ["record({a: u8, a: u8}, {layout: c})", /"a" comes twice/],
    ["record({a: zlib(u8)}, {layout: c})", /a field cannot be "zlib"/],
    ["record({a: u8})", /layout must be/],
    ["record({a: double}, {layout: c})", /Field a must be/],
    [`record({${"a".repeat(100_000)}: u8}, {layout: c})`, /longer than 100000/],
  ])("names its fault: %#", (given, message) => {
    expect(() => parseFormat(given)).toThrow(message);
  });
});
