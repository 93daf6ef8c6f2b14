import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import Database from "libsql";
import { afterEach, describe, expect, it, vi } from "vitest";
import { compare } from "../../src/entries/compare.js";
import { npy, numberList, pgvector, postgresArray, sliced, zlib } from "../../src/entries/formats.js";
import { record } from "../../src/entries/records.js";
import { sqliteFile } from "../../src/entries/sqlite.js";
import { allocate, codec, decodeColumn, encode, toText } from "../../src/index.js";
import { blobError, fromHex, hex, randomBytes } from "../support/bytes.js";
import { kernelCalls } from "../support/count-kernel-calls.js";
import { FORMATS, referenceDecode } from "../support/reference.js";

/** With a clock that leaps at each reading, each turn is one call, and a race takes a few rounds. */
function hurry() {
  let time = 0;
  let readings = 0;
  vi.spyOn(performance, "now").mockImplementation(() => (time += ++readings <= 6 ? 0.001 : 3000));
  vi.stubGlobal("setTimeout", undefined);
}
afterEach(() => vi.restoreAllMocks() && vi.unstubAllGlobals());

function quickly(...args) {
  vi.restoreAllMocks();
  hurry();
  return compare(...args);
}

/** A rival is there only if it gave the right values. */
const rivals = async (...args) =>
  Object.keys((await quickly(...args)).times)
    .slice(3, -1)
    .join(" ");

const VALUES = [1, 0, 100, 127, 2, 3];
const hasArray = (format) => !/24|f16/.test(format) || (/^f16/.test(format) && "Float16Array" in globalThis);

