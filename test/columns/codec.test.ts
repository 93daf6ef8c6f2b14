import { describe, expect, it } from "vitest";
import { npy, zlib } from "../../src/entries/formats.js";
import { record, text } from "../../src/entries/records.js";
import { codec, decodeColumn, encode } from "../../src/index.js";
import { eachBackend } from "../support/backends.js";
import { bufferOf, fails, fromHex, hex, randomBytes } from "../support/bytes.js";
import { inChild } from "../support/child.js";
import { FORMATS, referenceDecode, referenceEncode, traits } from "../support/reference.js";

const PAIR = fromHex("3fc00000 c0000000");

eachBackend("a codec", (o, test) => {
  test("has bound members that ignore further arguments and pass NULL through", () => {
    const { decode, encode, decodeInto } = codec("f32be", { ...o, length: 2 });
    expect([PAIR, null, undefined].map(decode)).toEqual([Float32Array.of(1.5, -2), null, undefined]);
    expect([[1.5, -2], null, undefined].map(encode)).toEqual([Buffer.from(PAIR), null, undefined]);
    expect(decodeInto(null, new Float32Array(2))).toBe(null);
    fails(() => encode([1]), "BAD_LENGTH");
    fails(() => decode(PAIR.subarray(4)), "BAD_LENGTH");
    fails(() => decode(7), "BAD_INPUT");
  });

  test("encodes to a Buffer of its own, at any size", () => {
    for (const count of [0, 2, 16, 17, 5000]) {
      for (const format of ["i32be", zlib("i32be")]) {
        const blob = codec(format, o).encode(new Int32Array(count));
        expect([Buffer.isBuffer(blob), blob.byteOffset, blob.buffer.byteLength]).toEqual([true, 0, blob.length]);
      }
    }
  });

  test("decodes into arrays of each type that suits it", () => {
    const { decodeInto } = codec("i16be", o);
    for (const Type of [Int16Array, Float64Array, Int16Array]) {
      const into = new Type(3).fill(9);
      expect([decodeInto(fromHex("0001ffff"), into), into]).toEqual([Type.of(1, -1), Type.of(1, -1, 9)]);
    }
    for (const into of [undefined, new Int32Array(3), []]) expect(() => decodeInto(PAIR, into)).toThrow(/into must be/);
    expect(() => decodeInto(PAIR, new Int16Array(1))).toThrow(RangeError);
  });

  test("stores text, with an encoding", () => {
    const { encode, decode, encodeColumn } = codec("f32be", { ...o, encoding: "base64" });
    const text = bufferOf(PAIR).toString("base64");
    expect([encode([1.5, -2]), encodeColumn([Float32Array.of(1.5, -2), null, []])]).toEqual([text, [text, null, ""]]);
    expect([...decode(text), ...decode(Buffer.from(text))]).toEqual([1.5, -2, 1.5, -2]);
  });

  test("stores the right text when a getter among the values encodes too", () => {
    const { encode } = codec("u8", { ...o, encoding: "hex" });
    const values = Array(3000).fill(1);
    Object.defineProperty(values, 2999, { get: () => encode(Array(3000).fill(2)) && 1 });
    expect(encode(values)).toBe("01".repeat(3000));
  });

  test("guards by default", () => {
    const text = Buffer.from("0,0,192,63,0,0,0,192");
    fails(() => codec("f32le", o).decode(text), "BAD_INPUT", { message: /Buffer/ });
    fails(() => codec("f32le", o).decodeColumn([PAIR, text]), "BAD_INPUT", { row: 1 });
    expect(codec("f32le", { ...o, guard: false }).decode(text).length).toBe(5);
  });

  test("encodes a column from an array, a Column or an iterator", () => {
    for (const format of FORMATS) {
      const cells = [3, null, 9000, 1].map(
        (count) => count && randomBytes(count * traits(format).size, count).map((byte) => byte & 0x3f),
      );
      const rows = cells.map((cell) => cell && referenceDecode(cell, format));
      for (const given of [rows, rows.map((row) => row && [...row]), rows.values(), decodeColumn(cells, format, o)]) {
        const blobs = codec(format, o).encodeColumn(given);
        expect(blobs.map((blob) => blob && Buffer.isBuffer(blob) && hex(blob))).toEqual(
          cells.map((cell) => cell && hex(cell)),
        );
      }
    }
  });

  test("applies its options to each row of a column, and names the row at fault", () => {
    const scaled = codec("f32be", { ...o, scale: 2, length: 1 });
    expect(hex(scaled.encodeColumn([Float32Array.of(3)])[0])).toBe(hex(referenceEncode([1.5], "f32be").bytes));
    const pairs = codec("f32be", { ...o, length: 2, nullRows: "nan" });
    fails(() => pairs.encodeColumn([new Float32Array(2), new Float32Array(3)]), "BAD_LENGTH", { row: 1 });
    expect(pairs.encodeColumn(pairs.decodeColumn([null, PAIR]))).toEqual([null, Buffer.from(PAIR)]);
    const channel = codec("f32be", { ...o, offset: 4 });
    expect([...channel.decode(PAIR)]).toEqual([-2]);
    expect(() => channel.encodeColumn([Float32Array.of(1)])).toThrow(/option offset/);
  });

  test("encodes a record whose getter or Proxy calls the library", () => {
    const options = { ...o, encoding: "hex" };
    const { encode } = codec(record({ x: "f32be", name: text(4) }, { layout: "packed" }), options);
    const meddle = (value) => codec("u8", options).decode("deadbeefdeadbeef") && value;
    const withGetter = {
      x: [1],
      get name() {
        return meddle(["ab"]);
      },
    };
    const proxy = new Proxy({ x: [1], name: ["ab"] }, { get: (fields, name) => meddle(fields[name]) });
    expect([withGetter, proxy].map(encode)).toEqual(["3f80000061620000", "3f80000061620000"]);
  });

  test("gives results of a fixed length where into grows with its buffer", () => {
    const floats = codec("f32be", o);
    for (const [Type, write] of [
      [Float32Array, (into) => floats.decodeInto(PAIR, into)],
      [Float32Array, (into) => floats.decodeColumn([PAIR], { into }).values],
      [Float32Array, (into) => floats.decodeColumn([PAIR].values(), { into }).values],
      [Uint8Array, (into) => encode([1, 2], "f32be", { ...o, into })],
    ])
      for (const [Memory, grow] of [
        [ArrayBuffer, "resize"],
        [SharedArrayBuffer, "grow"],
      ]) {
        const memory = new Memory(8, { maxByteLength: 16 });
        const result = write(new Type(memory));
        memory[grow](16);
        expect(result.byteLength).toBe(8);
      }
  });
});

describe("codec", () => {
  it.each([
    ["f32", {}, /format must be/],
    ["f32le", { into: new Float32Array(1) }, /option into/],
    ["f32le", { lenght: 1 }, /lenght/],
    [npy("u8"), { stride: 2 }, /stride/],
    ["f32le", { nullRows: "nan" }, /needs length/],
    ["i16le", { nullRows: "nan", length: 1 }, /needs a float result/],
  ])("checks its arguments when it is made: %#", (format, options, message) => {
    expect(() => codec(format, options)).toThrow(message);
  });

  it("encodes to a Uint8Array where there is no Buffer", () => {
    const source = `const { log } = console;
      delete globalThis.Buffer;
      const { encode, encodeColumn } = (await import("blobcodec")).codec("u16be");
      log(JSON.stringify([encode([1]), encode(Array(99).fill(1)), ...encodeColumn([Uint16Array.of(2)])].map((blob) => [blob.constructor.name, blob[1]])));`;
    expect(inChild(source)).toEqual([1, 1, 2].map((byte) => ["Uint8Array", byte]));
  });
});
