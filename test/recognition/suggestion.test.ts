// Following a suggestion gives the values that were stored. Accidents are made here with Buffer and zlib alone.
import assert from "node:assert/strict";
import { deflateSync, gzipSync } from "node:zlib";
import { expect } from "vitest";
import {
  bsonVector,
  libsqlVector,
  npy,
  numberList,
  parseFormat,
  postgresArray,
  sliced,
  transformed,
  zlib,
} from "../../src/entries/formats.js";
import { record } from "../../src/entries/records.js";
import { BlobError, codec, decode, decodeColumn, encode } from "../../src/index.js";
import { below, pick } from "../fuzz/draw.js";
import { bothBackends } from "../support/backends.js";
import { bufferOf, fromHex, seeded, thrown } from "../support/bytes.js";

const cat = (...parts) => Buffer.concat(parts.map((part) => Buffer.from(part)));
const word = (value, order = "LE") => {
  const bytes = Buffer.alloc(4);
  bytes[`writeUInt32${order}`](value);
  return bytes;
};
const js = { backend: "js" };

const inOrder = (values, format) => (format === "f32le" ? bufferOf(values) : Buffer.from(bufferOf(values)).swap32());

/** Each takes float32 values, and the format that the caller asks for. */
const CORES = {
  bare: inOrder,
  npy: (values) => bufferOf(encode(values, npy("f64"), js)),
  counted: (values, format) => cat(word(values.length), inOrder(values, format)),
  array: (values) => bufferOf(encode(values, postgresArray("f32"), js)),
  vector: (values) => cat([0xa9, 1, values.length & 255, values.length >> 8, 0, 0, 0, 0], bufferOf(values)),
  pgvector: (values, format) =>
    format === "f32be" ? cat([0, values.length, 0, 0], inOrder(values, format)) : bufferOf(values),
  list: (values) => Buffer.from(JSON.stringify([...values])),
  keyedList: (values) => Buffer.from(JSON.stringify(values)),
};
const escaped = (byte) => `\\x${byte.toString(16).padStart(2, "0").toUpperCase()}`;
const LAYERS = {
  zlib: (bytes) => deflateSync(bytes),
  gzip: (bytes) => gzipSync(bytes),
  sized: (bytes) => cat(word(bytes.length, "BE"), deflateSync(bytes)),
  block: (bytes) => cat(`#9${`${bytes.length}`.padStart(9, "0")}`, bytes, "\n"),
  hex: (bytes) => Buffer.from(bytes.toString("hex")),
  base64: (bytes) => Buffer.from(bytes.toString("base64")),
  listed: (bytes) => Buffer.from(`${[...bytes]}`),
  json: (bytes) => Buffer.from(JSON.stringify([...new Int8Array(bytes)])),
  bufferJson: (bytes) => Buffer.from(JSON.stringify(bytes)),
  printed: (bytes) => Buffer.from(Array.from(bytes, escaped).join("")),
  utf8: (bytes) => Buffer.from(bytes.toString()),
};

/** What a codec reads once it follows the suggestion; `undefined` where there is none. */
function follow(cell, format, options) {
  const suggestion = thrown(() => codec(format, options).decode(cell))?.suggestion;
  if (!suggestion) return undefined;
  const offset = suggestion.format ? undefined : options.offset;
  const followed = codec(suggestion.format ? parseFormat(suggestion.format) : format, {
    ...options,
    offset,
    ...suggestion.options,
  });
  return [...followed.decode(cell)];
}

