import { expect } from "vitest";
import { zlib } from "../../src/entries/formats.js";
import { array, cstring, record, text } from "../../src/entries/records.js";
import { createSwapStream, swapBytes } from "../../src/index.js";
import { eachBackend } from "../support/backends.js";
import { blobError, fails, fromHex, hex } from "../support/bytes.js";

// The padding, the bool and the text hold bytes that decoding would refuse or drop.
const STRUCT = record({ on: "bool", n: "i16le", tag: text(3), v: array("u24be", 2), t: "f64be" }, { layout: "c" });
const BIG = "09ee 0102 ff00aa 030405 060708 eeeeee 1112131415161718";
const LITTLE = "09ee 0201 ff00aa 050403 080706 eeeeee 1817161514131211";

async function through(stream, bytes, size) {
  const chunks = Array.from({ length: Math.ceil(bytes.length / size) }, (_, at) =>
    bytes.subarray(at * size, (at + 1) * size),
  );
  const parts = [];
  for await (const part of ReadableStream.from(chunks).pipeThrough(stream)) parts.push(part);
  return parts;
}

eachBackend("swapBytes with a record", (o, test) => {
  test("reverses each number, whatever its order, and keeps all other bytes", () => {
    const batch = [fromHex(BIG.repeat(1500)), fromHex(LITTLE).buffer];
    expect(swapBytes(batch, STRUCT, o).map((item) => hex(new Uint8Array(item)))).toEqual(
      [LITTLE.repeat(1500), BIG].map((bytes) => hex(fromHex(bytes))),
    );
  });

  test("does not take a struct of 8 bytes for one number", () => {
    const pair = record({ a: "u32be", b: "u16be", c: "u16be" }, { layout: "c" });
    expect(hex(swapBytes(fromHex("0102030405060708".repeat(900)), pair, o))).toBe("0403020106050807".repeat(900));
  });

  test.early("checks a batch whole, and refuses a record that is not bare or not of a fixed size", () => {
    const batch = [fromHex(BIG), fromHex(`${BIG}00`)];
    fails(() => swapBytes(batch, STRUCT, o), "BAD_LENGTH", { row: 1, offset: 24, message: /whole records of 24/ });
    expect(batch[0]).toEqual(fromHex(BIG));
    for (const other of [zlib(STRUCT), record({ name: cstring() }, { layout: "packed" })])
      expect(() => swapBytes(batch[0], other, o)).toThrow(/fixed size, and no format around it/);
  });
});

eachBackend("createSwapStream", (o, test) => {
  test("swaps across chunks, changes none, and holds back less than a group", async () => {
    for (const [width, from, to] of [
      [4, "01020304", "04030201"],
      [STRUCT, BIG, LITTLE],
    ]) {
      const group = fromHex(from).length;
      for (const size of [1, 5, 24, 25, 999]) {
        const bytes = fromHex(from.repeat(9));
        const parts = await through(createSwapStream(width, o), bytes, size);
        expect([parts.map(hex).join(""), bytes]).toEqual([hex(fromHex(to.repeat(9))), fromHex(from.repeat(9))]);
        expect(parts[0].length).toBe(Math.min(Math.max(size - (size % group), group), bytes.length));
      }
    }
  });

  test.early("refuses a remainder, a chunk that is no bytes, and a wrong width", async () => {
    await expect(through(createSwapStream(4, o), fromHex("010203"), 2)).rejects.toMatchObject(
      blobError("BAD_LENGTH", { offset: 0 }),
    );
    const reader = ReadableStream.from(["ab"]).pipeThrough(createSwapStream(2, o)).getReader();
    await expect(reader.read()).rejects.toMatchObject(blobError("BAD_INPUT"));
    expect(() => createSwapStream(undefined, o)).toThrow(TypeError);
    expect(() => createSwapStream(5, o)).toThrow(RangeError);
  });
});
