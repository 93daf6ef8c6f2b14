import Database from "libsql";
import { expect } from "vitest";
import { npy } from "../../src/entries/formats.js";
import { readColumn } from "../../src/entries/sqlite.js";
import { codec, decodeColumn, decodeColumnAsync, encode, encodeColumn, shapeOf } from "../../src/index.js";
import { eachBackend } from "../support/backends.js";
import { fails, fromHex } from "../support/bytes.js";

eachBackend("a codec in a format's place", (o, test) => {
  const cell = fromHex("3fc00000 c0000000");
  const doubled = codec("f32be", { ...o, scale: 2 });

  test("brings its options, and takes more from the call", async () => {
    const db = new Database(":memory:");
    db.exec("create table t (v); insert into t values (x'3fc00000c0000000'), (null)");
    const more = { nullRows: "nan", length: 2 };
    const columns = [
      decodeColumn([cell, null], doubled, more),
      await decodeColumnAsync([cell, null], doubled, more),
      readColumn(db, { table: "t", column: "v", format: doubled, ...more }),
    ];
    for (const { values } of columns) expect(values).toEqual(Float64Array.of(3, -4, NaN, NaN));
    const into = new Float32Array(3);
    expect(decodeColumn([cell], doubled, { into }).values.buffer).toBe(into.buffer);
  });

  test("brings its guard, unless the call turns that off", () => {
    const text = Buffer.from("[1.5,-2,0.2]");
    fails(() => decodeColumn([text], doubled), "BAD_INPUT", { row: 0 });
    expect(decodeColumn([text], doubled, { guard: false }).values.length).toBe(3);
  });

  test("encodes to Buffers or text, as its own encodeColumn does", () => {
    expect(encodeColumn([[3, -4], null], doubled)).toEqual([Buffer.from(cell), null]);
    expect(encodeColumn([[300]], codec("u8", { ...o, encoding: "hex" }), { overflow: "clamp" })).toEqual(["ff"]);
  });

  test.early("refuses an option that is given in both places", () => {
    for (const call of [decodeColumn, encodeColumn])
      expect(() => call([], doubled, { scale: 2 })).toThrow(/scale is given both/);
    expect(() => encodeColumn([], doubled, { into: new Uint8Array(8) })).toThrow(TypeError);
  });

  test.early("lets shapeOf read a file of another type", () => {
    const file = encode([1, 2], npy("i16"), { backend: "js", shape: [2, 1] });
    expect(shapeOf(file, codec(npy("f32"), { ...o, as: "f32" }))).toEqual([2, 1]);
  });
});
