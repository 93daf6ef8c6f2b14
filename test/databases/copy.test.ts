import assert from "node:assert/strict";
import { Readable } from "node:stream";
import { expect } from "vitest";
import { postgresArray } from "../../src/entries/formats.js";
import { decodeCopy, encodeCopy } from "../../src/entries/postgres.js";
import { BlobError, codec } from "../../src/index.js";
import { eachBackend } from "../support/backends.js";
import { blobError, fails, fromHex, hex, randomBytes, sameBytes } from "../support/bytes.js";
import { mutations, wrongLengths } from "../support/damage.js";

const FIELDS = { id: "i16be", skipped: null, name: "text", samples: postgresArray("f32") };
const HEADER = "5047434f50590aff0d0a00 00000000 00000000";
const ROWS = `0004 00000002 0007 ffffffff 00000003 c3a961 0000001c 00000001 00000000 000002bc 00000001 00000001 00000004 3f000000
  0004 00000002 fffe ffffffff 00000000 ffffffff
  0004 ffffffff ffffffff ffffffff 0000000c 00000000 00000000 000002bc`;
const STREAM = fromHex(`${HEADER} ${ROWS} ffff`);
const TABLE = { id: [[7], [-2], null], name: ["éa", "", null], samples: [[0.5], null, []] };

const plain = (columns) =>
  Object.fromEntries(
    Object.entries(columns).map(([name, rows]) => [name, Array.from(rows, (row) => (row?.buffer ? [...row] : row))]),
  );

/** Chunks of one size, all in one buffer that is then reused. */
async function* inChunks(bytes, size) {
  const buffer = new Uint8Array(size);
  for (let at = 0; at < bytes.length; at += size) {
    const part = bytes.subarray(at, at + size);
    buffer.fill(0xee).set(part);
    yield buffer.subarray(0, part.length);
    yield new Uint8Array(0);
  }
}

eachBackend("decodeCopy", (o, test) => {
  test("gives the same columns however the stream is cut", async () => {
    const sizes = Array.from(STREAM, (_, size) => inChunks(STREAM, size + 1));
    for (const source of [STREAM, STREAM.buffer, [STREAM], new Blob([STREAM]), Readable.from([STREAM]), ...sizes]) {
      expect(plain(await decodeCopy(source, FIELDS, o))).toEqual(TABLE);
    }
  });

  test("skips an extension, the low flags and unwanted fields, and reports progress", async () => {
    const stream = fromHex(`5047434f50590aff0d0a00 0000ffff 00000003 aabbcc ${ROWS} ffff`);
    const reports = [];
    const options = { ...o, as: "f64", onProgress: (progress) => reports.push(progress) };
    const columns = await decodeCopy(inChunks(stream, 2), { ...FIELDS, name: null, samples: null }, options);
    expect([Object.keys(columns), columns.id.values]).toEqual([["id"], Float64Array.of(7, -2)]);
    expect(reports.at(-1)).toEqual({ rows: 3, bytes: stream.length });
  });

  test.early("takes a cut or overlong stream as an error, never as a shorter column", async () => {
    for (const bytes of wrongLengths(STREAM))
      await assert.rejects(decodeCopy(bytes, FIELDS, o), blobError("BAD_LENGTH"));
  });

  test("gives columns or a BlobError for any damage", async () => {
    for (const bytes of mutations(STREAM)) {
      const result = await decodeCopy(inChunks(bytes, 50), FIELDS, o).catch((error) => error);
      assert(result instanceof BlobError || result.id.length === result.name.length, result);
    }
  });

  test.early("reads its source to the end after any mistake in the call", async () => {
    for (const options of [{ signal: new AbortController() }, { as: "int" }]) {
      const source = Readable.from([STREAM, STREAM]);
      await assert.rejects(decodeCopy(source, FIELDS, { ...o, ...options }), TypeError);
      expect(source.readableEnded).toBe(true);
    }
  });

  test.early("says what is wrong, and where", async () => {
    for (const [source, fields, code, more] of [
      [Buffer.from("1\t{1,2}\n"), FIELDS, "BAD_HEADER", { message: /FORMAT binary/ }],
      [fromHex("5047434f50590aff0d0a00 00010000 00000000 ffff"), FIELDS, "BAD_HEADER", { message: /flags/ }],
      [STREAM, { id: "i16be" }, "BAD_HEADER", { message: /4 fields, but 1/ }],
      [STREAM, { ...FIELDS, id: "i32be" }, "BAD_LENGTH", { row: 0, message: /field id/ }],
      [STREAM, { ...FIELDS, id: "text" }, "BAD_TEXT", { row: 0, message: /field id.*NUL/ }],
      [["PGCOPY"], FIELDS, "BAD_INPUT", { message: /encoding/ }],
    ]) {
      await assert.rejects(decodeCopy(source, fields, o), blobError(code, more));
    }
    await assert.rejects(decodeCopy(STREAM, { b: "u8", 1: "u8" }, o), /whole number/);
    await assert.rejects(decodeCopy(STREAM, FIELDS, { ...o, into: new Uint8Array(9) }), TypeError);
    await assert.rejects(decodeCopy(STREAM, FIELDS, { ...o, scale: 2 }), /every numeric field/);
    await assert.rejects(decodeCopy(STREAM, FIELDS, { ...o, encoding: "hex" }), /encoding/);
    await assert.rejects(decodeCopy("text", FIELDS, o), TypeError);
  });
});

