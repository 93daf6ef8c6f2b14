import { expect, it } from "vitest";
import { copyEnds } from "../../src/compare/copying.js";

it.each([0, 64, 5000, 2 ** 18])("copies %i bytes between places that are half a page apart", (bytes) => {
  const [source, target] = copyEnds(bytes);
  const distance = target.byteOffset - source.byteOffset;
  expect([source.length, target.length, source.buffer === target.buffer]).toEqual([bytes, bytes, true]);
  expect([distance >= bytes, distance % 4096]).toEqual([true, 2048]);
});
