import { expect } from "vitest";
import { wordSwapped } from "../../src/entries/formats.js";
import { decode, decodeColumn, encode } from "../../src/index.js";
import { eachBackend } from "../support/backends.js";
import { fails, fromHex, randomBytes, sameBytes, sameValues } from "../support/bytes.js";
import { FORMATS, referenceDecode, traits } from "../support/reference.js";

/** Reverses the 16-bit words of each value. */
const reordered = (bytes, size) => bytes.map((_, at) => bytes[at ^ (size - 2)]);

eachBackend("wordSwapped", (o, test) => {
  for (const plain of FORMATS.filter((format) => traits(format).size >= 4)) {
    test(`reads and writes ${plain}, bit for bit`, () => {
      const { size } = traits(plain);
      const format = wordSwapped(plain);
      for (const count of [0, 1, 5, 17, 9001]) {
        const bytes = randomBytes(count * size, count);
        const values = decode(reordered(bytes, size), format, o);
        sameValues(values, referenceDecode(bytes, plain));
        sameBytes(encode(values, format, o), reordered(bytes, size));
      }
    });
  }

  test("takes the options of a number format", () => {
    const format = wordSwapped("i32be");
    const rows = [fromHex("ffff 0002 0001 ffff 0003 0000"), null];
    expect([...decodeColumn(rows, format, { ...o, offset: 2, stride: 6, scale: 0.5 }).values]).toEqual([32769, 1.5]);
    fails(() => encode([1, 2 ** 31], format, o), "OUT_OF_RANGE", { index: 1 });
    fails(
      () => decode(fromHex("0000000000000000 0001000000000020"), wordSwapped("u64be"), { ...o, as: "f64" }),
      "OUT_OF_RANGE",
      { index: 1 },
    );
    expect(() => wordSwapped("i16be")).toThrow(/"u32le"/);
  });
});
