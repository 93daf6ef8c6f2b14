// Lists as spreadsheets, Windows and loops write them.
import { expect } from "vitest";
import { numberList } from "../../src/entries/formats.js";
import { codec, createDecodeStream, decode, shapeOf } from "../../src/index.js";
import { eachBackend } from "../support/backends.js";
import { fails } from "../support/bytes.js";

eachBackend("a list without brackets", (o, test) => {
  const list = numberList("f64");
  const nulls = { nulls: "nan" };

  async function streamed(text, options) {
    const parts = [];
    const pieces = ReadableStream.from(text.match(/.{1,7}/gs));
    for await (const part of pieces.pipeThrough(createDecodeStream(list, { ...o, ...options }))) parts.push([...part]);
    return parts;
  }

  test("has its missing values as NULL, and passes over separators that are left", async () => {
    for (const [text, values, options] of [
      ['"1.5","2"\r\n"3","-4e0"\r\n', [1.5, 2, 3, -4]],
      ["1;2;\n3;4;\n;;\n\n;\n", [1, 2, 3, 4]],
      ["1\t2\t\r\n3\t4\t", [1, 2, 3, 4]],
      ["1\r\r\n2\r\r\n3\r\r\n", [1, 2, 3]],
      ["1,2\n\n3,4\n", [1, 2, 3, 4]],
      ["\n1\n\n3\r\n \r\n\r\n6\r\r\n\r\r\n8\r\r10\n\n", [1, NaN, 3, NaN, NaN, 6, NaN, 8, NaN, 10], nulls],
      ["1, 2, 3, ", [1, 2, 3]],
      ['1.5,,3\nNA,5,\n,"","NA"\n', [1.5, NaN, 3, NaN, 5, NaN, NaN, NaN, NaN], nulls],
      ["\t1\t\t\n", [NaN, 1, NaN, NaN], nulls],
      ["1,2\n,\n", [1, 2, NaN, NaN], nulls],
      [`${",".repeat(5000)}1`, [...Array(5000).fill(NaN), 1], nulls],
    ]) {
      for (const cell of [text, Buffer.from(`\ufeff${text}`, "utf16le")])
        expect([...decode(cell, list, { ...o, ...options })]).toEqual(values);
      expect((await streamed(text, options)).flat()).toEqual(values);
    }
  });

  test("names the option for a value that is missing, and for nothing else", () => {
    for (const text of ["1,,3", ",1", "1,2,,", "1,NA", '1,""', "1,2,3\n4,5,\n", "1,2,\n3,4,5", "1,2\n,\n3,4"])
      fails(() => decode(text, list, o), "BAD_TEXT", { option: "nulls", message: /nulls: "nan"/ });
    for (const text of ["[1,,3]", "[1,2,]", "[NA]", '["1"]', '"1,5","2"', '"1', '1,"', "1,2\n3"])
      for (const options of [{}, nulls])
        fails(() => decode(text, list, { ...o, ...options }), "BAD_TEXT", { option: undefined });
  });

  test("names the blank line in a column, and counts it in the shape", async () => {
    for (const end of ["\n", "\r\n", "\r", "\r\r\n"]) {
      const text = ["1.25", "2", "", "", "5"].join(end);
      const fault = { option: "nulls", offset: 5 + 2 * end.length, message: expect.stringMatching(/^Line 3: .*blank/) };
      expect(() => decode(text, list, o)).toThrow(expect.objectContaining(fault));
      await expect(streamed(text)).rejects.toMatchObject(fault);
      expect([...decode(text, list, { ...o, ...nulls, shape: [5, 1] })]).toEqual([1.25, 2, NaN, NaN, 5]);
    }
  });

  test("is one row or one column where `shape` says so", () => {
    const shaped = (text, shape) => shapeOf(text, codec(list, { ...o, shape }));
    expect([shaped("1,2,3\n", [1, 3]), shaped("1\n2\n3", [3, 1]), shaped("1,2,3", [3])]).toEqual([[1, 3], [3, 1], [3]]);
    expect([...decode("1\n2", list, { ...o, shape: [2, 1] })]).toEqual([1, 2]);
    for (const text of ["1,2,3", "[1,2,3]"]) fails(() => decode(text, list, { ...o, shape: [3, 1] }), "BAD_LENGTH");
  });

  test("is streamed as it comes, whatever its numbers end in", async () => {
    for (const line of ["1. 2. 3.\n", '"1","2"\n', '"1"\n'])
      expect((await streamed(line.repeat(60))).length).toBeGreaterThan(19);
    expect((await streamed('{"0" : 1, "1"\n: 2}')).flat()).toEqual([1, 2]);
  });
});
