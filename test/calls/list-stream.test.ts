import { expect } from "vitest";
import { numberList } from "../../src/entries/formats.js";
import { createDecodeStream, decode } from "../../src/index.js";
import { eachBackend } from "../support/backends.js";

async function streamed(pieces, type, options) {
  const stream = createDecodeStream(numberList(type), options);
  const values = [];
  for await (const part of ReadableStream.from(pieces).pipeThrough(stream)) values.push(...part);
  return { values, shape: stream.shape };
}

/** Each way to cut a text in two, and one character at a time. */
const cuts = (text) => [[...text], ...Array.from(text, (_, at) => [text.slice(0, at), text.slice(at)])];

eachBackend("a stream of a numberList", (o, test) => {
  test("gives the values and the shape, wherever the text is cut", async () => {
    const values = [1.5, -20, 300, 4, 5e-7, 6];
    const texts = [
      ["1.5,-20,300\r\n4,5e-7,6\r\n\r\n", [2, 3]],
      ["\ufeff 1.5  -20\n300 4 \n5e-7 6", [3, 2]],
      ["1.5\r\r\n-20\r\r\n300\r\r\n4\r\r\n5e-7\r\r\n6\r\r\n", [6]],
      ["1.5;-20;300;4;5e-7;6", [6]],
      ["1.5\n-20\n300\n4\n5e-7\n6\n", [6]],
      [JSON.stringify([[values.slice(0, 3), values.slice(3)]], null, "\t"), [1, 2, 3]],
      [`${JSON.stringify(Float64Array.from(values), null, 1)}\n\n`, [6]],
    ];
    for (const [text, shape] of texts) {
      for (const pieces of cuts(text)) expect(await streamed(pieces, "f64", o), `${pieces}`).toEqual({ values, shape });
    }
    expect(await streamed([], "f64", o)).toEqual({ values: [], shape: [0] });
  });

  test("refuses what decode refuses, at the same place", async () => {
    const texts = ["1,2\n3,4\n5\n", "1,2\n3;4", "1,2,\n3,4", "[1,2", "[1,2] 3", "[[1,2],[3]]", "[1,2}", "1,2\n3,256"];
    for (const text of [...texts, "[1,2,null]", '{"0":1,"2":2}', "[[1],2]", "1 2\n3 x"]) {
      const { code, offset, index } = await Promise.resolve()
        .then(() => decode(text, numberList("u8"), o))
        .catch((error) => error);
      expect(code, text).toBeDefined();
      for (const pieces of cuts(text)) {
        const error = await streamed(pieces, "u8", o).catch((error) => error);
        expect([error.code, error.offset, error.index], `${pieces}`).toEqual([code, offset, index]);
      }
    }
    for (const pieces of cuts("1,2\r\n\r\n3,4\r\n5\r\n"))
      await expect(streamed(pieces, "u8", o)).rejects.toThrow(/^Line 4: Found 1 number/);
  });

  test("applies the options to the whole text", async () => {
    const pieces = ["[[1,2],", "[null,4]]"];
    const options = {
      ...o,
      as: "f32",
      nulls: "nan",
      scale: 2,
      length: 4,
      shape: [2, 2],
    };
    expect((await streamed(pieces, "u8", options)).values).toEqual([2, 4, NaN, 8]);
    for (const wrong of [{ length: 2 }, { shape: [4] }])
      await expect(streamed(pieces, "u8", { ...options, ...wrong })).rejects.toMatchObject({ code: "BAD_LENGTH" });
    await expect(streamed([Buffer.from("1")], "u8", o)).rejects.toThrow(/TextDecoderStream/);
  });
});
