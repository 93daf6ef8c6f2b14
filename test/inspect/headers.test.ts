import { deflateSync, gzipSync } from "node:zlib";
import { describe, expect, it } from "vitest";
import { npy, parseFormat } from "../../src/entries/formats.js";
import { inspect } from "../../src/entries/inspect.js";
import { decode, encode } from "../../src/index.js";
import { cat, pack, sources, times } from "./rows.js";

const best = (input) => inspect(input).guesses[0];
const ascii = (text) => Buffer.from(text, "latin1");
const follow = (cell, { format, options }) => [...decode(cell, parseFormat(format), options)];

const AUDIO = sources(1).audio(1280);
const FLOATS = sources(2).embedding(1280).map(Math.fround);
const BODIES = [
  ["i16le", AUDIO],
  ["f32le", FLOATS],
  ["f64be", FLOATS],
];
const NIFTI = cat(pack("i32le", [348]), Buffer.alloc(340), ascii("n+1\0"), Buffer.alloc(4));

describe("inspect on a file with a signature", () => {
  it.each([
    ["NIfTI", NIFTI],
    ["MRC", cat(pack("i32le", [16, 16, 5, 2]), Buffer.alloc(192), ascii("MAP DD\0\0"), Buffer.alloc(808))],
    ["ZIP", cat("504b030414000000")],
    ["HDF5", cat("894844460d0a1a0a")],
    ["FLAC", cat("664c614300000022")],
    ["WAV", ascii("RIFF\xff\xff\xff\xffWAVEfmt ")],
  ])("names %s, also in gzip, and trusts no reading of it", (name, header) => {
    const file = cat(header, pack("f32le", FLOATS));
    for (const blob of [file, gzipSync(file)]) {
      const { guesses, warnings } = inspect(blob);
      expect(warnings.at(-1)).toEqual({ code: "OTHER_FORMAT", message: expect.stringContaining(name) });
      expect(guesses[0].confidence).toBeLessThan(0.2);
      expect(guesses.find(({ format }) => ["f32le", 'zlib("f32le")'].includes(format)).confidence).toBe(0);
    }
  });

  it("names what is in a stream that is too long to inflate", () => {
    const { warnings } = inspect(gzipSync(cat(NIFTI, Buffer.alloc(17 * 2 ** 20)), { level: 1 }));
    expect(warnings).toMatchObject([{ code: "COMPRESSED" }, { message: expect.stringContaining("NIfTI") }]);
  });

  it("suggests what reads a SQL Server VECTOR, through compression and text too", () => {
    const vector = cat("a901 0300 00000000".replaceAll(" ", ""), pack("f32le", [1.5, -2, 0.25]));
    expect(best(vector)).toEqual({ format: 'sliced("f32le", 8)', confidence: 0.99, preview: [1.5, -2, 0.25] });
    for (const cell of [vector, deflateSync(vector), gzipSync(vector).toString("base64")]) {
      expect(follow(cell, inspect(cell).warnings.at(-1).suggestion)).toEqual([1.5, -2, 0.25]);
    }
  });

  it("guesses inside an IEEE 488.2 block, but suggests nothing, since the block names no type", () => {
    const { guesses, warnings } = inspect(cat(ascii("#42560"), pack("i16be", AUDIO), "0a"));
    expect(guesses[0]).toMatchObject({ format: 'sliced("i16be", 6, -1)', preview: AUDIO.slice(0, 8), trailer: 1 });
    expect(warnings).toEqual([{ code: "OTHER_FORMAT", message: expect.stringContaining("488.2") }]);
  });

  it("suggests a format for compressed rows only if a header inside names the type", () => {
    const cell = deflateSync(encode(AUDIO, npy("i16")));
    expect(follow(cell, inspect(cell).warnings[0].suggestion)).toEqual([...Int16Array.from(AUDIO)]);
    expect(inspect(deflateSync(pack("f32le", FLOATS))).warnings[0].suggestion).toBeUndefined();
  });
});