eachBackend("the options of COPY", (o, test) => {
  const stream = (columns, fields) => encodeCopy(columns, fields, o);

  test("never round an id among several numeric fields", async () => {
    for (const [format, id] of [
      ["i32be", 16777217],
      ["i64be", 16777217n],
      ["i64be", 2n ** 60n + 1n],
    ]) {
      const fields = { id: format, v: "f64be" };
      const copy = stream({ id: [null, 16777216, id], v: [[0.1], [0.1], [0.1]] }, fields);
      await expect(decodeCopy(copy, fields, { ...o, as: "f32" })).rejects.toMatchObject({
        code: "OUT_OF_RANGE",
        row: 2,
        message: expect.stringMatching(/^row 2, field id: .*codec/),
      });
      const own = await decodeCopy(copy, { id: format, v: codec("f64be", { as: "f32" }) }, o);
      expect([own.id.at(2)[0], own.v.values[0]]).toEqual([id, Math.fround(0.1)]);
    }
  });

  test("still convert arrays of integers, and a stream's only numeric field", async () => {
    const copy = stream({ id: [16777217], v: [[16777217, 1]] }, { id: "i32be", v: "i32le" });
    const { id } = await decodeCopy(copy, { id: "i32be", v: null }, { ...o, as: "f32" });
    const { v } = await decodeCopy(copy, { id: codec("i32be"), v: "i32le" }, { ...o, as: "f32" });
    expect([...id.values, ...v.values]).toEqual([16777216, 16777216, 1]);
  });

  test("never clamp an id among several numeric fields", async () => {
    const fields = { id: "i32be", pcm: "i16le" };
    const clamping = { ...o, overflow: "clamp" };
    for (const id of [[3e9], [[3e9]], Float64Array.of(3e9)]) {
      fails(() => encodeCopy({ id, pcm: [[1, 2]] }, fields, clamping), "OUT_OF_RANGE", { row: 0, message: /codec/ });
    }
    const { pcm } = await decodeCopy(encodeCopy({ id: [1], pcm: [[1e6, 2]] }, fields, clamping), fields, o);
    expect([...pcm.values]).toEqual([32767, 2]);
  });

  test("may store bytes as latin1 text", async () => {
    const fields = { a: codec("u8", { encoding: "latin1" }) };
    expect([...(await decodeCopy(stream({ a: [[200, 1, 255]] }, fields), fields, o)).a.values]).toEqual([200, 1, 255]);
  });

  test("may be a codec's, with scale, text and checks of its own", async () => {
    const fields = {
      id: codec("i32be", { length: 1, nullRows: "throw" }),
      pcm: codec("i16be", { scale: 0.5, overflow: "clamp", encoding: "hex" }),
    };
    const copy = stream({ id: [7], pcm: [[1, 1e9]] }, fields);
    expect((await decodeCopy(copy, { id: null, pcm: "text" }, o)).pcm).toEqual(["00027fff"]);
    expect([...(await decodeCopy(copy, fields, o)).pcm.values]).toEqual([1, 16383.5]);
    for (const [id, code] of [
      [7, "BAD_LENGTH"],
      [null, "NULL_ELEMENT"],
    ]) {
      const wide = stream({ id: [id], pcm: [[1]] }, { ...fields, id: "i64be" });
      await expect(decodeCopy(wide, fields, o)).rejects.toMatchObject({ code, row: 0 });
    }
  });
});

