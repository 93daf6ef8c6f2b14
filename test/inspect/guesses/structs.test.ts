import { deflateSync } from "node:zlib";
import { describe, expect, it } from "vitest";
import { parseFormat } from "../../../src/entries/formats.js";
import { inspect } from "../../../src/entries/inspect.js";
import { decode } from "../../../src/index.js";
import { ARRAYS } from "../arrays.js";
import { cat, pack, rowsOf, sources, times } from "../rows.js";

const recordsIn = (blobs) => inspect(blobs).warnings.find(({ code }) => code === "RECORDS");
const fileOf = (make, count, seed) => [sources(seed)].map((s) => cat(times(count, (at) => make(s, at))))[0];
const SEEDS = [1, 2, 3];

/** The size of each struct, and its maker. */
const STRUCTS = {
  "a double and a float": [12, (s, at) => [pack("f64le", [100 + at + s.random()]), pack("f32le", s.intensities(1))]],
  "a double and two floats": [16, (s) => [pack("f64be", s.masses(1)), pack("f32be", s.intensities(2))]],
  "two ids and a double": [
    16,
    (s, at) => [pack("i32le", [1 + (at >> 3), s.whole(1, 900)]), pack("f64le", s.masses(1))],
  ],
  "two ids and a round double": [
    16,
    (s) => [pack("i32le", [s.whole(1, 40), s.whole(1, 40)]), pack("f64le", [s.whole(1, 12) / 2])],
  ],
  "an index and a float": [8, (s, at) => [pack("i32le", [3 * at]), pack("f32le", [s.random()])]],
  "a time and a double": [16, (s, at) => [pack("i64le", [1.7e12 + 1000 * at]), pack("f64le", [20 + s.normal()])]],
  "a point with a colour": [16, (s) => [pack("f32le", s.embedding(3)), s.noise(3), "ff"]],
  "a packed point with a colour": [15, (s) => [pack("f32le", s.embedding(3)), s.noise(3)]],
  "a point with a ring": [18, (s, at) => [pack("f32le", s.embedding(4)), pack("u16le", [at % 32])]],
  "a time and three samples": [
    10,
    (s, at) => [
      pack("u32le", [9e4 + 900 * at]),
      pack(
        "i16le",
        times(3, () => s.whole(-300, 300)),
      ),
    ],
  ],
  "a time and six samples": [
    16,
    (s, at) => [
      pack("u32le", [6e4 + 100 * at]),
      pack(
        "i16le",
        times(6, () => s.whole(-300, 300)),
      ),
    ],
  ],
  "an id and an embedding": [1536, (s, at) => [pack("i32le", [at + 1]), pack("f32le", s.embedding(383))]],
  "a count and floats": [516, (s) => [pack("i32le", [128]), pack("f32le", s.embedding(128))]],
  "a count and integers": [404, (s) => pack("i32le", [100, ...times(100, () => s.whole(0, 1e6))])],
  "a count and bytes": [132, (s) => [pack("i32le", [128]), s.noise(128)]],
};

const image = (format, level) => (s, y) =>
  pack(
    format,
    times(96, (x) => level(s, x, y)),
  );
/** Makers of one row of an image, or of one sample of each channel. */
const REPEATING = {
  "an 8-bit image": image("u8", (s, x, y) => Math.round(100 + 60 * Math.sin(x / 9) + y / 9 + s.normal(3))),
  "a 16-bit image": image("u16le", (s, x) => Math.round(15000 + 40 * x + s.normal(90))),
  "a gradient": image("u8", (_, x, y) => (x + y) % 256),
  "an image that fades": image("f32le", (_, x, y) => Math.exp(-((x - 48) ** 2) / 24 - y / 99)),
  "an image with a border of fill values": image("f32le", (s, x) => (x < 4 ? -3.4e38 : 280 + s.normal())),
  "RGBA pixels": (s) => pack("u8", [s.whole(50, 80), s.whole(0, 255), s.whole(60, 70), 255]),
  "an accelerometer": (s) => pack("i16le", [s.normal(200), s.normal(200), 16384 + s.normal(200)].map(Math.round)),
  "24-bit stereo": (s) => pack("i24le", [s.whole(-9e5, 9e5), s.whole(-900, 900)]),
  "integer channels": (s, at) => pack("i32le", [at, s.whole(-9, 9), s.whole(0, 1e6)]),
  "float channels": (s, at) => pack("f32le", [at, 1e5 + s.normal(), s.normal(1e-6), 0, 1]),
  "double channels": (s, at) => pack("f64le", [at * 0.1, s.whole(0, 900), Math.fround(s.random()), s.normal(1e9)]),
  "16-bit floats": (s) =>
    pack(
      "f16le",
      times(5, () => s.normal()),
    ),
  "24-bit stereo about a level": (s) => pack("u24be", [s.whole(0x540000, 0x560000), s.whole(0x470000, 0x4c0000)]),
  "64-bit integers": (s) => pack("i64be", [Math.round(2.1e11 + s.normal(1e9))]),
  "16-bit channels with a counter": (s, at) =>
    pack("i16le", [at, Math.round(70 + 9 * Math.sin(at / 7)), s.whole(-900, 900)]),
  "doubles that hardly change": (s) => pack("f64le", [2 ** 28 + 64 + s.normal(), s.normal()]),
  "one constant": () => pack("i32le", [3]),
};

