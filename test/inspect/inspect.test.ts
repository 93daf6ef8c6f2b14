import { deflateSync, gzipSync } from "node:zlib";
import { describe, expect, it } from "vitest";
import { bsonVector, libsqlVector, npy, pgvector, postgresArray } from "../../src/entries/formats.js";
import { hexdump, inspect } from "../../src/entries/inspect.js";
import { cstring, padding, record, text } from "../../src/entries/records.js";
import { encode } from "../../src/index.js";
import { bufferOf, fails, fromHex, hex, randomBytes } from "../support/bytes.js";
import { inChild } from "../support/child.js";
import { mutations, wrongLengths } from "../support/damage.js";
import { isRight, signals } from "./signals.js";

const wave = (length, phase = 0) => Float64Array.from({ length }, (_, index) => 40 * Math.sin(phase + index / 9));
const best = (input) => inspect(input).guesses[0];
const codes = (input) => inspect(input).warnings.map(({ code }) => code);

describe("inspect", () => {
  it("is right on float32 and float64 signals, widened ones included", () => {
    const floats = [...signals(120, 7)].filter(({ format }) => /^f(32|64)/.test(format));
    const wrong = floats.filter((signal, place) => place % 5 === 0 && !isRight(best(signal.bytes).format, signal));
    expect(wrong.map(({ group, shape }) => `${group} ${shape}`)).toEqual([]);
  });

  it("is sure of a clear signal, ranks the rest, and shows the first values", () => {
    const { guesses, warnings } = inspect(bufferOf(wave(500)));
    expect(guesses[0]).toEqual({ format: "f64le", confidence: expect.closeTo(1, 0.5), preview: [...wave(8)] });
    expect(guesses.map(({ confidence }) => confidence)).toEqual(
      guesses.map(({ confidence }) => confidence).sort((a, b) => b - a),
    );
    expect(warnings).toEqual([]);
  });

  it("has little confidence in noise, in zeros and in a few bytes", () => {
    const noise = [1, 3, 8, 24, 240, 24_000].flatMap((size) => [1, 2, 3].map((seed) => randomBytes(size, seed)));
    for (const blob of [...noise, new Uint8Array(2400), Float64Array.of(1.5), Float32Array.of(1, 2)]) {
      expect(best(blob).confidence).toBeLessThan(0.4);
    }
    for (const nothing of [new Uint8Array(0), [], [null]])
      expect(inspect(nothing)).toEqual({ guesses: [], warnings: [] });
  });

  it("offers only formats that fit every row, sampled or not", () => {
    const rows = Array.from({ length: 1000 }, (_, row) => bufferOf(wave(3, row)));
    rows[777] = rows[777].subarray(0, 6);
    expect(inspect(new Set([null, ...rows])).guesses.filter(({ format }) => /32|64/.test(format))).toEqual([]);
  });

  it.each([
    npy("f64"),
    npy("i16"),
    postgresArray("f32"),
    pgvector("f32"),
    pgvector("f16"),
    bsonVector("f32"),
    bsonVector("i8"),
    libsqlVector("f64"),
    libsqlVector("bf16"),
  ])("recognises $name, in one blob and in a column", (format) => {
    const rows = [40, 41, 42].map((length) => encode(wave(length).map(Math.round), format));
    expect(best(rows[0])).toMatchObject({ format: format.name, preview: [...wave(8).map(Math.round)] });
    expect([best(rows).format, best(rows).confidence > 0.9]).toEqual([format.name, true]);
  });

  it("does not take numbers that start like a short header for one", () => {
    expect(best(Int16Array.from({ length: 300 }, (_, index) => 3 + 7 * index)).format).toBe("i16le");
  });

  it("warns of broken compression, text and damage, and then claims little", () => {
    const bytes = bufferOf(wave(3000));
    for (const [blob, code] of [
      [deflateSync(bytes).subarray(0, 999), "COMPRESSED"],
      [gzipSync(bytes).fill(7, 500, 600), "COMPRESSED"],
      [Buffer.from(hex(bytes)), "TEXT_ENCODED"],
      [Buffer.from(bytes.toString("base64")), "TEXT_ENCODED"],
      ["[1.5, 2.25, 3.125, 4, five]", "TEXT_ENCODED"],
      ["{1,2", "TEXT_ENCODED"],
      [Buffer.from(bytes.toString("latin1").replaceAll("\n", "\r\n"), "latin1"), "NEWLINE_DAMAGE"],
      [Buffer.from(bytes.toString()), "UTF8_DAMAGE"],
      [bytes.toString(), "UTF8_DAMAGE"],
    ]) {
      expect([codes(blob), best(blob).confidence < 0.3]).toEqual([[code], true]);
    }
  });

  it("does not call numbers text because a long header of text comes first", () => {
    const header = Buffer.from("NAME = value".padEnd(80).repeat(100));
    expect([codes(header), codes(Buffer.concat([header, bufferOf(wave(100))]))]).toEqual([["TEXT_ENCODED"], []]);
  });

  it("looks inside a string of hex or base64, and names the encoding", () => {
    for (const encoding of ["hex", "base64"]) {
      const { guesses, warnings } = inspect(bufferOf(wave(100)).toString(encoding));
      expect([guesses[0].format, warnings]).toEqual([
        "f64le",
        [{ code: "TEXT_ENCODED", message: expect.stringContaining(encoding), suggestion: { options: { encoding } } }],
      ]);
    }
    const column = [new Uint8Array(24), bufferOf(wave(99))].map((row) => bufferOf(row).toString("base64"));
    expect([best(column).preview[0], inspect(column).warnings[0].message]).toEqual([
      0,
      expect.stringContaining("base64"),
    ]);
    expect(codes(`\\x${hex(wave(100))}`)).toEqual([]);
  });

  it("gives confidences from 0 to 1 for any damaged header", () => {
    const blob = encode([1, 2], postgresArray("i16"));
    for (const damaged of [...wrongLengths(blob), ...mutations(blob, 100)]) {
      expect(inspect(damaged).guesses.every(({ confidence }) => confidence >= 0 && confidence <= 1)).toBe(true);
    }
  });

  it("ranks the same without WebAssembly", () => {
    const source = `import { inspect } from "blobcodec/inspect";
      const { guesses } = inspect(Float32Array.from({ length: 240 }, (_, index) => Math.sqrt(index)));
      console.log(JSON.stringify(guesses.map(({ format, confidence }) => [format, confidence])));`;
    expect(inChild(source, ["--jitless"])).toEqual(inChild(source));
  });
});

