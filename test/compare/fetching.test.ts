import { expect, it } from "vitest";
import { fetching } from "../../src/compare/fetching.js";
import { npy, numberList, zlib } from "../../src/entries/formats.js";
import { encode } from "../../src/index.js";
import { kernelCalls } from "../support/count-kernel-calls.js";

it.each([
  ["i24le", "loop"],
  ["f64be", "builtIn"],
  [npy("f32be"), "loop"],
  [zlib("f64be"), undefined],
])("decodes the cells of each new fetch: %#", (format, hand) => {
  let cells = [encode([1, 2], format), null, encode([3], format)];
  const work = fetching(() => cells, format, hand);
  cells = [encode([4, 5], format), null, encode([6], format)];
  const before = kernelCalls.count;
  expect([...work()]).toEqual([4, 5, 6]);
  if (hand) expect(kernelCalls.count).toBe(before);
});

it("decodes newly fetched text by hand", () => {
  let cells = ["[1,2]", null, "[3]"];
  const work = fetching(() => cells, numberList("f64"), "builtIn");
  cells = ["[4,5]", null, "[6]"];
  const before = kernelCalls.count;
  expect([[...work()], kernelCalls.count]).toEqual([[4, 5, 6], before]);
});
