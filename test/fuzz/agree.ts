import assert from "node:assert/strict";
import { BlobError } from "../../src/index.js";
import { seeded } from "../support/bytes.js";

/** Plain data, in which all NaNs are alike: a converted NaN's payload may differ. */
function plain(value: unknown): unknown {
  if (ArrayBuffer.isView(value)) return [value.constructor.name, Array.from(value as Float64Array)];
  if (typeof value !== "object" || value === null) return value;
  return Object.entries(value).map(([name, part]) => [name, plain(part)]);
}

/** Throws unless a case gives the same value, or the same BlobError, on every backend. Returns whether it was refused. */
export async function checkAgreement(fuzzCase, seed: number): Promise<boolean> {
  const outcomes = [];
  for (const backend of ["js", "wasm", "auto"]) {
    try {
      outcomes.push({ value: plain(await fuzzCase(seeded(seed), { backend })) });
    } catch (error) {
      if (!(error instanceof BlobError)) throw error;
      outcomes.push({ ...error, message: error.message });
    }
  }
  assert.deepStrictEqual(outcomes[1], outcomes[0]);
  assert.deepStrictEqual(outcomes[2], outcomes[0]);
  return "code" in outcomes[0];
}