describe("compare", () => {
  it("sets wasm against the fastest other way, as plain data, and lets the event loop turn", async () => {
    const cells = Array.from({ length: 50 }, (_, row) => encode(new Float64Array(200).fill(row), "f64be"));
    const before = kernelCalls.count;
    let ticks = 0;
    const timer = setInterval(() => ticks++, 1);
    const result = await compare("decodeColumn", [...cells, null], "f64be", { against: { idle() {} } });
    clearInterval(timer);
    const { times } = result;
    expect(Object.keys(times)).toEqual(["wasm", "js", "auto", "loop", "builtIn", "idle", "copy"]);
    expect(JSON.parse(JSON.stringify(result))).toEqual({
      ...{
        call: "decodeColumn",
        format: "f64be",
        rows: 51,
        values: 10_000,
        bytes: 80_000,
        times,
        spread: Object.fromEntries(Object.keys(times).map((name) => [name, expect.any(Number)])),
        autoPicks: "built-in",
      },
      verdict: { faster: result.verdict.faster, ratio: times.js / times.wasm },
      overall: { against: "idle", faster: "idle", ratio: times.idle / times.wasm },
      runtime: `Node ${process.versions.node}`,
    });
    expect([ticks > 2, kernelCalls.count > before]).toEqual([true, true]);
  });

  it.each(FORMATS)("has a loop for %s, and the runtime's own code where it has any", async (format) => {
    const expected = hasArray(format) ? "loop builtIn" : "loop";
    const bytes = randomBytes(48 * 4);
    expect(await rivals("decode", bytes, format)).toBe(expected);
    const cell = encode(VALUES, format);
    for (const as of ["f32", "f64"]) {
      expect(await rivals("decodeColumn", [cell, null, cell], format, { as })).toMatch(/^loop/);
      expect(await rivals("decode", cell, format, { as, scale: 0.1, bias: 3 })).toBe("loop");
    }
    if (/f16/.test(format)) return;
    const numbers = referenceDecode(cell, format);
    expect(await rivals("encode", numbers, format)).toBe(expected);
    for (const values of [VALUES, Float32Array.from(VALUES), Float64Array.from(VALUES)]) {
      expect(await rivals("encodeColumn", [values, null, values], format)).toMatch(/^loop/);
      expect(await rivals("encode", values, format, { scale: 2, bias: -1 })).toBe("loop");
    }
    if (!/f|64/.test(format))
      expect(await rivals("encode", [-1e30, 2.5, 1e30], format, { scale: 1, overflow: "clamp" })).toBe("loop");
  });

  it("has rivals for headers, strides and text, and none where a few lines would not do", async () => {
    const cell = encode(VALUES, "f32be");
    for (const format of [npy("f32be"), pgvector("f32")])
      expect(await rivals("decode", encode(VALUES, format), format)).toBe("loop builtIn");
    expect(await rivals("decode", encode(VALUES, postgresArray("f64")), postgresArray("f64"))).toBe("loop");
    expect(await rivals("decode", cell, sliced("f32be", 4, -4))).toBe("loop builtIn");
    expect(await rivals("decode", cell, "f32be", { offset: 4, stride: 8 })).toBe("loop");
    expect(await rivals("decode", encode(Array(600).fill(7), "i16le"), "i16le", { as: "f32" })).toBe("loop builtIn");
    expect(await rivals("decode", toText(cell, "base64"), codec("f32be", { encoding: "base64" }))).toBe("builtIn");
    expect(await rivals("decodeColumn", ["[1,2]", "[3]"], numberList("f32"))).toBe("builtIn");
    expect(await rivals("encodeColumn", decodeColumn([cell, null], "f32be"), codec("f32be"))).toBe("loop builtIn");
    expect(await rivals("decode", "{1,2}", numberList("f32"))).toBe("");
    expect(await rivals("decode", "01 02", "u8", { encoding: "hex" })).toBe("");
    expect(await rivals("decode", encode(VALUES, zlib("u8")), zlib("u8"))).toBe("");
  });

  it("counts the records, values and bytes of each call", async () => {
    const point = record({ x: "u8", y: "f32be" }, { layout: "packed" });
    for (const [args, expected] of [
      [["decode", new Uint8Array(9), "i24le"], { format: "i24le", rows: 1, values: 3, bytes: 12 }],
      [["decodeColumn", [new Uint8Array(10), null], point], { format: point.name, rows: 2, values: 2, bytes: 10 }],
      [["encode", { x: [1], y: [NaN] }, point], { values: 1, bytes: 5 }],
      [["encode", Float64Array.of(1, NaN), codec("f32le", { encoding: "hex" })], { values: 2, bytes: 16 }],
      [["encodeColumn", [[1], null, [2, 3]], numberList("i16")], { rows: 3, values: 3, bytes: 6, autoPicks: "js" }],
      [["swapBytes", [new Uint8Array(6), new ArrayBuffer(3)], 3], { format: "3", rows: 2, values: 3, bytes: 9 }],
      [["swapBytes", new Float64Array(2)], { format: "8", values: 2, autoPicks: "built-in" }],
      [["decode", new Uint8Array(0), "f64le"], { values: 0, bytes: 0 }],
    ])
      expect(await quickly(...args)).toMatchObject(expected);
  });

  it.each([2, 3, 4, 8, 16])("swaps a copy of groups of %i bytes", async (width) => {
    const batch = [randomBytes(96), allocate(48_000).fill(7, 5, 9), allocate(48_000).subarray(3, 51)];
    const before = batch.map(hex);
    expect(await rivals("swapBytes", batch, width)).toBe([3, 16].includes(width) ? "loop" : "loop builtIn");
    expect(batch.map(hex)).toEqual(before);
  });

  it("takes an iterator, also one that reuses its buffer", async () => {
    const cell = new Uint8Array(8);
    function* cells() {
      yield cell.fill(0xff).fill(0, 1);
      cell.fill(0xff);
    }
    // Only the bytes that it leaves behind are a number that float64 cannot hold.
    expect(await quickly("decodeColumn", cells(), "u64le", { as: "f64" })).toMatchObject({ rows: 1, values: 1 });
  });

  it("times a column with a bad row that onBadRow takes, without rivals", async () => {
    hurry();
    const { times, values } = await compare("decodeColumn", [new Uint8Array(8), Uint8Array.of(1)], "f64be", {
      onBadRow() {},
    });
    expect([Object.keys(times), values]).toEqual([["wasm", "js", "auto", "copy"], 1]);
  });

  it("times the load of a column from a file and from a connection, without rivals of ours", async () => {
    const folder = mkdtempSync(join(tmpdir(), "compare-"));
    const db = new Database(join(folder, "a.db"));
    db.exec("create table t (v); insert into t values (x'000001000002'), (null), (x'000003')");
    const file = sqliteFile(readFileSync(join(folder, "a.db")));
    const options = { table: "t", column: "v", format: "i24be" };
    for (const source of [file, db]) {
      const before = kernelCalls.count;
      const result = await quickly("readColumn", source, { ...options, against: { mine() {} } });
      expect(result).toMatchObject({ call: "readColumn", format: "i24be", rows: 3, values: 3, bytes: 12 });
      expect(Object.keys(result.times)).toEqual(["wasm", "js", "auto", "mine", "copy"]);
      expect(kernelCalls.count).toBeGreaterThan(before);
      const format = record({ x: "u8", y: "u16be" }, { layout: "packed" });
      expect(await quickly("readColumn", source, { ...options, format })).toMatchObject({ values: 3, bytes: 9 });
      for (const [wrong, message] of [
        [{ backend: "js" }, /no backend/],
        [{ format: codec("u8", { backend: "js" }) }, /no backend/],
        [{ into: new Int32Array(3) }, /no into/],
        [{ column: "w" }, /"w"/],
      ])
        await expect(compare("readColumn", source, { ...options, ...wrong })).rejects.toThrow(message);
      await expect(compare("readColumn", source, { ...options, format: "u16le" })).rejects.toMatchObject(
        blobError("BAD_LENGTH", { row: 2 }),
      );
    }
    db.close();
    rmSync(folder, { recursive: true });
  });

  it("gives the call's own error for bad data, and refuses what it cannot time", async () => {
    const cell = fromHex("0102");
    await expect(compare("decodeColumn", [cell, fromHex("00")], "u16le")).rejects.toMatchObject(
      blobError("BAD_LENGTH", { row: 1 }),
    );
    await expect(compare("swapBytes", [cell, "text"], 2)).rejects.toMatchObject(blobError("BAD_INPUT", { row: 1 }));
    await expect(compare("encode", [300], "u8")).rejects.toMatchObject(blobError("OUT_OF_RANGE"));
    for (const [args, message] of [
      [["readTable", cell, "u8"], /call must be one of/],
      [["decode", cell, "u8", { backend: "js" }], /no backend/],
      [["decode", cell, codec("u8", { backend: "js" })], /no backend/],
      [["decode", cell, "u8", { into: new Uint8Array(2) }], /no into/],
      [["decode", cell, "u8", { lenght: 2 }], /lenght/],
      [["decodeColumn", cell, "u8"], /rows must be/],
      [["decode", cell, "u8", { against: { loop() {} } }], /none of wasm/],
      [["decode", cell, "u8", { against: { mine: 1 } }], /a function/],
      [["decode", cell, "u8", { against: { async mine() {} } }], /promise/],
      [["decode", cell, "u8", { against: () => {} }], /object of functions/],
    ])
      await expect(compare(...args)).rejects.toMatchObject({
        name: "TypeError",
        message: expect.stringMatching(message),
      });
  });
});
