import assert from "node:assert/strict";
import { expect } from "vitest";
import { transformed } from "../../src/entries/formats.js";
import { decode, decodeColumn, encode, encodeColumn } from "../../src/index.js";
import { eachBackend } from "../support/backends.js";
import { fromHex, hex, randomBytes } from "../support/bytes.js";
import { referenceDecode } from "../support/reference.js";

const reversed = (bytes) => Uint8Array.from(bytes).reverse();

eachBackend("transformed", (o, test) => {
  test("unwraps each cell once, and not an empty one", () => {
    const cells = [randomBytes(6), null, new Uint8Array(0), randomBytes(30_000)];
    for (const into of [undefined, new Int32Array(11_000)]) {
      let calls = 0;
      const format = transformed("i24be", { read: (cell) => ++calls && reversed(cell) });
      const column = decodeColumn(cells, format, { ...o, into });
      expect([[...column], calls]).toEqual([cells.map((cell) => cell && referenceDecode(reversed(cell), "i24be")), 2]);
    }
  });

  test("lets read call the library, on text and on columns too", () => {
    const read = (cell) => {
      decode("ffffffff", "u16be", { ...o, encoding: "hex" });
      decodeColumn([randomBytes(64), randomBytes(64)], "u16be", o);
      return cell;
    };
    const column = decodeColumn(["00010002", "00030004"], transformed("u16be", { read }), { ...o, encoding: "hex" });
    expect([...column.values]).toEqual([1, 2, 3, 4]);
  });

  test("encodes through write, and not without it", () => {
    const format = transformed("u16be", { read: reversed, write: reversed });
    expect(encodeColumn([[1, 2], [3]], format, { ...o, into: new Uint8Array(9) }).map(hex)).toEqual([
      "02000100",
      "0300",
    ]);
    expect(() => encode([1], transformed("u8", { read: reversed }), o)).toThrow(/has no write/);
  });

  test.early("gives what read throws as the cause, with the row", () => {
    const cause = new SyntaxError("no magic number");
    const format = transformed("u8", { read: () => assert.fail(cause) });
    assert.throws(
      () => decodeColumn([null, fromHex("00")], format, o),
      (error) => error.name === "BlobError" && error.cause === cause && /^row 1: .*no magic number/.test(error.message),
    );
    expect(() => decode(fromHex("00"), transformed("u8", { read: async (cell) => cell }), o)).toThrow(
      /read returns.*Promise/,
    );
    expect(() => transformed("u8", {})).toThrow(/read must be a function/);
  });
});