eachBackend("encodeCopy", (o, test) => {
  test("writes arrays of rows, single numbers and Columns alike", async () => {
    for (const columns of [TABLE, { ...TABLE, id: [7, -2n, undefined] }, await decodeCopy(STREAM, FIELDS, o)]) {
      expect(hex(Buffer.concat(encodeCopy(columns, FIELDS, o)))).toBe(hex(STREAM));
    }
    expect(hex(encodeCopy({ id: [] }, { id: "u8" }, o)[0])).toBe(hex(fromHex(`${HEADER} ffff`)));
  });

  test("writes rows of any size across chunks", async () => {
    const rows = [0, 65_530, 5, 65_536, 65_537, 200_000, ...Array(3000).fill(37)].map((size, seed) =>
      randomBytes(size, seed),
    );
    const fields = { id: "u16be", cell: "u8" };
    const { id, cell } = await decodeCopy(
      encodeCopy({ id: Int32Array.from(rows.keys()), cell: rows }, fields, o),
      fields,
      o,
    );
    expect([...id.values]).toEqual([...rows.keys()]);
    sameBytes(cell.values, Buffer.concat(rows));
  });

  test("refuses what the server would, before any chunk is given", () => {
    fails(() => encodeCopy({ ...TABLE, name: ["a"] }, FIELDS, o), "BAD_LENGTH", {
      message: /name has 1 rows.*id has 3/,
    });
    fails(() => encodeCopy({ ...TABLE, id: [1, 2, 2 ** 15] }, FIELDS, o), "OUT_OF_RANGE", {
      row: 2,
      message: /field id/,
    });
    for (const bad of ["a\0", "\ud800"])
      fails(() => encodeCopy({ ...TABLE, name: ["", bad, ""] }, FIELDS, o), "BAD_TEXT", { row: 1 });
    fails(() => encodeCopy({ ...TABLE, name: [1, 2, 3] }, FIELDS, o), "BAD_INPUT");
    expect(() => encodeCopy({ id: [] }, FIELDS, o)).toThrow(/columns\.name/);
  });
});

eachBackend("a scalar in COPY", (o, test) => {
  const cellOf = (digits) => encodeCopy({ v: [fromHex(digits)] }, { v: "u8" }, { backend: "js" });

  test.early("refuses a cell that its type cannot have, whatever the call's options", async () => {
    const options = { ...o, onBadRow() {}, scale: 2 };
    for (const [v, digits, code] of [
      ...["bool", "int2", "int4", "int8", "float4", "float8", "uuid", "timestamptz"].map((v) => [
        v,
        "010203",
        "BAD_LENGTH",
      ]),
      ["bool", "02", "OUT_OF_RANGE"],
      ["jsonb", "", "BAD_LENGTH"],
      ["jsonb", "7b7d", "BAD_HEADER"],
      ["jsonb", "01ff", "BAD_TEXT"],
      ["jsonb", "01000041", "BAD_TEXT"],
      ["text", "00000041", "BAD_TEXT"],
      ["text", "41ff", "BAD_TEXT"],
      ["timestamptz", "7ffffffffffffffe", "OUT_OF_RANGE"],
    ])
      await assert.rejects(decodeCopy(cellOf(digits), { v }, options), blobError(code, { row: 0 }));
  });

  test.early("refuses a value that its type cannot hold", () => {
    for (const [code, cases] of Object.entries({
      OUT_OF_RANGE: {
        int2: [32_768, -32_769, 0.5, NaN],
        int4: [2 ** 31, 2n ** 31n],
        int8: [2 ** 53, 2n ** 63n],
        float4: [1e39],
        timestamptz: [new Date(NaN), new Date(-8e15)],
      },
      BAD_INPUT: { bool: [1], int4: ["1"], float8: [1n], uuid: [1], jsonb: [{}], timestamptz: ["2024-01-01", 0] },
      BAD_TEXT: {
        uuid: ["0a1b2c3d4e5f60718293a4b5c6d7e8f9", "0a1b2c3d-4e5f-6071-8293-a4b5c6d7e8f9\n"],
        jsonb: ['"\0"'],
      },
    })) {
      for (const [v, values] of Object.entries(cases))
        for (const value of values) fails(() => encodeCopy({ v: [null, value] }, { v }, o), code, { row: 1 });
    }
  });
});
