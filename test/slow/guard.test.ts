// A sign may refuse no real numbers. Each kind of cell is drawn a million times, and read in every guarded way.
import { expect, it } from "vitest";
import { codec, encode } from "../../src/index.js";
import { seeded } from "../support/bytes.js";

const CELLS = 1_000_000;
const random = seeded(28);
const normal = () => Math.sqrt(-2 * Math.log(1 - random())) * Math.cos(2 * Math.PI * random());

const FLOATS = {
  embeddings: () => 0.06 * normal(),
  "sparse values": () => (random() < 0.8 ? 0 : 0.06 * normal()),
  probabilities: () => 0.999 * random() ** 12,
  gradients: () => (random() < 0.2 ? 0 : 1e-5 * normal()),
  "round values": () => Math.floor(400 * random()) / 4,
  measurements: () => Math.round(10 ** (5 * random()) * 100) / 100 / 2,
};
const INTEGERS = {
  samples: () => Math.round(Math.max(-32_000, Math.min(6000 * normal(), 32_000))),
  "sparse counts": () => (random() < 0.7 ? 0 : Math.floor(30_000 * random() ** 6)),
};
const CASES = [
  ...Object.entries(FLOATS).map(([kind, draw]) => [
    kind,
    draw,
    ["f16le", "f16be", "bf16be", "f32le", "f32be", "f64le", "f64be"],
  ]),
  ...Object.entries(INTEGERS).map(([kind, draw]) => [kind, draw, ["i16le", "i16be", "i24le", "i32le", "i32be"]]),
];

it.each(CASES)("the guard refuses none of a million cells of %s", { timeout: 300_000 }, (_, draw, formats) => {
  const values = Float64Array.from({ length: 4 * CELLS }, draw);
  for (const format of formats) {
    const bytes = encode(values, format);
    const size = bytes.length / values.length;
    // Cells of 2 to 9 values, and every eighth of up to 41, each from another place.
    const cells = Array.from({ length: CELLS }, (_, row) =>
      bytes.subarray(4 * row * size, (4 * row + 2 + Math.floor(random() * (row % 8 ? 8 : 40))) * size),
    );
    const refused = [];
    codec(format, { onBadRow: ({ row, message }) => refused.push([message, cells[row]]) }).decodeColumn(cells);
    expect(refused.slice(0, 3)).toEqual([]);
  }
});
