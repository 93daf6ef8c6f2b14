import { describe, expect, it } from "vitest";
import * as formats from "../../src/entries/formats.js";
import { FORMATS } from "../support/reference.js";

const { bits, bsonVector, counted, libsqlVector, npy, parseFormat, pgvector, postgresArray, sliced } = formats;
const { transformed, wordSwapped, zlib } = formats;
const nameOf = (format) => format.name ?? format;

describe("parseFormat", () => {
  it("reads the name of each kind of format", () => {
    const names = [
      ...FORMATS,
      bits(12, { order: "lsb", signed: true, skip: 3 }),
      bsonVector("bit"),
      libsqlVector("bf16"),
      pgvector("f16"),
      postgresArray("i64"),
      zlib(sliced(npy("f64be"), -300, -1), { optional: true, limit: 4096 }),
      sliced(zlib(counted(wordSwapped("f32be"), "u16le")), 4),
    ].map(nameOf);
    expect(names.map((name) => nameOf(parseFormat(name)))).toEqual(names);
  });

  it.each([
    ["\ufeff F64LE\r\n", "f64le"],
    ["'i24be'", "i24be"],
    ["<f8", "f64le"],
    [">i2", "i16be"],
    ["<i8", "i64le"],
    ["i8", "i8"],
    ["|u1", "u8"],
    ["npy(<f4)", 'npy("f32le")'],
    ["ZLIB( sliced(“F32LE”,4,) ,{optional:True})", 'zlib(sliced("f32le", 4), { optional: true })'],
    ["bits(12, {'order': MSB})", 'bits(12, { order: "msb" })'],
    ["counted(>f8, >u4)", 'counted("f64be", "u32be")'],
  ])("reads %j as people type it", (text, name) => {
    expect(nameOf(parseFormat(text))).toBe(name);
  });

  it.each([
    ["", /character 0: expected a format, but found its end/],
    ["zlib(f32le", /character 10: expected "," or "\)"/],
    ["zlib(f32le))", /character 11: expected its end/],
    ["zlib(float32)", /character 5: .*Did you mean "f32le" or "f32be"/],
    ["zlib", /needs its arguments/],
    ["zlib(u8, {optional true})", /character 19: expected ":"/],
    ["zlib(u8, {__proto__: {optional: true}})", /option's name/],
    ["sliced(u8, 1.5)", /start must be a whole number/],
    ["sliced(u8, 1, 2, 3)", /character 17: sliced takes no more/],
    ["npy(zlib(u8))", /or a record; got "zlib/],
    ["sliced(u8, zlib(u8))", /expected a value/],
    ["constructor(u8)", /is no format/],
    ["process.exit(1)", /is no format/],
    ["zlib(".repeat(9_999), /nests more than 32/],
    [transformed("u8", { read: (cell) => cell }).name, /has no text/],
  ])("says where the text goes wrong: %#", (text, message) => {
    expect(() => parseFormat(text)).toThrow(TypeError);
    expect(() => parseFormat(text)).toThrow(message);
  });
});
