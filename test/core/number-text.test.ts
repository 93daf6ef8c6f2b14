import { describe, expect, it } from "vitest";
import { numberText } from "../../src/core/number-text.js";
import { randomBytes } from "../support/bytes.js";

const textOf = (value) => numberText(Float32Array.of(value), 0);
const digitsIn = (text) => text.replace(/e.*|\D/g, "").replace(/^0+|0+$/g, "").length;

describe("the text of a float32", () => {
  // The digits are those of NumPy's format_float_scientific, and the spelling is JavaScript's.
  it.each([
    [0.1, "0.1"],
    [0.001, "0.001"],
    [1 / 3, "0.33333334"],
    [123456.7890625, "123456.79"],
    [-9.999999046325684, "-9.999999"],
    [3 * 2 ** 24, "50331650"],
    [1e20, "100000000000000000000"],
    [1e21, "1e+21"],
    [1.5e-6, "0.0000015"],
    [1.5e-7, "1.5e-7"],
    [2 ** 128 - 2 ** 104, "3.4028235e+38"],
    [2 ** -126, "1.1754944e-38"],
    [2 ** -149, "1e-45"],
    [2 ** -96, "1.2621775e-29"],
    [2 ** 87, "1.5474251e+26"],
    [2 ** 90, "1.2379401e+27"],
    [7.038531308148791e-26, "7.0385313e-26"],
    [-0, "-0"],
    [-Infinity, "-Infinity"],
    [NaN, "NaN"],
  ])("%d is %s", (value, text) => {
    expect(textOf(value)).toBe(text);
  });

  it("reads back, is spelled as JavaScript spells it, and has no digit to spare", () => {
    const values = new Float32Array(randomBytes(200_000).buffer).filter(Number.isFinite);
    const wrong = values.filter((value) => {
      const text = textOf(value);
      const digits = digitsIn(text);
      const shorterReads = digits > 1 && Math.fround(value.toPrecision(digits - 1)) === value;
      return shorterReads || Math.fround(text) !== value || `${Number(text)}` !== text;
    });
    expect([...wrong]).toEqual([]);
  });
});
