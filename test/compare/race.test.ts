import { afterEach, describe, expect, it, vi } from "vitest";
import { judge, race, spreadOf, typicalTime } from "../../src/compare/race.js";

/** A clock that only the contestants move, and each reading by a little. It shows whole `step`s. */
function simulatedClock(step, stopsAt = Infinity) {
  let time = 0;
  const taking = (milliseconds) => () => (time += milliseconds);
  const read = taking(0.001);
  vi.stubGlobal("performance", { now: () => Math.floor(Math.min(read(), stopsAt) / step) * step });
  vi.stubGlobal("setTimeout", undefined);
  return taking;
}
afterEach(() => vi.unstubAllGlobals());

describe("the race", () => {
  it.each([0.005, 0.1, 1, 2])("times short work to within 6%% on a clock with steps of %d ms", async (step) => {
    const taking = simulatedClock(step);
    const times = (await race({ short: taking(0.003), long: taking(7) })).map(typicalTime);
    expect([Math.abs(times[0] / 0.003 - 1), Math.abs(times[1] / 7 - 1)].map((error) => error < 0.06)).toEqual([
      true,
      true,
    ]);
  });

  it.each([
    [1, 0, /stands still/],
    [1, 200, /stands still/],
    [100, Infinity, /steps of 100 ms/],
  ])("fails clearly on a clock with steps of %d ms that stops at %d", async (step, stopsAt, message) => {
    await expect(race({ work: simulatedClock(step, stopsAt)(0.01) })).rejects.toThrow(message);
  });

  it("ends soon on a clock with steps of 17 ms, pauses often, and names only a winner that the clock shows", async () => {
    const taking = simulatedClock(17);
    const pauses = [0];
    vi.stubGlobal("setTimeout", (resume) => resume(pauses.push(performance.now())));
    const costs = { wasm: 0.001, near: 0.0013, far: 0.01, a: 0.002, b: 0.1, c: 3 };
    const [wasm, near, far] = await race(
      Object.fromEntries(Object.entries(costs).map(([name, cost]) => [name, taking(cost)])),
    );
    expect(performance.now()).toBeLessThan(3500);
    expect(Math.max(...pauses.slice(1).map((time, place) => time - pauses[place]))).toBeLessThan(400);
    expect([judge(wasm, near).faster, judge(wasm, far).faster]).toEqual([null, "wasm"]);
  });

  it("gives the spread of the turns, apart from a few stray ones", () => {
    expect(spreadOf({ times: [1, 2, 2, 2, 3, 90] })).toBe(0.5);
    expect(spreadOf({ times: [4, 4] })).toBe(0);
  });

  it("lets each contestant follow each other one", async () => {
    const work = simulatedClock(0.001)(0.6);
    const calls = [];
    await race(
      Object.fromEntries(
        ["a", "b", "c"].map((name) => [name, () => work() && calls.at(-1) !== name && calls.push(name)]),
      ),
    );
    expect(new Set(calls.slice(1).map((name, place) => calls[place] + name)).size).toBe(6);
  });

  it.each([
    [[1, 1, 1, 1, 1, 90], [2, 2, 2, 2, 2, 2], "wasm"],
    [[2, 2, 2, 2, 2, 2], [1, 1, 1, 1, 1, 90], "js"],
    [[1, 1, 1, 1, 1, 1], [1.1, 1.1, 1.1, 1.1, 1.1, 1.1], null],
    [[1, 1, 1, 1, 1, 1], [1, 2, 2, 2, 2, 2], null],
  ])("judges by the fastest turns, and only a clear lead: %#", (wasm, js, faster) => {
    expect(judge({ name: "wasm", times: wasm }, { name: "js", times: js }).faster).toBe(faster);
  });
});
