import { deflateSync, gzipSync } from "node:zlib";
import { expect } from "vitest";
import { libsqlVector, npy, numberList, pgvector, postgresArray, wordSwapped } from "../../src/entries/formats.js";
import { decode, decodeColumn, encode } from "../../src/index.js";
import { bothBackends } from "../support/backends.js";
import { bufferOf, fails, fromHex, thrown } from "../support/bytes.js";

bothBackends("a common accident", (o, test) => {
  const doubles = bufferOf(Float64Array.of(1.5, -2));
  const damaged = Buffer.from(doubles.toString("utf8"));
  const plain = { backend: "js" };

  test.early("gets no suggestion that would make values of bytes, a header or a size", () => {
    const vector = encode([1.5, -2], pgvector("f32"), plain);
    const sized = Buffer.concat([fromHex("08000000"), bufferOf(Float32Array.of(1.5, -2))]);
    for (const [cell, format, options, message] of [
      [JSON.stringify(Uint8Array.from(vector)), pgvector("f32"), {}, /may be bytes/],
      [JSON.stringify([...encode([1.5], postgresArray("f32"), plain)]), postgresArray("f32"), {}, /may be bytes/],
      [[0, 16712, 0, -16384], "f32be", { length: 2 }, /If these are the values/],
      [bufferOf(encode([], postgresArray("i32"), plain)).toString("hex"), "i32be", {}, /string/],
      [deflateSync(sized), "f32le", { guard: true }, /zlib/],
      ["[9223372036854775807,1]", "i64le", {}, /numberList\("i64"\)/],
    ]) {
      const error = thrown(() => decode(cell, format, { ...o, ...options }));
      expect([error.suggestion, error.message]).toEqual([undefined, expect.stringMatching(message)]);
    }
  });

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
      fails(() => decode(blob, format, { ...o, encoding, guard: false }), code, { message });
      fails(() => decodeColumn([null, blob], format, { ...o, encoding, guard: false }), code, { message, row: 1 });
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
    const floats = bufferOf(Float32Array.of(0.1, -2, 30, 4e5));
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
      fails(() => decode(bufferOf(blob), "f64le", o), "BAD_LENGTH", { message: /f64le values\.$/ });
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

  test.early("is told to cast a string of raw bytes, and to read it as latin1 only if atob could have made it", () => {
    expect(() => decode(atob("AADAPw=="), "f32le", o)).toThrow(/encoding: "latin1".*cast\(column as blob\)/);
    for (const text of ["\0\0\u0100@", "\0\0\ufffd?"]) {
      expect(() => decode(text, "f32le", o)).toThrow(/cast\(column as blob\)/);
      expect(() => decode(text, "f32le", o)).not.toThrow(/latin1|lost/);
    }
  });

  test("gets both readings of whole numbers, and each way to the bytes works", () => {
    const values = [1.5, -2, 0.25];
    const bytes = new Uint8Array(Float32Array.from(values).buffer);
    const sorted = Object.keys(bytes).sort();
    const registers = [0, 16712, 0, -16384];
    const modbus = wordSwapped("f32be");
    for (const [cell, format, expected] of [
      [`[${bytes}]`, "f32le", values],
      [Buffer.from(`[${new Int8Array(bytes)}]`), "f32le", values],
      [`{${sorted.map((key) => `"${key}":${bytes[key]}`)}}`, "f32le", values],
      [[...new Int8Array(bytes)], "f32le", values],
      [registers, modbus, [12.5, -2]],
      [`[${registers}]`, modbus, [12.5, -2]],
      [[...Uint16Array.from(registers)], modbus, [12.5, -2]],
    ]) {
      const { message, suggestion } = thrown(() => decode(cell, format, { ...o, guard: true }));
      expect([message, suggestion]).toEqual([
        expect.stringMatching(/If these are the values, use numberList/),
        undefined,
      ]);
      const [, code] = /may be (?:bytes|16-bit registers): pass (.*)\.$/.exec(message);
      const names = {
        cell,
        list: cell,
        text: cell,
        numberList,
        decode: (...args) => decode(...args, o),
        encode: (...args) => encode(...args, o),
      };
      const advised = new Function(...Object.keys(names), `return ${code}`)(...Object.values(names));
      expect([...decode(advised, format, o)]).toEqual(expected);
    }
    expect(() => decode("[1,2,3]", "f32le", o)).not.toThrow(/may be bytes/);
  });

  test.early("gets advice that fits its shape, or none", () => {
    class Vector {
      items = [0.5, 2];
    }
    const printed = String.raw`\x00\x00\xC0?\x00\x00\x00\xC0`;
    for (const [cell, message] of [
      [printed, /DuckDB.*cast to BLOB/],
      [Buffer.from(`${printed}abc`), /DuckDB/],
      [`b'${printed.toLowerCase()}'`, /Python.*literal_eval/],
      [Buffer.from(String.raw`\x00`.repeat(8)), /DuckDB/],
      [{ $binary: { base64: "AADAPw==", subType: "00" } }, /Pass its \$binary\.base64, with encoding: "base64"\.$/],
      [{ $binary: "JwAAAMA/", $type: "09" }, /Pass its \$binary, .*bsonVector/],
      [new Vector(), /got \[object Object\]\.$/],
      ...["{}", {}, Buffer.from("{}"), "[object ArrayBuffer]"].map((lost) => [lost, /the data is lost[^"]*$/]),
    ])
      expect(() => decode(cell, "f32le", { ...o, guard: true })).toThrow(message);
    expect(() => decode("[[ 0.5  0.25], [ 0.75  0.125]]", numberList("f32"), o)).toThrow(
      /by commas at character \d+\.$/,
    );
    expect(() => decode("0,5;0,25", numberList("f32"), o)).toThrow(/decimal commas/);
  });

  test("is told of the signed format that holds a negative value", () => {
    fails(() => encode([0, -16301], "u16be", o), "OUT_OF_RANGE", { message: /i16be holds it/ });
    fails(() => encode([-1], wordSwapped("u32le"), o), "OUT_OF_RANGE", { message: /wordSwapped\("i32le"\) holds/ });
    fails(() => encode([-200], "u8", o), "OUT_OF_RANGE", { message: /wider, signed/ });
  });

  test("is never suspected in a blob that decodes", () => {
    expect([...decode(Buffer.from("efbfbd789c00", "hex"), "u24be", o)]).toEqual([0xefbfbd, 0x789c00]);
  });
});
