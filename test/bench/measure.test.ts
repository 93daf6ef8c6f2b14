import { describe, expect, it } from "vitest";
import { measure } from "../../bench/measure.js";
import { ratioOf } from "../../bench/results.js";

const EFFORT = { rounds: 3, warmup: 0, turn: 0 };

describe("the benchmark", () => {
  it("refuses to time contestants that disagree, or one that leaves the work undone", async () => {
    const into = new Uint8Array(1);
    for (const other of [() => into.fill(2), () => into, () => Uint8Array.of(0, 1)]) {
      const contest = { contestants: { auto: () => into.fill(1), other }, reset: () => into.fill(0) };
      await expect(measure(contest, EFFORT)).rejects.toThrow(/different answers/);
    }
  });

  it("times each contestant in each round, and shows a missing peer as absent", async () => {
    const timings = await measure({ contestants: { auto: () => Uint8Array.of(1), peer: undefined } }, EFFORT);
    expect([timings.auto.length, timings.peer, ratioOf({ timings }, "auto", "peer")]).toEqual([3, null, undefined]);
  });

  it("takes ratios round by round", () => {
    const timings = { ours: [1, 10, 1, 1, 1], theirs: [2, 30, 4, 1, 50] };
    expect(ratioOf({ timings }, "ours", "theirs")).toEqual({ median: 3, low: 2, high: 4 });
  });
});
