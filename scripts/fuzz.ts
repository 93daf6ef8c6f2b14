// npm run fuzz [-- CASES [FIRST_SEED]]: each parser on damaged input, each fast path against the careful one, and
// wasm against JS on all of it.
// A case passes if every backend gives the same value or the same BlobError. A failure names its seed.
import assert from "node:assert/strict";
import { BlobError } from "../src/index.js";
import { CASES as PARSERS } from "../test/fuzz/cases.js";
import { FAST_PATHS } from "../test/fuzz/fast-paths.js";
import "../test/support/dirty-memory.js";
import { seeded } from "../test/support/bytes.js";

const CASES = { ...PARSERS, ...FAST_PATHS };
const [count = 20_000, firstSeed = 0] = process.argv.slice(2).map(Number);

/** Plain data, in which all NaNs are alike: a converted NaN's payload may differ. */
function plain(value: unknown): unknown {
  if (ArrayBuffer.isView(value)) return [value.constructor.name, Array.from(value as Float64Array)];
  if (typeof value !== "object" || value === null) return value;
  return Object.entries(value).map(([name, part]) => [name, plain(part)]);
}

const names = Object.keys(CASES) as (keyof typeof CASES)[];
let refused = 0;
for (let seed = firstSeed; seed < firstSeed + count; seed++) {
  const name = names[seed % names.length];
  try {
    const outcomes = [];
    for (const backend of ["js", "wasm", "auto"] as const) {
      try {
        outcomes.push(plain(await CASES[name](seeded(seed), { backend })));
      } catch (error) {
        if (!(error instanceof BlobError)) throw error;
        outcomes.push({ ...error, message: error.message });
        if (backend === "js") refused++;
      }
    }
    assert.deepStrictEqual(outcomes[1], outcomes[0]);
    assert.deepStrictEqual(outcomes[2], outcomes[0]);
  } catch (error) {
    console.error(`${name} failed. To repeat it: npm run fuzz -- 1 ${seed}`);
    throw error;
  }
}
console.log(`${count} cases from seed ${firstSeed} agree: ${count - refused} gave values, ${refused} a BlobError.`);
