import { decode, decodeColumn } from "../../src/index.js";
import { eachBackend } from "../support/backends.js";
import { bufferOf, fails, fromHex, hex, randomBytes, sameBytes } from "../support/bytes.js";

const SAVED_AS = [
  (text) => Buffer.from(text),
  (text) => Buffer.from(`\ufeff${text}\r\n`),
  (text) => Buffer.from(text, "utf16le"),
  (text) => Buffer.from(text, "utf16le").swap16(),
  (text) => Buffer.from(`\ufeff${text}\r\n`, "utf16le"),
  (text) => Buffer.from(`\ufeff${text}`, "utf16le").swap16(),
  (text) => Buffer.from(`${text}\u00a0`),
];

eachBackend("bytes with an encoding", (o, test) => {
  test("are that text when they are wholly valid, however it was saved", () => {
    for (const bytes of [randomBytes(4), randomBytes(100), randomBytes(70_000)]) {
      const texts = {
        hex: hex(bytes),
        bytea: `\\x${hex(bytes)}`,
        base64: bufferOf(bytes).toString("base64"),
        base2: Array.from(bytes, (byte) => byte.toString(2).padStart(8, "0")).join(""),
      };
      for (const [encoding, text] of Object.entries(texts)) {
        for (const cell of SAVED_AS.map((save) => save(text))) {
          sameBytes(decode(cell, "i32le", { ...o, encoding }), bytes);
          sameBytes(
            decodeColumn([cell, null, text], "i32le", { ...o, encoding }).values,
            Buffer.concat([bytes, bytes]),
          );
        }
      }
    }
  });

  test.early("are refused by the guard when they are damaged text", () => {
    fails(() => decode(Buffer.from("0000c03g"), "f32le", { ...o, encoding: "hex", guard: true }), "BAD_TEXT", {
      offset: 7,
    });
  });

  test("stay bytes otherwise", () => {
    for (const [cell, encoding] of [
      [fromHex("0000c03f"), "hex"],
      [fromHex("00000000"), "hex"],
      [fromHex("20000a00"), "hex"],
      [fromHex("3030a0a0"), "hex"],
      [Buffer.from("00zz"), "hex"],
      [Buffer.from("\\101"), "bytea"],
      [Buffer.from("0000"), "latin1"],
      [Buffer.from("\\x00"), undefined],
    ]) {
      sameBytes(decode(cell, "i32le", { ...o, encoding }), cell);
    }
  });
});
