// Wrong calls and bad cells, each with the words that let the caller mend it.
import { deflateSync } from "node:zlib";
import { describe, expect, it } from "vitest";
import { counted, npy, numberList, postgresArray, transformed, zlib } from "../../src/entries/formats.js";
import { record } from "../../src/entries/records.js";
import {
  BlobError,
  codec,
  createDecodeStream,
  decode,
  decodeColumn,
  decodeRows,
  encode,
  swapBytes,
  toColumn,
} from "../../src/index.js";
import { eachBackend } from "../support/backends.js";
import { fails, fromHex, sameValues } from "../support/bytes.js";
import { referenceDecode } from "../support/reference.js";

const same = (bytes) => bytes;
const throwing = (error) => () => {
  throw error;
};

describe("a wrong call", () => {
  it.each([
    [() => encode([1], npy("u8"), { shape: 1 }), TypeError, /shape must be an array of dimensions/],
    [() => encode([1], numberList("u8"), { shape: [] }), RangeError, /at least one dimension/],
    [() => encode([1], "u8", { shape: [1, 1] }), RangeError, /one dimension for u8/],
    [() => zlib("u8", null), TypeError, /zlib's options must be an object/],
    [() => transformed("u8"), TypeError, /read must be a function/],
    [() => transformed("u8", { read: same, write: 1 }), TypeError, /write must be a function/],
    [() => transformed("u8", { read: same, wirte: same }), Error, /"read", "write".*wirte/],
    [() => swapBytes(new ArrayBuffer(8)), TypeError, /width must be given/],
    [() => decodeColumn([], "u8").map(), TypeError, /map's argument must be a function/],
    [() => createDecodeStream("f32le", { guard: 1 }), TypeError, /guard must be one of/],
    [() => toColumn(null), TypeError, /The parts must be/],
    [() => decodeRows([], ["u8"]), TypeError, /fields must be an object/],
    [() => decodeColumn(Promise.resolve([]), "u8"), TypeError, /Await it first/],
    [() => decodeColumn((async function* () {})(), "u8"), TypeError, /name ends in Async/],
  ])("is named: %#", (call, Type, message) => {
    expect(call).toThrow(Type);
    expect(call).toThrow(message);
  });

  it("to toColumn names the field or the count that is wrong", () => {
    const offsets = Int32Array.of(0, 1);
    const withNull = decodeColumn([null], "u8");
    for (const a of [7, withNull])
      fails(() => toColumn({ values: { a }, offsets }), "BAD_INPUT", { message: /values\.a must/ });
    fails(() => toColumn({ values: { a: ["x", "y"] }, offsets }), "BAD_LENGTH", { message: /to the 2 records/ });
  });

  it("to decodeRows says so when the rows have no names", () => {
    fails(() => decodeRows([{}], { v: "u8" }), "BAD_INPUT", { message: /No row has "v"\. The rows have no names/ });
  });
});

eachBackend("a bad cell", (o, test) => {
  test.early("keeps the code of a BlobError from the caller's function, and the words of anything else", () => {
    const read = (error) => () => decode(Uint8Array.of(1), transformed("u8", { read: throwing(error) }), o);
    fails(read(new BlobError("BAD_HEADER", "no magic")), "BAD_HEADER", { message: /read failed: no magic/ });
    fails(read("no magic"), "BAD_INPUT", { message: /read failed: no magic/, cause: "no magic" });
  });

  test.early("of counted records is measured in records", () => {
    const format = counted(record({ a: "u16le" }, { layout: "c" }), "u8");
    fails(() => decode(fromHex("02 0100"), format, o), "BAD_LENGTH", { message: /2 records/ });
  });

  test.early("that is no list says what it holds", () => {
    for (const [text, message] of [
      ["[1, 2\x01]", /bytes that are not text/],
      ["[1, 12:30]", /A range, a time/],
      ["1, [2]", /found a bracket/],
    ]) {
      fails(() => decode(text, numberList("f64"), o), "BAD_TEXT", { message });
    }
  });

  test.early("that may start with a count says so, where that could be chance", () => {
    const values = Buffer.from(Float64Array.of(1.5, -2, 3).buffer);
    fails(() => decode(Buffer.concat([fromHex("0300"), values]), "f64le", o), "BAD_LENGTH", {
      message: /If that is no chance, use counted\("f64le", "u16le"\)/,
    });
  });

  test.early("that is a SQL Server vector of halves gets that format", () => {
    const cell = fromHex("a901 0200 01 000000 003e 00c0");
    fails(() => codec("f32le", o).decode(cell), "BAD_INPUT", { suggestion: { format: 'sliced("f16le", 8)' } });
  });

  test.early("in a stream gets no suggestion where what the stream holds is in doubt", () => {
    const floats = Buffer.from(Float32Array.of(1.5, -2, 3).buffer);
    const hasNoAdvice = (error) => /zlib or gzip stream/.test(error.message) && !error.suggestion;
    for (const [why, cell] of Object.entries({
      "too many layers": Array(8)
        .fill(deflateSync)
        .reduce((inner, wrap) => wrap(inner), floats),
      "pgvector's count": deflateSync(Buffer.concat([fromHex("0003 0000"), floats])),
      "a cut Postgres array": deflateSync(encode([1, 2], postgresArray("f32"), o).subarray(0, -4)),
      "a long text": deflateSync(Buffer.alloc(2 ** 25, "some words "), { level: 1 }),
    })) {
      expect(() => codec("f32le", o).decode(cell), why).toThrow(expect.toSatisfy(hasNoAdvice));
    }
  });

  test("is not suspected in floats that start like an instrument's block, or repeat like digits", () => {
    for (const cell of [Buffer.from("#14abcd?"), Buffer.alloc(400, "AB")]) {
      sameValues(codec("f32be", o).decode(cell), referenceDecode(cell, "f32be"));
    }
  });

  test.early("that inflates past what advice opens is judged by its start", () => {
    const cell = deflateSync(encode(new Int16Array(2 ** 24), npy("i16"), o), { level: 1 });
    fails(() => codec("f32le", o).decode(cell), "BAD_INPUT", { suggestion: { format: 'zlib(npy("i16"))' } });
  });
});
