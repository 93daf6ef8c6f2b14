// Fields that are codecs. test/fuzz/structs.ts sets generated ones against those codecs alone.
import { deflateSync } from "node:zlib";
import { expect, it } from "vitest";
import { counted, npy, sliced, zlib } from "../../src/entries/formats.js";
import { hexdump } from "../../src/entries/inspect.js";
import { decodeCopy, encodeCopy } from "../../src/entries/postgres.js";
import { array, cstring, decodeRecords, encodeRecords, record } from "../../src/entries/records.js";
import { codec, createDecodeStream, decode, decodeColumn, decodeRows, encode, encodeColumn } from "../../src/index.js";
import { eachBackend } from "../support/backends.js";
import { blobError, fails, fromHex, hex } from "../support/bytes.js";

const packed = (fields) => record(fields, { layout: "packed" });
const FRAME = packed({ volts: codec("i16be", { scale: 0.5, bias: 1 }), xy: array(codec("u8", { as: "f32" }), 2) });
const BYTES = fromHex("fffc 0203 0001 0405");
const plain = ({ volts, xy }) => [volts, xy.values];
const VALUES = [Float64Array.of(-1, 1.5), Float32Array.of(2, 3, 4, 5)];

eachBackend("a field that is a codec", (o, test) => {
  test("is scaled in wrappers, tables, streams and COPY, in both directions", async () => {
    const fields = decode(BYTES, FRAME, o);
    expect(plain(fields)).toEqual(VALUES);
    for (const given of [
      fields,
      {
        volts: [-1, 1.5],
        xy: [
          [2, 3],
          [4, 5],
        ],
      },
    ])
      expect(encodeColumn([given, null, given], FRAME, o)).toEqual([Buffer.from(BYTES), null, Buffer.from(BYTES)]);
    for (const format of [zlib(FRAME), counted(FRAME, "u8"), npy(FRAME)])
      expect(plain(decode(encode(fields, format, o), format, o))).toEqual(VALUES);
    expect(Buffer.from(encode(fields, npy(FRAME), o)).toString()).toContain("[('volts', '>i2'), ('xy', '|u1', (2,))]");
    expect(plain(decodeRows([{ v: BYTES }], { v: FRAME }, o).v.values)).toEqual(VALUES);
    const copied = await decodeCopy(encodeCopy({ v: [fields] }, { v: FRAME }, o), { v: FRAME }, o);
    expect(plain(copied.v.values)).toEqual(VALUES);
    const { value } = await ReadableStream.from([BYTES]).pipeThrough(createDecodeStream(FRAME, o)).getReader().read();
    expect(plain(value)).toEqual(VALUES);
    expect(hexdump(BYTES, { record: FRAME })).toMatch(/^00000004 {2}00 01 .*\[1\]\.volts$/m);
  });

  test("has its own overflow, and else the call's", () => {
    const [clamped, strict, open] = ["clamp", "throw", undefined].map((overflow) =>
      packed({ n: "u8", v: codec("i8", { scale: 0.5, overflow }) }),
    );
    const fields = { n: [1, 2], v: Float32Array.of(1, 99) };
    expect([encode(fields, clamped, o), encode(fields, open, { ...o, overflow: "clamp" })].map(hex)).toEqual(
      Array(2).fill("0102027f"),
    );
    for (const call of [() => encode(fields, open, o), () => encode(fields, strict, { ...o, overflow: "clamp" })])
      fails(call, "OUT_OF_RANGE", { index: 1, message: /^record 1, field v: .*once scaled/ });
  });

  test("names the row, the record and the byte of a value that it cannot convert", async () => {
    const time = codec("u64be", { as: "f64" });
    const frame = packed({ n: "u8", t: time });
    const cell = new Uint8Array(9 * 3000);
    cell.fill(255, 9 * 2500 + 1, 9 * 2501);
    const fault = { index: 2500, offset: 9 * 2500 + 1, message: /record 2500, field t: .*18446744073709551615/ };
    fails(() => decode(cell, frame, o), "OUT_OF_RANGE", fault);
    fails(() => decodeColumn([new Uint8Array(90), null, cell], frame, o), "OUT_OF_RANGE", { ...fault, row: 2 });
    const rows = Array.from({ length: 1000 }, (_, row) => cell.subarray(27 * row, 27 * row + 27));
    fails(() => decodeColumn(rows, frame, o), "OUT_OF_RANGE", { row: 833, index: 1, offset: 10 });
    const read = ReadableStream.from(rows).pipeThrough(createDecodeStream(frame, o)).pipeTo(new WritableStream());
    await expect(read).rejects.toMatchObject(blobError("OUT_OF_RANGE", { index: 2500, offset: fault.offset }));
    fails(() => decodeRecords(cell, frame, o), "OUT_OF_RANGE", { row: 2500 });
    fails(() => decodeRecords(cell, packed({ name: cstring(), t: time }), o), "OUT_OF_RANGE", { row: 2500 });
  });

  test("works beside a field that varies in length", () => {
    const entry = packed({ name: cstring(), level: codec("u8", { scale: 0.5 }) });
    const bytes = encodeRecords({ name: ["a", ""], level: Float64Array.of(1.5, 2) }, entry, o);
    expect([hex(bytes), decodeRecords(bytes, entry, o).level]).toEqual(["6100030004", Float64Array.of(1.5, 2)]);
  });

  test.early("never gets a suggested format, which would drop its scale", () => {
    const other = encode({ a: [1] }, npy(packed({ a: "u8" })), o);
    for (const call of [
      () => codec(FRAME, o).decode(deflateSync(BYTES)),
      () => decode(other, npy(FRAME), o),
      () => decode(BYTES, sliced(FRAME, 0), { ...o, offset: 4 }),
    ])
      expect(call).toThrow(expect.toSatisfy((error) => error instanceof Error && !("suggestion" in error)));
  });
});

it("a field refuses a codec with an option that cannot apply, or of another format", () => {
  for (const options of [{ length: 1 }, { stride: 4 }, { offset: 1 }, { encoding: "hex" }, { nullRows: "throw" }]) {
    const message = RegExp(`option ${Object.keys(options)}`);
    expect(() => packed({ a: codec("u8", options) })).toThrow(message);
    expect(() => array(codec("u8", options), 2)).toThrow(message);
  }
  for (const format of [zlib("u8"), FRAME])
    expect(() => packed({ a: codec(format) })).toThrow(/codec of a number format/);
  expect(packed({ a: codec("u8", { backend: "js", guard: false }) }).name).toBe(packed({ a: "u8" }).name);
});
