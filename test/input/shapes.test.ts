import { Binary } from "bson";
import { expect } from "vitest";
import { bits, bsonVector } from "../../src/entries/formats.js";
import { decode, decodeColumn } from "../../src/index.js";
import { eachBackend } from "../support/backends.js";
import { fails } from "../support/bytes.js";

const throughJson = (value) => JSON.parse(JSON.stringify(value));

eachBackend("a driver's shape", (o, test) => {
  test("gives its bytes and no others", () => {
    const bytes = Buffer.from("3ff8000000000000c000000000000000", "hex");
    const binary = new Binary();
    binary.write(bytes, 0);
    for (const blob of [[...bytes], throughJson(bytes), throughJson(Uint8Array.from(bytes)), binary, { bytes }]) {
      expect([...decode(blob, "f64be", o)]).toEqual([1.5, -2]);
    }
    expect([decode([], "u8", o).length, decode(new Binary(), "u8", o).length]).toEqual([0, 0]);
  });

  test("is refused if it is a BSON vector read as bare numbers, unless as bytes", () => {
    const vector = Binary.fromInt8Array(Int8Array.of(1, -2));
    for (const format of ["i8", "i16le", "f32le", bits(1, { order: "msb" })]) {
      fails(() => decode(vector, format, o), "BAD_INPUT", { message: /bsonVector\("i8"\)/ });
      fails(() => decodeColumn([null, vector], format, o), "BAD_INPUT", { row: 1 });
    }
    expect([...decode(vector, bsonVector("i8"), o), ...decode(vector, "u8", o)]).toEqual([1, -2, 3, 0, 1, 254]);
    expect([...decode(new Binary(Buffer.of(3, 0)), "i8", o)]).toEqual([3, 0]);
  });

  test.early("is refused if anything in it is not a byte", () => {
    for (const item of [256, -1, 0.5, NaN, "1", null, 1n, undefined]) {
      for (const blob of [[0, item], { type: "Buffer", data: [0, item] }, { 0: 0, 1: item }]) {
        fails(() => decode(blob, "u8", o), "BAD_INPUT", { index: 1 });
      }
    }
    const buffer = new Uint8Array(2);
    const others = [{}, { 1: 0 }, { 0: 0, 2: 0 }, { 0: 0, name: 1 }, { bytes: "00" }, { buffer, position: 3 }];
    for (const blob of [...others, { buffer, position: -1 }]) fails(() => decode(blob, "u8", o), "BAD_INPUT");
  });
});
