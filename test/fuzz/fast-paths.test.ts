// A short run of what `npm run fuzz` does at length.
import { expect, it } from "vitest";
import { kernelCalls } from "../support/count-kernel-calls.js";
import { checkAgreement } from "./agree.js";
import { FAST_PATHS } from "./fast-paths.js";
import { STRUCTS } from "./structs.js";

const SEEDS = 30;

it.each(Object.entries({ ...FAST_PATHS, ...STRUCTS }))(
  "the fast path %s gives what the careful one does",
  async (_, fuzzCase) => {
    const before = kernelCalls.count;
    for (let seed = 0; seed < SEEDS; seed++) await checkAgreement(fuzzCase, seed);
    expect(kernelCalls.count - before, "wasm kernel calls").toBeGreaterThan(0);
  },
);
