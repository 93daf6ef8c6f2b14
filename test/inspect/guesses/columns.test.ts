import { deflateSync, gzipSync } from "node:zlib";
import { describe, expect, it } from "vitest";
import { parseFormat } from "../../../src/entries/formats.js";
import { inspect } from "../../../src/entries/inspect.js";
import { decode, decodeColumn } from "../../../src/index.js";
import { inChild } from "../../support/child.js";
import { mutations } from "../../support/damage.js";
import { ARRAYS } from "../arrays.js";
import { givesSameValues } from "../judge.js";
import { NOT_ARRAYS } from "../not-arrays.js";
import { cat, pack, rowsOf, sources, times } from "../rows.js";

const best = (input) => inspect(input).guesses[0];
const codes = (input) => inspect(input).warnings.map(({ code }) => code);
const wave = (length, phase = 0) => times(length, (at) => Math.sin(phase + at / 9));

/** Checks that each guess reads all rows, and that its preview is how the values start. */
function expectReadable(rows) {
  for (const { format, preview, confidence } of inspect(rows).guesses) {
    const { values } = decodeColumn(rows, parseFormat(format));
    // The preview of records has one value of each field in turn.
    const fields = ArrayBuffer.isView(values) ? [values] : Object.values(values);
    expect(preview, format).toEqual(preview.map((_, at) => fields[at % fields.length][Math.floor(at / fields.length)]));
    expect(confidence >= 0 && confidence <= 1, format).toBe(true);
  }
}

describe("inspect on columns", () => {
  it.each(Object.entries(ARRAYS))("finds %s, and every guess reads the rows", (name, [format, makeRow]) => {
    const rows = rowsOf(makeRow, 40, name.length);
    const guess = best(rows).format;
    expect(givesSameValues(guess, format, rows), guess).toBe(true);
    expectReadable(rows);
  });

  it.each(Object.entries(NOT_ARRAYS))("has little confidence in %s", (name, makeRow) => {
    const rows = rowsOf(makeRow, 40, name.length);
    expect(best(rows).confidence).toBeLessThan(0.5);
    expectReadable(rows);
  });

  it("offers only guesses that read a damaged row", () => {
    for (const name of ["zlib after a size", "zlib where it is smaller", "a count and floats", "WKB lines"]) {
      const [first, ...others] = rowsOf(ARRAYS[name][1], 4, 3);
      for (const damaged of [...mutations(first, 12)].slice(0, 12)) expectReadable([damaged, ...others]);
    }
  });

  it("names a count as one, and shows the values after it", () => {
    const rows = times(9, (row) => cat(pack("u32be", [20 + row]), pack("f64be", wave(20 + row, row))));
    expect(best(rows)).toMatchObject({ format: 'counted("f64be", "u32be")', preview: wave(8) });
    expect(best(rows).confidence).toBeGreaterThan(0.9);
  });

  it("is unsure of the sign where nothing settles it, and sure where values run through zero", () => {
    const { normal } = sources(1);
    const around = (level) =>
      pack(
        "u16le",
        times(900, () => Math.round(level + normal(90) + 65536) % 65536),
      );
    const [first, second] = inspect(around(50_000)).guesses;
    expect([[first.format, second.format].sort(), first.confidence < 0.6]).toEqual([["i16le", "u16le"], true]);
    expect([best(around(0)).format, best(around(0)).confidence > 0.8]).toEqual(["i16le", true]);
    expect(best(around(32_768)).format).toBe("u16le");
  });

  it("offers a header only if it fits the rows that were not sampled", () => {
    const rows = rowsOf(ARRAYS["WKB lines"][1], 1000, 1);
    rows[778] = rows[778].subarray(0, -3);
    expect(inspect(rows).guesses.filter(({ format }) => /f64/.test(format))).toEqual([]);
  });

  it("checks the length of every row of text, and reads base64 around zlib", () => {
    const rows = times(1000, (row) => pack("f64le", wave(3, row)).toString("hex"));
    expect(best(rows).format).toBe("f64le");
    rows[777] = rows[777].slice(0, 12);
    expect(inspect(rows).guesses.filter(({ format }) => /32|64/.test(format))).toEqual([]);
    const spectra = times(5, (row) => deflateSync(pack("f64le", wave(90, row))).toString("base64"));
    expect([best(spectra).format, codes(spectra)]).toEqual(['zlib("f64le")', ["TEXT_ENCODED", "COMPRESSED"]]);
  });
});

