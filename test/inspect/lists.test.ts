import { deflateSync } from "node:zlib";
import { describe, expect, it } from "vitest";
import { parseFormat } from "../../src/entries/formats.js";
import { inspect } from "../../src/entries/inspect.js";
import { decodeColumn } from "../../src/index.js";

function follow(cells) {
  const { format, options } = inspect(cells).warnings.find(({ suggestion }) => suggestion?.format).suggestion;
  return [...decodeColumn(cells, parseFormat(format), options).values];
}

describe("inspect, of lists", () => {
  const values = [1.5, -2, 300, 0.25];
  const json = JSON.stringify(values);

  it.each([
    ["JSON", json],
    ["a Postgres array", "{{1.5,-2},{300,0.25}}"],
    ["CSV", "1.5;-2\r\n300;0.25\r\n"],
    ["bytes", Buffer.from(json)],
    ["UTF-16", Buffer.from(`\ufeff${json}`, "utf16le")],
    ["zlib", deflateSync(json)],
    ["base64 of zlib", deflateSync(json).toString("base64")],
    ["an array", values],
    ["the JSON of a typed array", { ...values }],
  ])("suggests numberList for %s", (_, cell) => {
    expect(follow([null, cell, cell])).toEqual([...values, ...values]);
    expect(inspect([cell]).guesses).toMatchObject([{ confidence: 0.99, preview: values }]);
  });

  it("keeps wide integers exact, reads NULL elements, and does not take integers for hex", () => {
    expect(follow(["[9007199254740993,-1]"])).toEqual([9007199254740993n, -1n]);
    expect(follow(["{1.5,NULL}"])).toEqual([1.5, NaN]);
    expect(follow(["100\n200\n300\n400\n"])).toEqual([100, 200, 300, 400]);
  });

  it("only guesses it for a list that may be bytes", () => {
    const { guesses, warnings } = inspect(["[0,0,192,63]"]);
    expect([guesses[0].format, guesses[0].confidence < 0.5]).toEqual(['numberList("f64")', true]);
    expect(warnings.map(({ suggestion }) => suggestion)).toEqual([undefined]);
  });

  it("takes no other text for a list, and no lines of 0x… for base64", () => {
    const lines = "0x000000000000F83F\n0x00000000000000C0\n";
    for (const cells of [["1.5", "2.5"], ["1,234", "555 1234"], ["2024-01-02"], [json, "words"], [lines]]) {
      const { guesses, warnings } = inspect(cells);
      expect([guesses[0].format.includes("numberList"), warnings[0].suggestion], `${cells}`).toEqual([
        false,
        undefined,
      ]);
    }
  });
});
