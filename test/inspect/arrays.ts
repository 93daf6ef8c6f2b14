// Generated columns in the layouts that real programs use for arrays.
import { deflateSync, gzipSync } from "node:zlib";
import { cat, pack, times, wkbLine } from "./rows.js";

const box = ([x, y]) => pack("f64le", [x, y, x + 0.01, y + 0.01]);
const smallerOf = (raw) => (deflateSync(raw).length < raw.length ? deflateSync(raw) : raw);
const sized = (raw) => cat(pack("u32be", [raw.length]), deflateSync(raw));
const prefixed = (count, format, values) => cat(pack(count, [values.length]), pack(format, values));

/** The right format of each kind of column, and a maker of one row. */
export const ARRAYS = {
  "float32 embeddings": ["f32le", (s) => pack("f32le", s.embedding(384))],
  "float64 embeddings": ["f64le", (s) => pack("f64le", s.embedding(128))],
  "float16 embeddings": ["f16le", (s) => pack("f16le", s.embedding(384))],
  "bfloat16 embeddings": ["bf16le", (s) => pack("bf16le", s.embedding(384))],
  "int8 embeddings": [
    "i8",
    (s) =>
      pack(
        "i8",
        times(384, () => Math.round(s.normal(30))),
      ),
  ],
  "gradient histograms": [
    "u8",
    (s) =>
      pack(
        "u8",
        times(128 * s.whole(2, 30), () => Math.round(-30 * Math.log(1 - s.random()) * s.whole(0, 1))),
      ),
  ],
  "binary descriptors": ["u8", (s) => s.noise(32)],
  "grey images": [
    "u8",
    (s) =>
      pack(
        "u8",
        s.walk(1024, s.whole(90, 160), () => s.whole(-4, 4)),
      ),
  ],
  "RGBA images": [
    "u8",
    (s) =>
      pack(
        "u8",
        s
          .walk(256, s.whole(90, 160), () => s.whole(-4, 4))
          .flatMap((grey) => [grey + 40 + s.whole(0, 3), grey, grey - 30 + s.whole(0, 3), 255]),
      ),
  ],
  "keypoints of six floats": [
    "f32le",
    (s) =>
      pack(
        "f32le",
        times(s.whole(20, 90), () => [900 * s.random(), 700 * s.random(), ...times(4, () => s.normal(3))]).flat(),
      ),
  ],
  "pairs of indexes": [
    "u32le",
    (s) =>
      pack(
        "u32le",
        s.walk(s.whole(15, 200), 0, () => s.whole(1, 30)).flatMap((at) => [at, s.whole(0, 6000)]),
      ),
  ],
  "poses of twelve floats": [
    "f32le",
    (s) =>
      pack(
        "f32le",
        [s.random()].flatMap((turn) => [
          Math.cos(turn),
          -Math.sin(turn),
          0,
          s.normal(5),
          Math.sin(turn),
          Math.cos(turn),
          0,
          s.normal(5),
          0,
          0,
          1,
          0,
        ]),
      ),
  ],
  "camera parameters": ["f64le", (s) => pack("f64le", [1.2 * s.whole(900, 3000), 960, 540, 0])],
  "one double a row": ["f64be", (s) => pack("f64be", [20 + s.normal()])],
  "one float a row": ["f32le", (s) => pack("f32le", [20 + s.normal()])],
  "one point a row": ["f64be", (s) => pack("f64be", s.track(1))],
  "x/y pairs": ["f64be", (s) => pack("f64be", s.track(s.whole(2, 80)))],
  "x/y pairs, rounded": [
    "f64be",
    (s) => pack("f64be", times(s.whole(20, 80), (at) => [400 + at / 2, s.whole(0, 9000)]).flat()),
  ],
  "float32 pairs": [
    "f32le",
    (s) =>
      pack(
        "f32le",
        s.masses(s.whole(5, 80)).flatMap((mass) => [mass, ...s.intensities(1)]),
      ),
  ],
  "16-bit audio": ["i16le", (s) => pack("i16le", s.audio(s.whole(200, 900)))],
  "12-bit counts": [
    "u16le",
    (s) =>
      pack(
        "u16le",
        times(512, () => Math.round(2000 + s.normal(60))),
      ),
  ],
  "16-bit counts past 32767": [
    "u16be",
    (s) =>
      pack(
        "u16be",
        times(512, (at) => Math.round(32000 + 9000 * Math.sin(at / 20) + s.normal(90))),
      ),
  ],
  "atomic numbers": [
    "i32le",
    (s) =>
      pack(
        "i32le",
        times(s.whole(3, 30), () => [1, 1, 1, 6, 6, 7, 8][s.whole(0, 6)]),
      ),
  ],
  "64-bit ids": [
    "i64le",
    (s) =>
      pack(
        "i64le",
        s.walk(s.whole(3, 90), s.whole(1, 9000), () => s.whole(1, 40)),
      ),
  ],
  "timestamps in milliseconds": [
    "i64be",
    (s) =>
      pack(
        "i64be",
        s.walk(s.whole(20, 90), 1.7e12, () => s.whole(990, 1010)),
      ),
  ],
  "zlib always": ['zlib("f32be")', (s) => deflateSync(pack("f32be", s.intensities(s.whole(5, 40))))],
  gzip: ['zlib("i16le")', (s) => gzipSync(pack("i16le", s.audio(s.whole(200, 900))))],
  "zlib where it is smaller": [
    'zlib("f64le", { optional: true })',
    (s) => smallerOf(pack("f64le", s.masses(s.whole(3, 150)))),
  ],
  "zlib after a size": ['sliced(zlib("f32le"), 4)', (s) => sized(pack("f32le", s.intensities(s.whole(5, 200))))],
  "zlib before a shape": [
    'sliced(zlib("f32le"), 0, -12)',
    (s) => cat(deflateSync(pack("f32le", s.embedding(300))), pack("i32le", [1, 100, 21])),
  ],
  "zlib around a count": [
    'zlib(counted("f64be", "u32be"))',
    (s) => gzipSync(prefixed("u32be", "f64be", s.masses(s.whole(5, 90)))),
  ],
  "a count and doubles": ['counted("f64be", "u32be")', (s) => prefixed("u32be", "f64be", s.embedding(200))],
  "a count and floats": ['counted("f32le", "u32le")', (s) => prefixed("u32le", "f32le", s.intensities(s.whole(0, 60)))],
  "a count and integers": ['counted("i32le", "u32le")', (s) => prefixed("u32le", "i32le", s.audio(s.whole(5, 300)))],
  "a long count and doubles": [
    'counted("f64le", "u64le")',
    (s) => prefixed("u64le", "f64le", s.masses(s.whole(1, 60))),
  ],
  "a short count and samples": ['counted("i16be", "u16be")', (s) => prefixed("u16be", "i16be", s.audio(250))],
  "a size in bytes": [
    'sliced("f32le", 4)',
    (s) => [s.whole(4, 90)].map((count) => cat(pack("u32le", [4 * count]), pack("f32le", s.masses(count))))[0],
  ],
  "rows and columns": [
    'sliced("f64le", 8)',
    (s) => [s.whole(2, 9)].map((size) => cat(pack("i32le", [size, size]), pack("f64le", s.embedding(size * size))))[0],
  ],
  "a Java double[]": [
    'sliced("f64be", 27)',
    (s) => cat("aced0005757200025b443ea68c14ab635a1e0200007870", prefixed("u32be", "f64be", s.masses(s.whole(4, 90)))),
  ],
  "a .NET float[]": [
    'sliced("f32le", 27, -1)',
    (s) =>
      [s.whole(4, 90)].map((count) =>
        cat(
          "0001000000ffffffff01000000000000000f01000000",
          pack("u32le", [count]),
          "0b",
          pack("f32le", s.intensities(count)),
          "0b",
        ),
      )[0],
  ],
  "a magic word and samples": [
    'sliced("i16le", 6)',
    (s) => cat(Buffer.from("WAVE"), "0102", pack("i16le", s.audio(s.whole(100, 300)))),
  ],
  "a checksum after floats": [
    'sliced("f64le", 0, -4)',
    (s) => cat(pack("f64le", s.masses(s.whole(9, 60))), s.noise(4)),
  ],
  "WKB lines": ['sliced("f64le", 9)', (s) => wkbLine(s.track(s.whole(2, 60)))],
  "WKB points": ['sliced("f64be", 5)', (s) => cat("0000000001", pack("f64be", s.track(1)))],
  "GeoPackage lines": [
    'sliced("f64le", 49)',
    (s) => cat("47500003e6100000", box(s.track(1)), wkbLine(s.track(s.whole(2, 60)))),
  ],
  "SpatiaLite points": [
    'sliced("f64le", 43, -1)',
    (s) => cat("0001e6100000", box(s.track(1)), "7c01000000", pack("f64le", s.track(1)), "fe"),
  ],
  "SpatiaLite lines": [
    'sliced("f64le", 47, -1)',
    (s) => cat("0001e6100000", box(s.track(1)), "7c", wkbLine(s.track(s.whole(2, 60))).subarray(1), "fe"),
  ],
};
