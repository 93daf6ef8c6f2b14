// Parts from which to generate the rows of a column.
import { randomBytes, seeded } from "../support/bytes.js";
import { referenceEncode } from "../support/reference.js";
import { gaussian } from "./signals.js";

export const pack = (format, values) => Buffer.from(referenceEncode(values, format, { overflow: "clamp" }).bytes);
export const times = (length, make) => Array.from({ length }, (_, index) => make(index));
export const cat = (...parts) =>
  Buffer.concat(parts.flat(3).map((part) => (typeof part === "string" ? Buffer.from(part, "hex") : part)));

/** Sources of values, all drawn from one seed. */
export function sources(seed) {
  const random = seeded(seed);
  const whole = (low, high) => low + Math.floor(random() * (high - low + 1));
  const normal = (spread = 1) => spread * gaussian(random);
  const walk = (length, start, step) => {
    let at = start;
    return times(length, () => {
      at += step();
      return at;
    });
  };
  return {
    random,
    whole,
    normal,
    walk,
    noise: (length) => Buffer.from(randomBytes(length, whole(1, 2 ** 30))),
    embedding: (length) => times(length, () => normal(length ** -0.5)),
    masses: (length) => walk(length, 100, () => 30 * random()),
    intensities: (length) => times(length, () => Math.round(10 * Math.exp(6 + normal(1.5))) / 10),
    audio: (length) => times(length, (at) => Math.round(4000 * Math.sin(at / 11) + normal(200))),
    track(points) {
      const xs = walk(points, -105 + random(), () => normal(1e-3));
      const ys = walk(points, 39 + random(), () => normal(1e-3));
      return xs.flatMap((x, at) => [x, ys[at]]);
    },
  };
}

export const wkbLine = (xy, order = "le") =>
  cat(order === "le" ? "01" : "00", pack(`u32${order}`, [2, xy.length / 2]), pack(`f64${order}`, xy));

export function rowsOf(makeRow, count, seed) {
  const from = sources(seed);
  return times(count, () => makeRow(from));
}
