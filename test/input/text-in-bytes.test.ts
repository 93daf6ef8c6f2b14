import assert from "node:assert/strict";
import { decode, decodeColumn } from "../../src/index.js";
import { eachBackend } from "../support/backends.js";
import { bufferOf, fails, fromHex, hex, randomBytes, sameBytes } from "../support/bytes.js";

const SAVED_AS = [
  (text) => Buffer.from(text),
  (text) => Buffer.from(`\ufeff${text}\r\n`),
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

  test("are UTF-16 only after a mark, and without one are refused unless they may be 16-bit integers", () => {
    const options = { ...o, encoding: "hex" };
    for (const text of ["0000c03f00000040", "c03f", "0000c03g"]) {
      for (const cell of [Buffer.from(text, "utf16le"), Buffer.from(text, "utf16le").swap16()]) {
        for (const format of ["f32le", "i32be", "f16le"])
          fails(() => decode(cell, format, options), "BAD_INPUT", { option: "guard", message: /UTF-16/ });
        for (const format of ["u16le", "i16le"]) sameBytes(decode(cell, format, options), cell);
        sameBytes(decode(cell, "i32le", { ...options, guard: false }), cell);
      }
    }
  });

  test("are raw where only that fits length, if they are under 16 bytes", () => {
    const read = (cell, format, length) => decodeColumn([cell], format, { ...o, encoding: "base64", length }).values;
    const short = Buffer.from("HKPN", "utf16le");
    sameBytes(read(short, "i32le", 2), short);
    sameBytes(read(Buffer.from("33CA"), "f32le", 1), Float32Array.of(12.2));
    for (const text of [
      Buffer.from("33CA".repeat(4)),
      Buffer.from("\ufeff33CA33C", "utf16le").subarray(0, 16).fill(65, 14, 15),
    ]) {
      assert.throws(() => read(text, "f32le", 4), { name: "BlobError" });
    }
  });

  test("are left alone by the guard as u8 and i8", () => {
    const cell = Buffer.from("not base64 at all!");
    for (const format of ["u8", "i8"]) sameBytes(decode(cell, format, { ...o, encoding: "base64", guard: true }), cell);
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