bothBackends("a suggestion", (o, test) => {
  test("gives the stored values, for any value in any stack of up to four accidents", () => {
    const random = seeded(17);
    const followed = new Set();
    for (let round = 0; round < (o.backend === "js" ? 6000 : 1500); round++) {
      const level = pick(random, [() => random() - 0.5, () => below(random, 5), () => 100 * random()]);
      const values = Float32Array.from({ length: 2 + below(random, pick(random, [4, 60])) }, level);
      const depth = below(random, pick(random, [3, 5]));
      const layers = Array.from({ length: depth }, () => pick(random, Object.keys(LAYERS)));
      const [core, format] = [pick(random, Object.keys(CORES)), pick(random, ["f32le", "f32be"])];
      const bytes = layers.reduce((inner, layer) => LAYERS[layer](inner), CORES[core](values, format));
      const isText = bytes.every((byte) => byte > 31 && byte < 127) && random() < 0.5;
      const options = { ...o, length: random() < 0.3 ? values.length : undefined };
      const found = follow(isText ? bytes.toString() : bytes, format, options);
      if (!found) continue;
      assert.deepEqual(found, [...values], `${core} in ${layers} as ${format}, round ${round}`);
      followed.add([core, ...layers].join(" "));
    }
    const expected = [
      "bare zlib",
      "bare hex",
      "npy sized",
      "counted gzip",
      "vector",
      "pgvector",
      "array",
      "array zlib",
      "list",
      "list gzip",
      "list base64",
    ];
    expect(expected.filter((accident) => !followed.has(accident))).toEqual([]);
  });

  test("is numberList for a list, however it comes, with the type of the caller's format", () => {
    const values = [1.5, -2, 0.25, 300];
    const keyed = JSON.stringify(Float32Array.from(values));
    const texts = [
      "[1.5,-2,0.25,3e2]",
      "{{1.5,-2},{0.25,300}}",
      "1.5,-2\r\n0.25,300\r\n",
      "\ufeff1.5, -2, 0.25, 300",
      keyed,
    ];
    const bytes = texts.map((text) => Buffer.from(text));
    for (const cell of [...texts, ...bytes, ...bytes.map(LAYERS.zlib), values, JSON.parse(keyed)]) {
      for (const format of ["f32le", "f64be", "f16le", zlib("f32le"), npy("f32"), postgresArray("f64")]) {
        expect(follow(cell, format, o), `${cell} as ${format.name ?? format}`).toEqual(values);
      }
    }
    for (const [cell, format, type] of [
      ["[1.5,-2]", "bf16le", "f32"],
      ["1.5\n-2\n", "f64be", "f64"],
      ["[-70000,2]", "i24be", "i32"],
      [[-300, 2], "i16le", "i16"],
      ["{1,2}", postgresArray("i64"), "i64"],
    ]) {
      expect(thrown(() => decode(cell, format, o)).suggestion).toEqual({ format: `numberList("${type}")` });
    }
    expect(follow("[9007199254740993]", "i64le", o)).toEqual([9007199254740993n]);
    expect(follow("{1,NULL}", "i32le", o)).toEqual([1, NaN]);
    expect(follow([0.5, null], "f32le", { ...o, length: 2 })).toEqual([0.5, NaN]);
    expect(follow(deflateSync("[1,2]"), numberList("i16"), o)).toEqual([1, 2]);
    const csv = Buffer.from("1.5,2.5,3.5,4.5,5.5,6.5");
    for (const found of [follow(csv, "f32le", { ...o, offset: 4 }), follow(csv, sliced("f32le", 4), o)])
      expect(found).toEqual([1.5, 2.5, 3.5, 4.5, 5.5, 6.5]);
  });

  test.early("is absent for a list that may be bytes, or that numberList would refuse, and for records", () => {
    const point = record({ x: "f32le", y: "f32le" }, { layout: "c" });
    for (const [cell, format = "f32le", options] of [
      ["[0,0,192,63]"],
      ["[0,0,-64,63]"],
      [JSON.stringify(Uint8Array.of(0, 0, 192, 63))],
      [deflateSync("[0,0,192,63]")],
      [[0, 0, -64, 63]],
      [[0x3fc0, 0]],
      [[1, 2, 3, 4], "f32le", { length: 4 }],
      ["300,5\n200,25"],
      ["[[1.5],[2,3]]"],
      ["1.5,2\n3"],
      ['"[1.5,2]"'],
      ['{"1":1.5,"7":2}'],
      [`[${"1.5,".repeat(100)}2`],
      ["[1.5,2]", "i32le"],
      ["[1e300]"],
      [[2 ** 60], "i64le"],
      ["[1.5,2]", "f32le", { encoding: "hex" }],
      [Buffer.from("[1.5,-2,0.25,4]"), "f32le", { stride: 8 }],
      ["[1.5,-2,0.25,4]", "f32le", { stride: 8 }],
      [[1.5, -2, 0.25, 4], "f32le", { stride: 8 }],
      [Buffer.from("[1.5,-2,0.25,4]"), "f32le", { length: 3 }],
      ["[1.5,-2]", point],
      [Buffer.from("[1.5,-2,0.25,44]"), point],
      [[1.5, -2], point],
    ]) {
      const error = thrown(() => codec(format, { ...o, ...options }).decode(cell));
      expect([error instanceof BlobError, error.suggestion], error.message).toEqual([true, undefined]);
    }
  });

  test.early("adds nothing to what numberList says of a text", () => {
    for (const text of ["[1.5,,2]", "[[1.5],[2,3]]", "some words"]) {
      const [ofString, ofBytes] = [text, Buffer.from(text)].map((cell) =>
        thrown(() => decode(cell, numberList("f32"), o)),
      );
      expect(ofBytes.message).toBe(ofString.message);
    }
  });

  test("covers complex and boolean .npy", () => {
    const file = (type, data) =>
      cat(
        fromHex("934e554d5059 0100 7600"),
        `{'descr': '${type}', 'fortran_order': False, 'shape': (1,), }`.padEnd(117),
        "\n",
        data,
      );
    expect(follow(file("<c8", bufferOf(Float32Array.of(1.5, -2))), "f32le", o)).toEqual([1.5, -2]);
    expect(follow(deflateSync(file("<c16", bufferOf(Float64Array.of(1.5, -2)))), "f32le", o)).toEqual([1.5, -2]);
    expect(follow(file("|b1", [1]), "f32le", o)).toEqual([1]);
  });

  test("is the whole format, and takes the place of offset", () => {
    const stream = deflateSync(Float32Array.of(1.5, -2, 3));
    expect(follow(cat("skip me!", stream), "f32le", { ...o, offset: 8 })).toEqual([1.5, -2, 3]);
    const file = deflateSync(encode([1, 2], npy("i16"), js));
    expect(thrown(() => decodeColumn([null, file], zlib(npy("f32")), o)).suggestion).toEqual({
      format: 'zlib(npy("i16"))',
    });
    expect(follow({ sub_type: 9, position: 6, buffer: encode([7], bsonVector("f32"), js) }, "f32le", o)).toEqual([7]);
    const error = thrown(() => codec(zlib("i16le"), { ...o, offset: 6 }));
    expect([error.constructor, error.suggestion]).toEqual([TypeError, { format: 'zlib(sliced("i16le", 6))' }]);
  });

  test("covers a stream that is too large to look through, and a NULL element", () => {
    const random = seeded(2);
    const values = Float32Array.from({ length: 200_000 }, random);
    assert.deepEqual(follow(deflateSync(values), "f32le", o), [...values]);
    const withNull = fromHex("00000001 00000001 00000017 00000002 00000001 00000004 00000007 ffffffff");
    expect(follow(withNull, postgresArray("i32"), o)).toEqual([7, NaN]);
  });

  test.early("is absent where a size is the only sign, or the cell may be cut, or the format has no text", () => {
    const doubles = bufferOf(Float64Array.of(1.5, 2.5));
    const file = encode([1, 2], npy("f64"), js);
    for (const [cell, format] of [
      [Float32Array.of(1, 2, 3), "f64le"],
      [cat(doubles, [2]), "f64le"],
      [doubles, libsqlVector("f64")],
      [file.subarray(0, -8), "f64le"],
      [cat(deflateSync(doubles), "more bytes"), "f64le"],
      [Buffer.from("0,0,192,63,0,0,0,192"), "f32le"],
      [file, transformed("f64le", { read: (same) => same })],
      [deflateSync(Float32Array.of(1, 2, 3)), sliced(zlib("f64le"), 0)],
    ]) {
      const error = thrown(() => codec(format, o).decode(cell));
      expect([error instanceof BlobError, error.suggestion], error.message).toEqual([true, undefined]);
    }
  });

  test.early("is kept apart from the fault, and the message is made of both", () => {
    const error = thrown(() => decodeColumn([deflateSync(Float32Array.of(1, 2, 3))], codec("f32le", o)));
    expect([error.fault, error.option, error.message]).toEqual([
      "row 0: The cell does not hold f32le values. It holds a zlib or gzip stream from byte 0.",
      "guard",
      'row 0: The cell does not hold f32le values. It holds a zlib or gzip stream from byte 0: try zlib("f32le").',
    ]);
  });

  test.early("gives way to toBytes for a cell that was encoded twice", () => {
    const values = Float32Array.from({ length: 20 }, (_, index) => Math.sin(index + 1));
    const cell = LAYERS.base64(LAYERS.hex(bufferOf(values))).toString();
    const error = thrown(() => decode(cell, "f32le", { ...o, encoding: "base64", guard: true }));
    expect(error.message).toMatch(/twice\. Decode toBytes\(cell, "base64"\) with encoding: "hex"\.$/);
    expect(error.suggestion).toBeUndefined();
  });
});
