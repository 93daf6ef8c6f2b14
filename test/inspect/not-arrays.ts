// Generated columns of structured bytes that are no array.
import { deflateSync } from "node:zlib";
import { cat, pack, times, wkbLine } from "./rows.js";

const varint = (value) =>
  value < 128 ? Buffer.of(value) : cat(Buffer.of(128 + (value % 128)), varint(Math.floor(value / 128)));
const WORDS = "alpha position velocity sensor_name temperature frame camera left label timestamp".split(" ");
const word = (s) => Buffer.from(WORDS[s.whole(0, WORDS.length - 1)]);
const tagged = (tag, bytes) => cat(tag, varint(bytes.length), bytes);

/** Makers of rows that no format reads as the values that they hold. */
export const NOT_ARRAYS = {
  hashes: (s) => s.noise(20),
  UUIDs: (s) =>
    cat(s.noise(6), Buffer.of(64 + s.whole(0, 15)), s.noise(1), Buffer.of(128 + s.whole(0, 63)), s.noise(7)),
  "encrypted data": (s) => cat(Buffer.from("v10"), s.noise(16 * s.whole(1, 9))),
  protobuf: (s) =>
    cat(
      times(s.whole(2, 12), () => [
        "08",
        varint(s.whole(0, 9000)),
        tagged("12", word(s)),
        "19",
        pack("f64le", [s.normal()]),
      ]),
    ),
  "delta varints": (s) => cat(times(s.whole(20, 400), () => varint(Math.ceil(Math.exp(3 + s.normal(1.5)))))),
  "a text index": (s) =>
    cat(times(s.whole(20, 90), () => [tagged("00", word(s)), times(s.whole(2, 9), () => varint(s.whole(1, 200)))])),
  "MessagePack doubles": (s) =>
    cat(
      "dc0040",
      s.embedding(64).map((value) => ["cb", pack("f64be", [value])]),
    ),
  "R-tree nodes": (s) =>
    cat(
      "00000033",
      times(51, () => [pack("u64be", [s.whole(1, 9000)]), pack("f32be", s.track(2))]),
    ),
  "a double and a float": (s) =>
    cat(s.masses(2 * s.whole(5, 60)).map((mass) => [pack("f64le", [mass]), pack("f32le", s.intensities(1))])),
  "a double and two floats": (s) =>
    cat(s.masses(s.whole(5, 60)).map((mass) => [pack("f64le", [mass]), pack("f32le", s.intensities(2))])),
  "doubles, then floats": (s) =>
    [2 * s.whole(5, 60)].map((count) => cat(pack("f64le", s.masses(count)), pack("f32le", s.intensities(count))))[0],
  "an index and a float": (s) =>
    cat(
      s.walk(s.whole(5, 90), 0, () => s.whole(1, 50)).map((at) => [pack("i32le", [at]), pack("f32le", [s.random()])]),
    ),
  "a time and a double": (s) =>
    cat(
      s.walk(s.whole(5, 90), 1.7e12, () => 1000).map((at) => [pack("i64le", [at]), pack("f64le", [20 + s.normal()])]),
    ),
  "integers of mixed widths": (s) =>
    cat(
      times(s.whole(5, 90), (at) => [
        pack("u32le", [9000 + at]),
        pack("u16le", [s.whole(0, 900)]),
        pack("u8", [s.whole(0, 3), 1]),
      ]),
    ),
  "one struct a row": (s) =>
    cat(
      pack("u32le", [s.whole(1, 900)]),
      pack("u16le", [s.whole(0, 9), s.whole(0, 300)]),
      pack("i64le", [1.7e12 + s.whole(0, 1e9)]),
    ),
  "points with a colour": (s) => cat(times(s.whole(20, 90), () => [pack("f32le", s.embedding(3)), s.noise(3), "ff"])),
  "polygons of several rings": (s) =>
    [s.whole(1, 3)].map((rings) =>
      cat(
        "0103000000",
        pack("u32le", [rings]),
        times(rings, () => wkbLine(s.track(s.whole(4, 40))).subarray(5)),
      ),
    )[0],
  "doubles and then JSON": (s) =>
    cat(pack("f64le", s.masses(15)), Buffer.from(JSON.stringify(times(9, () => `${word(s)}`)).padEnd(160))),
  "UTF-16 text": (s) => Buffer.from(times(s.whole(3, 30), () => word(s)).join(" "), "utf16le"),
  "compressed text": (s) => deflateSync(JSON.stringify(times(30, () => `${word(s)}`))),
};