describe("hexdump", () => {
  const squeezed = (dump) => dump.split("\n").map((line) => line.replace(/ +/g, " "));

  it("gives offsets, bytes and ASCII", () => {
    expect(squeezed(hexdump(Buffer.from("0123456789abcdef\0~")))).toEqual([
      "00000000 30 31 32 33 34 35 36 37 38 39 61 62 63 64 65 66 |0123456789abcdef|",
      "00000010 00 7e |.~|",
    ]);
    expect(hexdump(new Uint8Array(0))).toBe("");
    fails(() => hexdump(new Uint8Array(2 ** 22 + 1)), "TOO_LARGE");
  });

  it("labels fields, each kind of padding, and a record that is cut short", () => {
    const layout = record({ a: "u8", b: "u16le", spare: padding(1), c: text(2) }, { layout: "c" });
    expect(squeezed(hexdump(fromHex("01 00 0200 00 6869 00  03 00 04"), { record: layout }))).toEqual([
      "00000000 01 |.| [0].a",
      "00000001 00 |.| (padding)",
      "00000002 02 00 |..| [0].b",
      "00000004 00 |.| [0].spare (padding)",
      "00000005 68 69 |hi| [0].c",
      "00000007 00 |.| (padding)",
      "00000008 03 |.| [1].a",
      "00000009 00 |.| (padding)",
      "0000000a 04 |.| (cut short)",
    ]);
    const varying = record({ name: cstring() }, { layout: "packed" });
    expect(squeezed(hexdump(fromHex("6100 62"), { record: varying }))).toEqual([
      "00000000 61 00 |a.| [0].name",
      "00000002 62 |b| (cut short)",
    ]);
  });
});
