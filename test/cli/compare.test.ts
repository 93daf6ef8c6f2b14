import { describe, expect, it } from "vitest";
import { loopByHand } from "../../src/cli/compare/by-hand.js";
import { judge, race } from "../../src/cli/compare/race.js";
import { randomBytes, sameValues } from "../support/bytes.js";
import { FORMATS, referenceDecode } from "../support/reference.js";
import { f64be, newFolder } from "./folder.js";

describe("compare", () => {
  it("prints each contestant's time, what auto picks, and a verdict last", () => {
    const { stdout } = newFolder({ a: f64be(1.5, -2) }).run("compare", "a", "--format", "f64be");
    expect(stdout.match(/^ {2}\w+(?= +[\d.]+ ms)/gm).join("")).toBe("  wasm  js  auto  loop  copy");
    expect(stdout).toMatch(/picks wasm.*agree\.\n {2}Verdict: (too close to call|\w+ is [\d.]+× as fast as \w+)\.\n$/s);
  });

  it("prints JSON, and has a loop only where a few lines would do", () => {
    const folder = newFolder();
    folder.database("a.db", "create table t (k, v)", [
      [1, f64be(1, 2)],
      [2, null],
    ]);
    const run = (...flags) =>
      JSON.parse(folder.run("compare", "a.db", "t", "v", "--json", "--format", ...flags).stdout);
    const [[plain], [scaled]] = [run("f64le"), run("f64be", "--scale", "2")];
    expect(plain).toMatchObject({ format: "f64le", rows: 2, values: 2, bytes: 16, autoPicks: "built-in" });
    expect([plain, scaled].map(({ times }) => Object.keys(times).join())).toEqual([
      "wasm,js,auto,loop,copy",
      "wasm,js,auto,copy",
    ]);
    expect(Object.keys(scaled.verdict)).toEqual(["faster", "ratio"]);
  });
});

describe("the loops by hand", () => {
  it.each(FORMATS.filter((format) => !format.startsWith("bf")))("read %s", (format) => {
    const bytes = randomBytes(48 * 40);
    const expected = referenceDecode(bytes, format);
    const target = new expected.constructor(expected.length);
    loopByHand(format, [bytes.subarray(0, 48), bytes.subarray(48)], target)();
    sameValues(target, expected);
  });
});

describe("the race", () => {
  it("lets each contestant follow each other one", () => {
    const calls = [];
    race(Object.fromEntries(["a", "b", "c"].map((name) => [name, () => calls.at(-1) !== name && calls.push(name)])));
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
