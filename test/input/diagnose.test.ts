import { deflateSync, gzipSync } from "node:zlib";
import { expect } from "vitest";
import { libsqlVector, npy, pgvector, postgresArray } from "../../src/formats/index.js";
import { decode, decodeColumn, encode } from "../../src/index.js";
import { eachBackend } from "../support/backends.js";
import { bufferOf, fails, fromHex } from "../support/bytes.js";

eachBackend("a common accident", (o, test) => {
  const doubles = bufferOf(Float64Array.of(1.5, -2));
  const damaged = Buffer.from(doubles.toString("utf8"));
  const plain = { backend: "js" };

  test.early("gets an error that names the cure", () => {
    for (const [blob, format, code, message, encoding] of [
      [damaged, "f64le", "BAD_LENGTH", /UTF-8.*binary: true/],
      [doubles.toString("utf8"), "f64le", "BAD_INPUT", /UTF-8.*Redis/],
      [doubles.toString("utf8"), "f64le", "BAD_TEXT", /UTF-8/, "latin1"],
      [
        Buffer.from(bufferOf(encode([1], postgresArray("f64"), plain)).toString()),
        postgresArray("f64"),
        "BAD_HEADER",
        /UTF-8/,
      ],
      [Buffer.from("\ufeff00ff", "utf16le").toString(), "u8", "BAD_TEXT", /UTF-16/, "hex"],
      [{ 0: 0.5 }, "f32le", "BAD_INPUT", /try numberList\("f32"\)/],
      [[0.5, 1.5], "f32le", "BAD_INPUT", /try numberList\("f32"\)/],
      ["{1,2}", postgresArray("f64"), "BAD_INPUT", /array_send/],
      ["[0:1]={1,2}", postgresArray("f64"), "BAD_INPUT", /array_send/],
      ["[-1,2]", pgvector("f32"), "BAD_TEXT", /vector_send/, "hex"],
      [fromHex("00000002 3ff8000000000000 c000000000000000"), "f64be", "BAD_LENGTH", /try counted\("f64be", "u32be"\)/],
      [Promise.resolve(doubles), "f64le", "BAD_INPUT", /Await it first/],
      [{ id: 1, mz: doubles }, "f64le", "BAD_INPUT", /one of its cells: "id", "mz"/],
      [{ getData: async () => doubles }, "f64le", "BAD_INPUT", /Await its getData\(\)/],
      [{ toUint8Array: () => doubles }, "f64le", "BAD_INPUT", /Call its toUint8Array\(\)/],
      [Buffer.from("{{1.5,2},{3,4}}"), postgresArray("f64"), "BAD_HEADER", /array_send/],
      [deflateSync(doubles).subarray(0, 15), "f64le", "BAD_LENGTH", /zlib.*inflate/],
      [gzipSync(doubles), npy("f64"), "BAD_HEADER", /inflate/],
      [encode([1], npy("f32"), plain), "f64le", "BAD_LENGTH", /try npy/],
      [encode([1, 2], libsqlVector("f64"), plain), "f64le", "BAD_LENGTH", /libsqlVector\("f64"\)/],
      [encode([1, 2], postgresArray("i64"), plain), "i64be", "BAD_LENGTH", /try postgresArray/],
      [Float32Array.of(1, 2, 3), "f64le", "BAD_LENGTH", /3 float32 values: try f32le/],
      [new Blob([doubles]), "f64le", "BAD_INPUT", /arrayBuffer/],
    ]) {
      fails(() => decode(blob, format, { ...o, encoding }), code, { message });
      fails(() => decodeColumn([null, blob], format, { ...o, encoding }), code, { message, row: 1 });
    }
  });

  test.early("gets Postgres advice only on signs of Postgres", () => {
    for (const [blob, cure] of [
      [[0, 0, -64, 63], /Int8Array\.from\(list\)\.$/],
      [[0x8000, 0x436e], /encode\(list, "u16be"\)\.$/],
      [[7, doubles], /pass one cell\.$/],
      ["[1.5, -2]", /try numberList\("f32"\)\.$/],
      [Buffer.from("[1.5, -2]"), /try numberList\("f32"\)\.$/],
      ['{"0":1.5,"1":-2}', /try numberList\("f32"\)\.$/],
    ]) {
      expect(() => decode(blob, "f32le", o)).toThrow(cure);
      expect(() => decode(blob, "f32le", o)).not.toThrow(/Postgres|_send/);
    }
  });

  test.early("gets a format suggested only where its bytes support that", () => {
    const floats = Float32Array.of(0.1, -2, 30, 4e5);
    fails(() => decode(floats, "f64le", { ...o, length: 4 }), "BAD_LENGTH", { message: /try f32le/ });
    fails(() => decode(floats, "f64le", { ...o, length: 3 }), "BAD_LENGTH", { message: /length is 3\.$/ });
    fails(() => decode(doubles, "f64le", { ...o, length: 4 }), "BAD_LENGTH", { message: /length is 4\.$/ });
    const precise = bufferOf(Float64Array.of(Math.PI, Math.E, Math.LN2));
    for (const blob of [
      Int32Array.of(1, 6, 8),
      new Uint8Array(12),
      Buffer.concat([fromHex("47500001"), precise]),
      Buffer.concat([doubles, fromHex("09000000")]),
      Buffer.concat([fromHex("00000003"), Buffer.from(precise).swap64()]),
      Buffer.concat([Buffer.from(precise).swap64(), fromHex("02")]),
    ]) {
      fails(() => decode(blob, "f64le", o), "BAD_LENGTH", { message: /f64le values\.$/ });
    }
  });

  test.early("gets the formats meant by another spelling, and the order of the arguments", () => {
    for (const spelling of ["f64", "float64", "Float64Array", "double"]) {
      expect(() => decode(doubles, spelling, o)).toThrow('Did you mean "f64le" or "f64be"?');
    }
    for (const [spelling, meant] of [
      ["<f8", "f64le"],
      [">i2", "i16be"],
      ["uint8", "u8"],
      ["F32BE", "f32be"],
    ]) {
      expect(() => decode(doubles, spelling, o)).toThrow(`Did you mean "${meant}"?`);
    }
    expect(() => decode("f64le", doubles, o)).toThrow(/data comes first/);
    expect(() => encode("f64le", [1], o)).toThrow(/data comes first/);
    expect(() => decode(doubles, 'npy("f64")', o)).toThrow(/parseFormat/);
  });

  test.early("is told that an array of length items is already the values", () => {
    for (const cell of [
      [1, 2, 3, 4],
      [0.5, 2, 3, 4],
    ]) {
      expect(() => decode(cell, "f32le", { ...o, length: 4 })).toThrow(/already the values.*numberList\("f32"\)/);
      expect(() => decode(cell, "f32le", { ...o, length: 3 })).not.toThrow(/already/);
    }
  });

  test.early("is told to cast a string of raw bytes, and not to read it as latin1", () => {
    for (const text of ["\0\0\0@", "\0\0\ufffd?"]) {
      expect(() => decode(text, "f32le", o)).toThrow(/cast\(column as blob\)/);
      expect(() => decode(text, "f32le", o)).not.toThrow(/latin1|lost/);
    }
  });

  test("is never suspected in a blob that decodes", () => {
    expect([...decode(Buffer.from("efbfbd789c00", "hex"), "u24be", o)]).toEqual([0xefbfbd, 0x789c00]);
  });
});