describe.each(BODIES)("inspect on %s values with an unknown header", (format, values) => {
  const body = pack(format, values);
  const size = pack("i32le", [body.length]);

  it("is sure of the values alone", () => {
    expect([best(body).format, best(body).confidence > 0.7]).toEqual([format, true]);
  });

  it.each([
    ["a line of text", ascii("# scope dump\nrate=1000\n\n")],
    ["a name", cat(ascii("ACQD"), "03000100")],
    ["a few fields and padding", Buffer.concat([pack("u32le", [3, 77, 1000])], 512)],
    ["a Fortran record", pack("i32le", [4, 1280, 4, body.length])],
  ])("is unsure after %s", (name, header) => {
    expect(best(cat(header, body, name.includes("Fortran") ? size : [])).confidence).toBeLessThan(0.5);
  });

  it.each([128, 640])("finds a struct where a count comes before each %i", (count) => {
    const vectorAt = (row) => [pack("i32le", [count]), pack(format, values.slice(row * count, (row + 1) * count))];
    const [first, second] = inspect(cat(times(1280 / count, vectorAt))).guesses;
    expect(first.format).toBe(`record({ count: "i32le", values: array("${format}", ${count}) }, { layout: "packed" })`);
    expect(second.confidence).toBeLessThan(0.5);
  });

  it("finds the values between Fortran's two sizes, and after their dimensions", () => {
    const found = [cat(size, body, size), cat(pack("u32be", [10, 128]), body)].map(best);
    expect(found.map((guess) => guess.format)).toEqual([`sliced("${format}", 4, -4)`, `sliced("${format}", 8)`]);
    expect(Math.min(...found.map(({ confidence }) => confidence))).toBeGreaterThan(0.7);
  });
});

describe("inspect on a file without a header", () => {
  it("does not take the high half of 64-bit times for a count that recurs", () => {
    const stamps = pack(
      "i64be",
      times(400, (at) => 1_700_000_000_000n + BigInt(1000 * at + ((at * at) % 97))),
    );
    expect([best(stamps).format, best(stamps).confidence > 0.7]).toEqual(["i64be", true]);
  });

  it("is unsure where the parts are numbers of different sizes", () => {
    const counts = pack(
      "i32le",
      sources(3).walk(1500, 70_000, () => 7),
    );
    const file = cat(pack("i16le", sources(1).audio(3000)), counts, sources(4).noise(3000));
    expect(best(file).confidence).toBeLessThan(0.5);
  });
});

describe("inspect on .npy rows", () => {
  it.each(["c64", "c128", "bool"])("recognises %s", (type) => {
    expect(best(encode([1, 0, 0, 1], npy(type)))).toEqual({
      format: `npy("${type}")`,
      confidence: 0.99,
      preview: [1, 0, 0, 1],
    });
  });

  it("suggests as for rows of several types, unless a double cannot hold them", () => {
    const rows = [encode([1.5, 2], npy("f32")), encode([3n, -4n], npy("i64"))];
    const [{ suggestion }] = inspect(rows).warnings;
    expect(rows.flatMap((row) => follow(row, suggestion))).toEqual([1.5, 2, 3, -4]);
    expect(inspect([...rows, encode([2n ** 60n + 1n], npy("i64"))]).warnings).toEqual([
      { code: "OTHER_FORMAT", message: expect.stringContaining("several types") },
    ]);
  });

  it("calls only a short one truncated", () => {
    const file = Buffer.from(encode(FLOATS, npy("f64")));
    for (const [row, words] of [
      [file.subarray(0, -8), /is truncated/],
      [cat(file, file), /other data after it/],
      [ascii(file.toString("latin1").replace("<f8", "<U2")), /type '<U2'/],
    ]) {
      const { guesses, warnings } = inspect([row, row, row]);
      expect([warnings, guesses[0].confidence]).toMatchObject([[{ message: expect.stringMatching(words) }], 0]);
    }
  });
});
