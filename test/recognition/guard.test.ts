import { deflateSync, gzipSync } from "node:zlib";
import { expect } from "vitest";
import { libsqlVector, npy, sliced, zlib } from "../../src/entries/formats.js";
import { array, record } from "../../src/entries/records.js";
import { decode, decodeColumn, encode } from "../../src/index.js";
import { bothBackends } from "../support/backends.js";
import { bufferOf, fails, fromHex, outcome, randomBytes, seeded } from "../support/bytes.js";

const embedding = (length, seed = 1) => {
  const random = seeded(seed);
  return Float32Array.from({ length }, () => random() - 0.5);
};
const bytesOf = (values) => new Uint8Array(values.buffer);

bothBackends("the guard", (o, test) => {
  const guarded = { ...o, guard: true };

  test.early("refuses each kind of text, of any length, with its cure", () => {
    for (let length = 12; length < 140; length++) {
      const values = embedding(length, length);
      const buffer = bufferOf(values);
      for (const [text, message] of [
        [`${bytesOf(values)}`, /bind a Buffer/],
        [JSON.stringify(buffer), /list of/],
        [JSON.stringify(bytesOf(values)), /list of/],
        [JSON.stringify(values), /try numberList/],
        [JSON.stringify([...values]), /try numberList/],
        [`\ufeff${JSON.stringify([...values], null, 2)}\r\n`, /try numberList/],
        [`${values}`, /try numberList/],
        [JSON.stringify(JSON.stringify([...values])), /use numberList/],
        [`300,${bytesOf(values)}`, /try numberList/],
        [`{${values},NULL}`, /array_send/],
        [buffer.toString("hex"), /encoding: "hex"/],
        [`\\x${buffer.toString("hex").toUpperCase()}`, /encoding: "hex"/],
        [buffer.toString("base64"), /encoding: "base64"/],
      ]) {
        fails(() => decode(Buffer.from(text), "f32le", guarded), "BAD_INPUT", { message });
      }
    }
  });

  test.early("refuses streams and .npy, naming the format that reads them", () => {
    const buffer = bufferOf(embedding(50));
    for (const [cell, message] of [
      [deflateSync(buffer), /try zlib\("f32le"\)/],
      [deflateSync("[1.5,-2,0.2]"), /try zlib\(numberList\("f32"\)\)/],
      [gzipSync(buffer), /try zlib\("f32le"\)/],
      [Buffer.concat([fromHex("000000c8"), deflateSync(buffer)]), /try sliced\(zlib\("f32le"\), 4\)/],
      [encode([1, 2], npy("f64"), { backend: "js" }), /try npy\("f64"\)/],
    ]) {
      fails(() => decode(cell, "f32le", guarded), "BAD_INPUT", { message });
      fails(() => decodeColumn([null, cell], "f32le", guarded), "BAD_INPUT", { row: 1 });
    }
  });

  test("refuses headers and files that it knows, and lets through numbers that only start alike", () => {
    const pair = fromHex("0000c03f 000000c0");
    const cat = (...parts) => Buffer.concat(parts.map((part) => Buffer.from(part, "latin1")));
    for (const [cell, message] of [
      [cat(fromHex("a9010200 00000000"), pair), /SQL Server/],
      [cat("#208", pair), /488\.2/],
      [cat("#800000008", pair, "\r\n"), /488\.2/],
      [cat(fromHex("8004951500000000000000"), "]\x94(G?\xf8\0\0\0\0\0\0"), /pickle/],
      [cat("\x80\x02cnumpy.core.multiarray\n_re"), /pickle/],
      [cat("fLaC\0\0\0\x22", pair), /FLAC/],
      [cat("\x89PNG\r\n\x1a\n", pair), /PNG/],
    ]) {
      fails(() => decodeColumn([cell], "f32le", guarded), "BAD_INPUT", { message });
    }
    for (const start of ["a9010300 00000000", "23323039", "8004953f", "664c6143", "49492a00"]) {
      const cell = cat(fromHex(start), pair);
      expect(decode(cell, "f32le", guarded).at(-1)).toBe(-2);
    }
  });

  test("refuses every sure signature under a number format, but not under a record that may read it", () => {
    const header = record({ bytes: array("u8", 256) }, { layout: "c" });
    for (const start of [
      "%PDF-1.7\n",
      "SQLite format 3\0",
      "GGUF\x03\0\0\0",
      "<!DOCTYPE html>",
      "\0\0\0\x20ftypisom",
      "\x7fELF\x02\x01\x01",
      "PGCOPY\n\xff\r\n\0",
      `${"0".padEnd(168)}24.12.2623.59.00`,
      "cnumpy.core.multiarray\n_reconstruct\n",
      "(lp0\nF1.5\naF-2.0\na",
      "(F1.5\nF-2.0\ntp0\n",
      "]q\0(G?\xf8\0\0\0\0\0\0",
    ]) {
      const cell = Buffer.from(`${start.padEnd(255, "\x3c\x11\xa2")}.`, "latin1");
      fails(() => decodeColumn([cell], "i16le", guarded), "BAD_INPUT", { option: "guard" });
      expect(decode(cell, header, guarded).bytes.values.length).toBe(256);
      expect(decode(cell, "u32le", { ...guarded, offset: 200 }).length).toBe(14);
    }
  });

  test("knows the headers of Postgres under big-endian floats alone", () => {
    for (const [digits, format] of [
      ["00020000 3f000000 c0000000", 'pgvector("f32")'],
      ["00020000 3800 c000", 'pgvector("f16")'],
      ["00000001 00000000 000002bc 00000001 00000001 00000004 3fc00000", 'postgresArray("f32")'],
    ]) {
      for (const asked of ["f32be", "f16be"])
        fails(() => decodeColumn([fromHex(digits)], asked, guarded), "BAD_INPUT", { suggestion: { format } });
      for (const asked of ["f32le", "i32be"]) decode(fromHex(digits), asked, guarded);
    }
    // Values that underflow can start as a halfvec does.
    for (const values of [
      [2 ** -24, 0, 1, 0],
      [2 ** -23, 0, -(2 ** -16), 2 ** -15],
      [2 ** -23, 0, 0.5, 0.5],
      [2 ** -23, 0, 3, 0, 12, 0],
      [0, 2 ** -24, 0, 0, 0, 23 * 2 ** -24, 0, 0, 0, 1],
    ])
      expect([...decode(encode(values, "f16be", o), "f16be", guarded)]).toEqual(values);
    const eighths = new Float32Array(0x3e01).fill(0.125);
    expect(decode(encode(eighths, "f32be", o), "f32be", guarded)).toEqual(eighths);
  });

  test("tells a floored spectrum and a softmax from a pgvector value", () => {
    for (const length of [64, 128]) {
      const spectrum = Float32Array.of(2 ** -126, ...embedding(length).map(Math.abs));
      expect(decode(encode(spectrum, "f32be", o), "f32be", guarded)).toEqual(spectrum);
      const signed = encode(spectrum.with(length, -1), "f32be", o);
      fails(() => decode(signed, "f32be", guarded), "BAD_INPUT", { message: /pgvector/ });
    }
    const softmax = Float32Array.of(2 ** -132, 0.25, 0.75);
    expect(decode(encode(softmax, "f32be", o), "f32be", guarded)).toEqual(softmax);
    fails(() => decode(encode(softmax.with(2, 2), "f32be", o), "f32be", guarded), "BAD_INPUT", { message: /pgvector/ });
  });

  test("lets through signals of one or two levels that spell a text, and sparse counts that spell a header", () => {
    for (const [format, values] of [
      ["f32le", Float32Array.from({ length: 100 }, () => 11294.09)],
      ["f32be", Float32Array.of(44.0903, 44.0903, 44.0903)],
      ["f32be", Float32Array.of(44.0903, 12.2, 44.0903, 12.2)],
      ["i16le", Int16Array.of(11313, 13106, 11313, 11313, 13106, 13106)],
      ["i16le", Int16Array.of(1152, 24725, 1, 0, 0, 0, 0, 0, 1815)],
      ["i16le", Int16Array.of(425, 1, 0, 0, 0, 7)],
    ])
      expect(decode(encode(values, format, o), format, guarded)).toEqual(values);
    const printed = Buffer.from(String.raw`\x00\x00\xC0?\x00\x00\x00\xC0\xCD\xCCL>A`);
    fails(() => decode(printed, "f32le", guarded), "BAD_INPUT", { message: /DuckDB/ });
  });

  test.early("refuses a pickled tuple of floats of any length", () => {
    for (const length of [2, 38, 39, 400]) {
      const floats = Array.from(
        embedding(length),
        (value) => `G${bufferOf(Float64Array.of(value)).reverse().toString("latin1")}`,
      );
      const cell = Buffer.from(`(${floats.join("")}tq\0.`, "latin1");
      fails(() => decode(cell, "f32le", guarded), "BAD_INPUT", { message: /pickle/ });
    }
  });

  test.early("names the prefix that MySQL's JSON functions put before a blob", () => {
    const text = `base64:type252:${bufferOf(embedding(6)).toString("base64")}\n`;
    for (const cell of [text, Buffer.from(text), `"${text}"`])
      for (const encoding of [undefined, "base64"])
        expect(() => decode(cell, "f32le", { ...guarded, encoding })).toThrow(/"base64:type252:"/);
  });

  test("refuses floats that went through UTF-8, but not a value that holds the bytes of U+FFFD", () => {
    for (let seed = 0; seed < 300; seed++) {
      const damaged = Buffer.from(bufferOf(embedding(8 + seed, seed)).toString());
      for (const format of ["f32le", "f64le"]) expect(() => decodeColumn([damaged], format, guarded)).toThrow(/UTF-8/);
    }
    expect(decode(fromHex("00efbfbd 00000000 11efbfbd"), "f32le", guarded).length).toBe(3);
  });

  test("watches over columns, wrappers and formats with no header", () => {
    const text = Buffer.from("0,0,192,63,0,0,0,192");
    fails(() => decodeColumn([bufferOf(embedding(5)), text], "f32be", guarded), "BAD_INPUT", { row: 1 });
    for (const format of ["i16le", sliced("f32le", 4), zlib("f32le", { optional: true }), libsqlVector("f32")]) {
      fails(() => decode(text, format, guarded), "BAD_INPUT");
    }
    fails(
      () =>
        decode(Buffer.from(`[${embedding(9000)}]`.padEnd(200_000)).toString("hex"), "f32le", {
          ...guarded,
          encoding: "hex",
        }),
      "BAD_INPUT",
    );
    expect([...decode(encode([7], npy("f32"), o), "f32le", { ...guarded, offset: 128 })]).toEqual([7]);
  });

  test("refuses values that were decoded already, unless decoding leaves them as they are", () => {
    const values = Float64Array.of(3);
    fails(() => decodeColumn([values], "f64be", guarded), "BAD_INPUT", { message: /already the values/ });
    fails(() => decode(values, "i16le", { ...guarded, scale: 2 }), "BAD_INPUT");
    expect(decode(values, "f64le", guarded)).toEqual(values);
  });

  test("is off by default, and never applies to bytes", () => {
    const text = Buffer.from("[1.5,-2,0.2]");
    expect(
      [decode(text, "f32le", o), decode(text, "u8", guarded), decode(text, "i8", guarded)].map(({ length }) => length),
    ).toEqual([3, 12, 12]);
  });

  test("lets real numbers through: constant, few-valued, or starting as zlib does", () => {
    const random = seeded(5);
    const refused = [];
    const check = (bytes, format) =>
      outcome(() => decode(bytes, format, guarded)).code && refused.push(`${bufferOf(bytes)}`);
    for (let bits = 0; bits < 2 ** 16; bits += 1)
      if (bits >> 8 < 0x80 || bits % 7 === 0) check(bytesOf(new Uint16Array(40).fill(bits)), "f16le");
    const printable = Array.from({ length: 99_999 }, (_, index) => index / 100).filter((value) =>
      /^[ -~]+$/.test(bufferOf(Float32Array.of(value)).toString("latin1")),
    );
    for (let round = 0; round < 3000; round++) {
      const levels = Array.from({ length: 1 + (round % 16) }, () => printable[Math.floor(random() * printable.length)]);
      const values = Array.from({ length: 3 + (round % 70) }, () => levels[Math.floor(random() * levels.length)]);
      for (const format of ["f32le", "f32be"]) check(encode(values, format, o), format);
      check(Uint8Array.of(0x78, 0x9c, ...randomBytes(2 + 4 * (round % 50), round)), "i32le");
    }
    for (let level = 0x900; level < 0x7f00; level += (level & 255) === 127 ? 129 : 1) {
      const flicker = [0, 1, 0, 0, 3, 2, 1, 2].map((step) => level + step);
      for (const format of ["u16le", "i16be"]) check(encode(flicker, format, o), format);
    }
    for (const text of ["1,11", "[11]", "33CA", "{1,}"]) check(Buffer.from(text.repeat(40)), "f32le");
    expect(refused).toEqual([]);
  });
});