describe("inspect on compressed rows", () => {
  const raw = pack("f32le", wave(90));

  it("sees one compressed row among many raw ones, and the reverse", () => {
    for (const [usual, odd] of [
      [raw, gzipSync(raw)],
      [deflateSync(raw), raw],
    ]) {
      const rows = times(1000, (row) => (row === 777 ? odd : usual));
      expect([best(rows).format, codes(rows)]).toEqual(['zlib("f32le", { optional: true })', ["COMPRESSED"]]);
    }
  });

  it("does not take a raw row that starts like a stream for one", () => {
    const rows = times(100, (row) => (row === 50 ? cat("789c", raw.subarray(2)) : raw));
    expect([best(rows).format, codes(rows)]).toEqual(["f32le", []]);
  });

  it("offers no zlib for two streams in one row", () => {
    for (const compress of [gzipSync, deflateSync]) {
      const rows = [cat(compress(raw), compress(raw)), compress(raw)];
      expect(inspect(rows).warnings).toEqual([{ code: "COMPRESSED", message: expect.stringContaining("follows") }]);
      expectReadable(rows);
    }
  });

  it("looks inside streams in a runtime with no inflater, TextEncoder or TextDecoder", () => {
    const source = `import { deflateSync } from "node:zlib";
      process.getBuiltinModule = globalThis.TextEncoder = globalThis.TextDecoder = undefined;
      const { inspect } = await import("blobcodec/inspect");
      const inputs = [deflateSync(Buffer.alloc(800, 3)), "two words", Buffer.from("0000c03f".repeat(9))];
      console.log(JSON.stringify(inputs.map((input) => inspect(input).warnings)));`;
    expect(inChild(source)).toMatchObject([
      [{ code: "COMPRESSED", message: expect.stringContaining("The guesses read it") }],
      [{ code: "TEXT_ENCODED", message: expect.stringContaining("plain") }],
      [{ code: "TEXT_ENCODED", message: expect.stringContaining("hex") }],
    ]);
  });
});

describe("inspect's warnings", () => {
  const npyOf = (header) => cat("934e554d50590100", pack("u16le", [header.length]), Buffer.from(header));

  it.each([
    ["PNG", cat("89504e470d0a1a0a0000000d49484452")],
    ["JPEG", cat("ffd8ffe000104a464946")],
    ["WebP", cat("524946464c24000057454250")],
    ["TIFF", cat("49492a0008000000")],
    ["TIFF", cat("4d4d002a00000008")],
    ["GeoPackage", cat("47500001e6100000")],
    ["pickle", cat("80027d7100")],
    ["pickle", cat("800495c8000000000000005d94")],
    ["structured .npy", npyOf("{'descr': [('x', '<M8[s]')], 'fortran_order': False, 'shape': (1,), }\n")],
    ["pickled objects", npyOf("{'descr': '|O', 'fortran_order': False, 'shape': (1,), }\n")],
    ["zstd", cat("28b52ffd")],
  ])("name %s, compressed or not", (name, start) => {
    const blob = cat(start, sources(1).noise(200));
    const warning = { code: "OTHER_FORMAT", message: expect.stringContaining(name) };
    expect([inspect(blob).warnings, best(blob).confidence < 0.3]).toEqual([[warning], true]);
    expect(inspect(gzipSync(blob)).warnings[1]).toEqual(warning);
  });

  it("name an encoding that reads the text in some bytes, and none for UUIDs or words", () => {
    for (const text of ["hex", "base64"].map((encoding) => pack("f64le", wave(900)).toString(encoding))) {
      const { options } = inspect(Buffer.from(text)).warnings[0].suggestion;
      expect([...decode(Buffer.from(text), "f64le", options)]).toEqual(wave(900));
    }
    for (const text of ["a71d1452-0694-45ee-b96e-f06d0a1b2c3d", "Some more text here"]) {
      expect(inspect(Buffer.from(text)).warnings[0].message).toMatch(/plain text/);
    }
  });
});
