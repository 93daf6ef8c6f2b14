import { deflateSync, gzipSync } from "node:zlib";
import { expect } from "vitest";
import { libsqlVector, npy, sliced, wordSwapped, zlib } from "../../src/entries/formats.js";
import { decodeCopy, encodeCopy } from "../../src/entries/postgres.js";
import { array, cstring, decodeRecords, record } from "../../src/entries/records.js";
import {
  codec,
  createDecodeStream,
  decode,
  decodeColumn,
  decodeColumnAsync,
  encode,
  shapeOf,
  toBytes,
} from "../../src/index.js";
import { bothBackends } from "../support/backends.js";
import { bufferOf, fails, fromHex, outcome, randomBytes, seeded } from "../support/bytes.js";

const embedding = (length, seed = 1) => {
  const random = seeded(seed);
  return Float32Array.from({ length }, () => random() - 0.5);
};
const bytesOf = (values) => new Uint8Array(values.buffer);

async function streamed(chunks, format, options) {
  const parts = [];
  for await (const part of ReadableStream.from(chunks).pipeThrough(createDecodeStream(format, options)))
    parts.push(part);
  return parts;
}

bothBackends("the guard", (o, test) => {
  test.early("refuses each kind of text, of any length, with its cure", () => {
    for (let length = 12; length < 140; length++) {
      const values = embedding(length, length);
      const buffer = bufferOf(values);
      for (const [text, message] of [
        [`${bytesOf(values)}`, /bind a Buffer/],
        [JSON.stringify(buffer), /JSON makes of a Buffer/],
        [`${values.join("\r\r\n")}\r\r\n`, /numberList/],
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
        fails(() => decode(Buffer.from(text), "f32le", o), "BAD_INPUT", { message });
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
      fails(() => decode(cell, "f32le", o), "BAD_INPUT", { message });
      fails(() => decodeColumn([null, cell], "f32le", o), "BAD_INPUT", { row: 1 });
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
      fails(() => decodeColumn([cell], "f32le", o), "BAD_INPUT", { message });
    }
    for (const start of ["a9010300 00000000", "23323039", "8004953f", "664c6143", "49492a00"]) {
      const cell = cat(fromHex(start), pair);
      expect(decode(cell, "f32le", o).at(-1)).toBe(-2);
    }
  });

  test("refuses every sure signature under a number format, but not as the one record that may be its header", () => {
    const header = record({ bytes: array("u8", 256) }, { layout: "c" });
    for (const start of [
      "%PDF-1.7\n",
      "SQLite format 3\0",
      "RIFF\xf8\0\0\0WAVEfmt ",
      "FORM\0\0\0\xf8AIFFCOMM",
      "SIMPLE  =                    T",
      ".snd\0\0\0\x18",
      "caff\0\x01\0\0desc",
      "\xac\xed\0\x05\x77\xfa",
      "\x89PNG\r\n\x1a\n",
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
      fails(() => decodeColumn([cell], "i16le", o), "BAD_INPUT", { option: "guard" });
      expect(decode(cell, header, o).bytes.values.length).toBe(256);
      expect(decode(cell, "u32le", { ...o, offset: 200 }).length).toBe(14);
      expect(decode(cell, sliced("u32le", 200), o).length).toBe(14);
      fails(() => decode(cell, sliced("u32le", 0), o), "BAD_INPUT");
      fails(() => decode(Buffer.concat([cell, cell]), header, o), "BAD_INPUT");
    }
  });

  test("knows the headers of Postgres where numbers cannot look like them", () => {
    for (const [digits, format] of [
      ["00020000 3f000000 c0000000", 'pgvector("f32")'],
      ["00020000 3800 c000", 'pgvector("f16")'],
      ["00000000 00000000 000002bc", 'postgresArray("f32")'],
    ]) {
      for (const asked of format.startsWith("pg") ? ["f32be", "f16be"] : ["f32be"])
        fails(() => decodeColumn([fromHex(digits)], asked, o), "BAD_INPUT", { suggestion: { format } });
      for (const asked of ["f32le", "i32be"]) decode(fromHex(digits), asked, o);
    }
    const integers = fromHex("00000001 00000000 00000017 00000002 00000001 00000004 00000007 00000004 00000008");
    for (const asked of ["i32be", "i16be", "f32be", "f32le"])
      fails(() => decode(integers, asked, o), "BAD_INPUT", { suggestion: { format: 'postgresArray("i32")' } });
    // Values that underflow can start as a halfvec does.
    for (const values of [
      [2 ** -24, 0, 1, 0],
      [2 ** -23, 0, -(2 ** -16), 2 ** -15],
      [2 ** -23, 0, 0.5, 0.5],
      [2 ** -23, 0, 3, 0, 12, 0],
      [0, 2 ** -24, 0, 0, 0, 23 * 2 ** -24, 0, 0, 0, 1],
    ])
      expect([...decode(encode(values, "f16be", o), "f16be", o)]).toEqual(values);
    const eighths = new Float32Array(0x3e01).fill(0.125);
    expect(decode(encode(eighths, "f32be", o), "f32be", o)).toEqual(eighths);
  });

  test("tells a floored spectrum and a softmax from a pgvector value", () => {
    for (const length of [64, 128]) {
      const spectrum = Float32Array.of(2 ** -126, ...embedding(length).map(Math.abs));
      expect(decode(encode(spectrum, "f32be", o), "f32be", o)).toEqual(spectrum);
      const signed = encode(spectrum.with(length, -1), "f32be", o);
      fails(() => decode(signed, "f32be", o), "BAD_INPUT", { message: /pgvector/ });
    }
    const softmax = Float32Array.of(2 ** -132, 0.25, 0.75);
    expect(decode(encode(softmax, "f32be", o), "f32be", o)).toEqual(softmax);
    fails(() => decode(encode(softmax.with(2, 2), "f32be", o), "f32be", o), "BAD_INPUT", { message: /pgvector/ });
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
      expect(decode(encode(values, format, o), format, o)).toEqual(values);
    const printed = Buffer.from(String.raw`\x00\x00\xC0?\x00\x00\x00\xC0\xCD\xCCL>A`);
    fails(() => decode(printed, "f32le", o), "BAD_INPUT", { message: /DuckDB/ });
  });

  test.early("refuses a long list of one number", () => {
    const cell = Buffer.from(JSON.stringify(Array(399).fill(1.5)).padEnd(1600));
    for (const format of ["f32le", "f64be"])
      fails(() => decode(cell, format, o), "BAD_INPUT", { message: /numberList/ });
  });

  test.early("refuses any other text as floats", () => {
    for (const text of [
      "00000000: 0000 c03f 0000 0040 0000 4040 0000 8040  ...?...@..@@...@\n",
      "time,level\r\n2026-01-01T00:00:00Z,1.5\r\n2026-01-01T00:01:00Z,2.5\r\n".repeat(9),
      "The request could not be completed, because the server is busy. Try again.",
    ])
      for (const format of ["f32le", "f32be", "f64le"])
        fails(() => decode(Buffer.from(text), format, o), "BAD_INPUT", { message: /It is plain text\.$/ });
  });

  test.early("refuses a pickled tuple of floats of any length", () => {
    for (const length of [2, 38, 39, 400]) {
      const floats = Array.from(
        embedding(length),
        (value) => `G${bufferOf(Float64Array.of(value)).reverse().toString("latin1")}`,
      );
      const cell = Buffer.from(`(${floats.join("")}tq\0.`, "latin1");
      fails(() => decode(cell, "f32le", o), "BAD_INPUT", { message: /pickle/ });
    }
  });

  test.early("names the prefix that MySQL's JSON functions put before a blob", () => {
    const text = `base64:type252:${bufferOf(embedding(6)).toString("base64")}\n`;
    for (const cell of [text, Buffer.from(text), `"${text}"`])
      for (const encoding of [undefined, "base64"])
        expect(() => decode(cell, "f32le", { ...o, encoding })).toThrow(/"base64:type252:"/);
  });

  test("refuses floats that went through UTF-8, but not a value that holds the bytes of U+FFFD", () => {
    for (let seed = 0; seed < 300; seed++) {
      const damaged = Buffer.from(bufferOf(embedding(8 + seed, seed)).toString());
      for (const format of ["f32le", "f64le"]) expect(() => decodeColumn([damaged], format, o)).toThrow(/UTF-8/);
    }
    expect(decode(fromHex("00efbfbd 00000000 11efbfbd"), "f32le", o).length).toBe(3);
  });

  test("watches over columns, wrappers and formats with no header", () => {
    const text = Buffer.from("0,0,192,63,0,0,0,192");
    fails(() => decodeColumn([bufferOf(embedding(5)), text], "f32be", o), "BAD_INPUT", { row: 1 });
    for (const format of ["i16le", sliced("f32le", 4), zlib("f32le", { optional: true }), libsqlVector("f32")]) {
      fails(() => decode(text, format, o), "BAD_INPUT");
    }
    fails(
      () =>
        decode(Buffer.from(`[${embedding(9000)}]`.padEnd(200_000)).toString("hex"), "f32le", {
          ...o,
          encoding: "hex",
        }),
      "BAD_INPUT",
    );
    expect([...decode(encode([7], npy("f32"), o), "f32le", { ...o, offset: 128 })]).toEqual([7]);
  });

  test("refuses values that were decoded already, unless decoding leaves them as they are", () => {
    const values = Float64Array.of(3);
    fails(() => decodeColumn([values], "f64be", o), "BAD_INPUT", { message: /already the values/ });
    fails(() => decode(values, "i16le", { ...o, scale: 2 }), "BAD_INPUT");
    expect(decode(values, "f64le", o)).toEqual(values);
  });

  test("refuses a typed array whose elements are not of the stored size", () => {
    fails(() => decode(Float64Array.of(1.5, 2), "f32le", o), "BAD_INPUT", { message: /array of f64 values/ });
    const registers = Uint16Array.of(0x8000, 0x436e);
    fails(() => decode(registers, wordSwapped("f32be"), o), "BAD_INPUT", { message: /encode\(cell, "u16be"\)/ });
    expect([...decode(encode(registers, "u16be", o), wordSwapped("f32be"), o)]).toEqual([238.5]);
    expect([...decode(toBytes(Float64Array.of(1.5)), "f32le", o)]).toEqual([0, 1.9375]);
    expect([...decode(Uint16Array.of(0x3e00), "f16le", o)]).toEqual([1.5]);
    expect([...decode(Int16Array.of(1, 2, 3, 4), "i16le", { ...o, offset: 2, stride: 4 })]).toEqual([2, 4]);
    expect([...decode(Uint32Array.of(0x20001, 0x40003), "u16le", { ...o, stride: 4 })]).toEqual([1, 3]);
  });

  test.early("sees text that is marked as UTF-16 as it sees UTF-8", () => {
    const little = (text) => Buffer.from(`\ufeff${text}`, "utf16le");
    for (const wide of [little, (text) => little(text).swap16()]) {
      fails(() => decode(wide("1.5,-2,0.25\r\n3,4,5\r\n\n"), "f32le", o), "BAD_INPUT", { message: /numberList/ });
      fails(() => decode(wide(bufferOf(embedding(40)).toString("hex")), "f32le", o), "BAD_INPUT", { message: /"hex"/ });
      fails(() => decode(wide("<!DOCTYPE html>"), "i16le", o), "BAD_INPUT", { message: /HTML/ });
    }
  });

  test("is on in every call, until it is turned off, and never applies to bytes", async () => {
    const text = Buffer.from("[1.5,-2,0.2]");
    const point = record({ x: "f32be" }, { layout: "c" });
    for (const call of [
      (options) => decode(text, "f32be", options),
      (options) => decodeColumn([text], "f32be", options),
      (options) => decodeColumnAsync([text], "f32be", options),
      (options) => decodeCopy(encodeCopy({ v: [text] }, { v: "u8" }, o), { v: "f32be" }, options),
      (options) => decodeRecords(text, point, options),
      (options) => shapeOf(text, codec("f32be", options)),
      (options) => streamed([Buffer.alloc(0), text], "f32be", options),
      (options) => streamed([text], point, options),
    ]) {
      await expect(async () => call(o)).rejects.toMatchObject({ code: "BAD_INPUT", option: "guard" });
      await call({ ...o, guard: false });
    }
    expect([decode(text, "u8", o).length, decode(text, "i8", o).length]).toEqual([12, 12]);
  });

  test("judges a stream's first chunk, and advises no format that a stream does not take", async () => {
    const read = (chunks, options) => streamed(chunks, "i16be", { ...o, ...options });
    const wav = Buffer.from("RIFF\0\0\0\0WAVE\0\x01\0\x02", "latin1");
    const values = bufferOf(embedding(9000));
    for (const [first, message] of [
      [wav, /WAV audio\.$/],
      [gzipSync(values).subarray(0, 1000), /part of a zlib or gzip stream\.$/],
      [deflateSync(values), /stream from byte 0\.$/],
    ])
      await expect(read([first])).rejects.toThrow(message);
    expect(await read([wav], { offset: 12 })).toEqual([Int16Array.of(1, 2)]);
    expect(await read([fromHex("0001"), wav])).toHaveLength(2);
  });

  test("lets one record of a varying size be a file's header, and keeps the row in other errors", () => {
    const line = record({ text: cstring(), flag: "u16be" }, { layout: "packed" });
    const header = Buffer.from("SQLite format 3\0\x10\0", "latin1");
    expect(decodeRecords(header, line, o)).toEqual({ text: ["SQLite format 3"], flag: Uint16Array.of(4096) });
    const message = /not hold records\. It is a SQLite database\.$/;
    fails(() => decodeRecords(Buffer.concat([header, header]), line, o), "BAD_INPUT", { message });
    fails(() => decodeRecords(Buffer.from("a\0xyb\0x"), line, o), "BAD_LENGTH", { row: 1 });
  });

  test("lets real numbers through: constant, few-valued, or starting as zlib does", () => {
    const random = seeded(5);
    const refused = [];
    const check = (bytes, format) => outcome(() => decode(bytes, format, o)).code && refused.push(`${bufferOf(bytes)}`);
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
