// A sign may refuse no real numbers. Each kind of cell is drawn a million times, and read in every guarded way.
import { expect, it } from "vitest";
import { codec, encode } from "../../src/index.js";
import { seeded } from "../support/bytes.js";

const CELLS = 1_000_000;
const random = seeded(28);
const normal = () => Math.sqrt(-2 * Math.log(1 - random())) * Math.cos(2 * Math.PI * random());
const pick = (items) => items[Math.floor(random() * items.length)];

// Each of these gives the values of one cell.
const independent = (draw) => (length) => Array.from({ length }, draw);
const constant = (draw) => (length) => Array(length).fill(draw());
const twoValued = (draw) => (length) => {
  const levels = [draw(), draw()];
  return Array.from({ length }, () => pick(levels));
};
const sparse = (draw, share = 0.7) => independent(() => (random() < share ? 0 : draw()));
function floored(length) {
  const floor = pick([2 ** -126, 2 ** -149, 2 ** -100, 2 ** -24, 2 ** -14, 1e-30, 1e-10]);
  return Array.from({ length }, () =>
    random() < 0.4 ? floor : Math.max(floor, Math.min(6e4, Math.exp(3 * normal()))),
  );
}
function softmax(length) {
  const spread = pick([1, 5, 10, 40]);
  const weights = Array.from({ length }, () => Math.exp(spread * normal()));
  const sum = weights.reduce((total, weight) => total + weight);
  return weights.map((weight) => weight / sum);
}

const reading = () => Number((10 ** (4.7 * random())).toPrecision(pick([3, 4, 5, 6, 7])));
const sample = () => Math.round(Math.max(-32_000, Math.min(6000 * normal(), 32_000)));

const FLOATS = {
  embeddings: independent(() => 0.06 * normal()),
  "sparse values": sparse(() => 0.06 * normal(), 0.8),
  "sparse magnitudes": sparse(() => 10 ** (2 - 10 * random())),
  probabilities: independent(() => 0.999 * random() ** 12),
  softmax,
  "floored spectra": floored,
  gradients: sparse(() => 1e-5 * normal(), 0.2),
  "round values": independent(() => Math.floor(400 * random()) / 4),
  measurements: independent(() => Math.round(10 ** (5 * random()) * 100) / 100 / 2),
  "constant readings": constant(reading),
  "two-valued readings": twoValued(reading),
};
const INTEGERS = {
  samples: independent(sample),
  "sparse counts": sparse(() => Math.floor(30_000 * random() ** 6)),
  "small counts": sparse(() => Math.floor(25 * random() ** 3), 0.4),
  "constant samples": constant(sample),
  "two-valued samples": twoValued(sample),
};
const CASES = [
  ...Object.entries(FLOATS).map(([kind, draw]) => [
    kind,
    draw,
    ["f16le", "f16be", "bf16be", "f32le", "f32be", "f64le", "f64be"],
  ]),
  ...Object.entries(INTEGERS).map(([kind, draw]) => [kind, draw, ["i16le", "i16be", "i24le", "i32le", "i32be"]]),
];

/** Mostly 2 to 9 values, every eighth cell up to 41, and now and then the bins of an FFT. */
const lengthOf = (row) => (row % 200 === 0 ? pick([33, 65, 129, 257]) : 2 + Math.floor(random() * (row % 8 ? 8 : 40)));

it.each(CASES)("the guard refuses none of a million cells of %s", { timeout: 300_000 }, (_, draw, formats) => {
  const rows = Array.from({ length: CELLS }, (_, row) => draw(lengthOf(row)));
  const values = Float64Array.from(rows.flat());
  for (const format of formats) {
    const bytes = encode(values, format);
    const size = bytes.length / values.length;
    let end = 0;
    const cells = rows.map(({ length }) => {
      end += length * size;
      return bytes.subarray(end - length * size, end);
    });
    const refused = [];
    codec(format, { onBadRow: ({ row, message }) => refused.push(`${message} ${rows[row]}`) }).decodeColumn(cells);
    expect(refused.slice(0, 3)).toEqual([]);
  }
});