describe("inspect, of structs", () => {
  it.each(Object.entries(STRUCTS))("finds the size of %s", (_, [size, make]) => {
    const sizes = SEEDS.flatMap((seed) => [60, 240].map((count) => recordsIn(fileOf(make, count, seed))?.size));
    expect(sizes).toEqual(sizes.map(() => size));
  });

  it.each(Object.entries(REPEATING))("finds none in %s", (_, make) => {
    const sizes = SEEDS.flatMap((seed) => [60, 240].map((count) => recordsIn(fileOf(make, count, seed))?.size));
    expect(sizes).toEqual(sizes.map(() => undefined));
  });

  it("finds none in a column of arrays", () => {
    const taken = Object.entries(ARRAYS).filter(([, [, make]], seed) => recordsIn(rowsOf(make, 40, seed)));
    expect(taken.map(([name]) => name)).toEqual([]);
  });

  it("finds them in rows of many lengths, also inside zlib, and gives the first few in hex", () => {
    const [, make] = STRUCTS["a double and a float"];
    const rows = times(20, (row) => fileOf(make, 4 + row, row + 1));
    const records = rows[0].toString("hex").match(/.{24}/g);
    for (const cells of [rows, rows.map((row) => deflateSync(row))])
      expect(recordsIn(cells)).toMatchObject({ size: 12, records });
  });

  it("is sure of the fields only where a count comes before each vector of floats", () => {
    const sure = Object.entries(STRUCTS).filter(
      ([, [, make]]) => inspect(fileOf(make, 60, 1)).guesses[0].confidence >= 0.5,
    );
    expect(sure.map(([name]) => name)).toEqual(["a count and floats"]);
    const file = fileOf(STRUCTS["a count and floats"][1], 3, 1);
    const [{ format, preview }] = inspect(file).guesses;
    expect(format).toBe('record({ count: "i32le", values: array("f32le", 128) }, { layout: "packed" })');
    expect(preview.slice(0, 2)).toEqual([128, file.readFloatLE(4)]);
  });

  it("offers the fields where floats and small integers fill the struct", () => {
    const [{ format }] = inspect(fileOf(STRUCTS["two ids and a double"][1], 60, 1)).guesses;
    expect(format).toBe('record({ at0: "i32le", at4: "i32le", at8: "f64le" }, { layout: "packed" })');
  });
});

describe("inspect, of a structured .npy", () => {
  const npyOf = (descr, data) =>
    cat(
      "934e554d505901007600",
      Buffer.from(`${`{'descr': ${descr}, 'fortran_order': False, 'shape': (1,), }`.padEnd(117)}\n`),
      data,
    );
  const file = npyOf("[('id', '<i2'), ('p.x', '>f4', (2,))]", [pack("i16le", [7]), pack("f32be", [1.5, -2])]);

  it("gives the whole format, and suggests it inside zlib", () => {
    const { guesses, warnings } = inspect(file);
    expect([guesses[0].confidence, guesses[0].preview, warnings]).toEqual([0.99, [7, 1.5, -2], []]);
    const { format } = inspect(deflateSync(file)).warnings[0].suggestion;
    expect([...decode(deflateSync(file), parseFormat(format))["p.x"].values]).toEqual([1.5, -2]);
  });

  it("guesses nothing for one that is truncated, or for rows of different fields", () => {
    for (const cells of [[file.subarray(0, -2)], [file, npyOf("[('a', '<i2')]", "0700")]]) {
      const { guesses, warnings } = inspect(cells);
      expect([guesses[0].confidence, warnings[0].code]).toEqual([0, "OTHER_FORMAT"]);
    }
  });
});
