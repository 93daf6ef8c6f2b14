import { deflateSync, gzipSync } from "node:zlib";
import { Binary } from "bson";
import { expect } from "vitest";
import { libsqlVector, npy, postgresArray } from "../../src/formats/index.js";
import { decode, decodeColumn, encode } from "../../src/index.js";
import { eachBackend } from "../support/backends.js";
import { bufferOf, fails } from "../support/bytes.js";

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
      [[0.5, 1.5], "f32le", "BAD_INPUT", /Float64Array\.from/],
      ["{1,2}", postgresArray("f64"), "BAD_INPUT", /array_send/],
      ["[0:1]={1,2}", postgresArray("f64"), "BAD_INPUT", /array_send/],
      ["[-1,2]", "f32le", "BAD_TEXT", /vector_send/, "hex"],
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

  test.early("suggests float32 for a wrong length only where that would fit it", () => {
    fails(() => decode(doubles, "f64le", { ...o, length: 4 }), "BAD_LENGTH", { message: /try f32le/ });
    fails(() => decode(doubles, "f64le", { ...o, length: 3 }), "BAD_LENGTH", { message: /length is 3\.$/ });
  });

  test("is never suspected in a blob that decodes", () => {
    expect([...decode(Buffer.from("efbfbd789c00", "hex"), "u24be", o)]).toEqual([0xefbfbd, 0x789c00]);
  });
});
