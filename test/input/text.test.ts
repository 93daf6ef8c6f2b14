import assert from "node:assert/strict";
import { describe, expect, it } from "vitest";
import { decode, decodeColumn, toBytes, toText } from "../../src/index.js";
import { eachBackend } from "../support/backends.js";
import { atOffset, bufferOf, fails, hex, outcome, randomBytes, sameBytes, sameValues } from "../support/bytes.js";
import { mutations, wrongLengths } from "../support/damage.js";
import { referenceDecode } from "../support/reference.js";

const escaped = (byte) =>
  byte === 92 ? "\\\\" : byte < 32 || byte > 126 ? `\\${byte.toString(8).padStart(3, "0")}` : String.fromCharCode(byte);

const SPELLINGS = {
  hex: (bytes) => bufferOf(bytes).toString("hex"),
  base64: (bytes) => bufferOf(bytes).toString("base64"),
  bytea: (bytes) => `\\x${bufferOf(bytes).toString("hex")}`,
  latin1: (bytes) => bufferOf(bytes).toString("latin1"),
  base2: (bytes) => Array.from(bytes, (byte) => byte.toString(2).padStart(8, "0")).join(""),
};

const HARMLESS = [
  (text) => text.replace(/.{76}/g, "$&\n"),
  (text) => text.replace(/.{7}/g, "$&\r\n  "),
  (text) => text.replace(/.{8}/g, "$& "),
  (text) => `\ufeff${text}`,
  (text) => ` \t${text}\u00a0\r\n`,
];

eachBackend("text input", (o, test) => {
  const read = (text, encoding) => decode(text, "u8", { ...o, encoding });

  for (const [encoding, spell] of Object.entries(SPELLINGS)) {
    test(`reads ${encoding} of every length to 300, and around the window's size`, () => {
      for (const length of [...Array(301).keys(), 2047, 2048, 2049, 8191, 8192, 8193, 70_001]) {
        const bytes = randomBytes(length, length);
        sameBytes(read(spell(bytes), encoding), bytes);
      }
    });

    test(`gives a value or a BlobError for damaged ${encoding}`, () => {
      const text = Buffer.from(spell(randomBytes(23)), "latin1");
      for (const damaged of [...wrongLengths(text), ...mutations(text), text]) {
        const { value, code } = outcome(() => read(bufferOf(damaged).toString("latin1"), encoding));
        assert(value instanceof Uint8Array || code === "BAD_TEXT");
      }
    });
  }

  test("ignores line wraps, spaces and a byte-order mark in hex, base64 and base2", () => {
    for (const encoding of ["hex", "base64", "base2"]) {
      for (const bytes of [randomBytes(0), randomBytes(100), randomBytes(20_000)]) {
        for (const vary of HARMLESS) sameBytes(read(vary(SPELLINGS[encoding](bytes)), encoding), bytes);
      }
    }
  });

  test("reads the other spellings of each encoding", () => {
    const bytes = Uint8Array.from({ length: 256 }, (_, byte) => 255 - byte);
    for (const prefix of ["", "0x", "0X", "\\x", "\ufeff 0x"])
      sameBytes(read(prefix + hex(bytes).toUpperCase(), "hex"), bytes);
    sameBytes(read(bufferOf(bytes).toString("base64url"), "base64"), bytes);
    sameBytes(read(Array.from(bytes, escaped).join(""), "bytea"), bytes);
    sameBytes(read(`\\x${hex(bytes)}`), bytes);
    expect([read("101", "base2"), read("\\x41", "latin1"), read("\\\\x", "bytea")].map(hex)).toEqual([
      "a0",
      "5c783431",
      "5c78",
    ]);
  });

  test("reads hex as clients print it", () => {
    for (const bytes of [randomBytes(0), randomBytes(1), randomBytes(50), randomBytes(70_000)]) {
      const pairs = hex(bytes).match(/../g) ?? [];
      const texts = [`X'${hex(bytes).toUpperCase()}'`, ` x'${pairs.join(" ")}'\r\n`, pairs.join("-"), pairs.join(":")];
      for (const text of [...texts, texts[3].replace(/.{45}/g, "$&\n    ")]) sameBytes(read(text, "hex"), bytes);
    }
    for (const text of ["X'00", "00'", "X'0'", "X'00'00", "0-0", "00--01", "00-", "-00", "2024-01-15", "1:2"]) {
      fails(() => read(text, "hex"), "BAD_TEXT");
    }
  });

  test("refuses every character that is no hex digit, in every lane", () => {
    const codes = [...Array(256).keys(), 0x130, 0x661, 0xff11, 0xd83d];
    for (const character of codes
      .map((code) => String.fromCharCode(code))
      .filter((text) => !/[\da-fA-F\s]/.test(text))) {
      for (const offset of [...Array(34).keys()].filter((offset) => offset !== 1 || !/x/i.test(character))) {
        const text = "0".repeat(offset) + character + "0".repeat(33 - offset);
        fails(() => read(text, "hex"), "BAD_TEXT", { offset });
      }
    }
    for (const offset of [16_383, 16_384, 39_999]) {
      const text = `${"a".repeat(offset)}é${"a".repeat(39_999 - offset)}`;
      fails(() => decode(text, "f64le", { ...o, encoding: "hex" }), "BAD_TEXT", { offset });
    }
  });

  test("refuses every character that is no base64 digit, in every lane", () => {
    const characters = [...Array(256).keys(), 0x141, 0xff21].map((code) => String.fromCharCode(code));
    for (const character of characters) {
      for (let offset = 0; offset < 20; offset++) {
        const text = "Q".repeat(offset) + character + "Q".repeat(39 - offset);
        if (/[\w+/-]/.test(character)) sameBytes(read(text, "base64"), Buffer.from(text, "base64"));
        else if (!/\s/.test(character)) fails(() => read(text, "base64"), "BAD_TEXT", { offset });
      }
    }
  });

  test("reads a long text straight into the result, and writes nothing beyond it", () => {
    const bytes = randomBytes(120_000);
    for (const encoding of ["hex", "base64", "latin1"]) {
      const spaced = encoding === "latin1" ? [] : [SPELLINGS[encoding](bytes).replace(/.{7500}/g, "$& ")];
      for (const text of [SPELLINGS[encoding](bytes), ...spaced]) {
        const into = new Int32Array(30_100).fill(7);
        sameValues(decode(text, "i32be", { ...o, encoding, into }), referenceDecode(bytes, "i32be"));
        expect(into.subarray(30_000).every((value) => value === 7)).toBe(true);
        sameBytes(new Uint8Array(decode(text, "i32le", { ...o, encoding }).buffer), bytes);
      }
    }
  });

  test("guards a long text as it does a short one, and checks its length", () => {
    const bytes = randomBytes(120_000);
    const options = { ...o, encoding: "base64", guard: true };
    fails(() => decode(SPELLINGS.base64(bytes), "i32le", { ...options, length: 29_999 }), "BAD_LENGTH");
    bytes.set(Buffer.from("%PDF-1.7"));
    fails(() => decode(SPELLINGS.base64(bytes), "i32le", options), "BAD_INPUT", { message: /PDF/ });
  });

  test.early("refuses what Buffer.from would skip or cut", () => {
    const faults = {
      hex: ["abc", "1 2", "0x0x00", "00,01", "0 0"],
      base64: ["A", "AAAAA", "QR", "QQ=", "QQ===", "QUE==", "AAAA=", "QQ==QQ==", "=", "QU*E"],
      base2: ["012", "0b1"],
      bytea: ["\\", "\\40", "\\400", "\\X00", "\\x0", "é"],
      latin1: ["€"],
    };
    for (const [encoding, texts] of Object.entries(faults))
      for (const text of texts) fails(() => read(text, encoding), "BAD_TEXT");
    fails(() => read("0000"), "BAD_INPUT", { message: /Give encoding/ });
    expect(() => read("00", "utf8")).toThrow(/"hex", "base64"/);
  });

  test("applies every option to hex", () => {
    const bytes = randomBytes(3 * 9000);
    const [text, options] = [hex(bytes), { ...o, encoding: "hex" }];
    const into = new Float32Array(9005).fill(7);
    sameValues(
      decode(`${text}      `, "i24be", { ...options, into }),
      Float32Array.from(referenceDecode(bytes, "i24be")),
    );
    expect([...into.subarray(9000)]).toEqual([7, 7, 7, 7, 7]);
    sameValues(decode(text, "i16le", { ...options, stride: 3 }), referenceDecode(bytes, "i16le", 3));
    fails(() => decode(text, "i24le", { ...options, length: 9001 }), "BAD_LENGTH");
    fails(() => decode(text, "i64le", { ...options, as: "f64" }), "OUT_OF_RANGE", { index: 0 });
    expect(() => decode(text, "u8", { ...options, into: new Uint8Array(5) })).toThrow(RangeError);
  });

  test("gives results that later text leaves alone", () => {
    const first = decode("\\x01 02", "u8", { ...o, copy: false });
    const column = decodeColumn(["\\x0304", null, "\\x05", Uint8Array.of(6), "\\x"], "u8", o);
    expect([hex(first), hex(column.values), [...column.offsets]]).toEqual(["0102", "03040506", [0, 2, 2, 3, 4, 4]]);
  });
});

eachBackend("toText", (o, test) => {
  test("writes hex and base64 of every length to 100, and around the window's size", () => {
    for (const length of [...Array(101).keys(), 8191, 8192, 8193, 12_287, 12_288, 12_289, 100_001]) {
      const bytes = atOffset(randomBytes(length, length), 3);
      for (const encoding of ["hex", "base64", "bytea"])
        assert(toText(bytes, encoding, o) === SPELLINGS[encoding](bytes), `${length} bytes`);
    }
  });
});

describe("toText", () => {
  it.each(Object.entries(SPELLINGS))("spells %s as Buffer does, and toBytes reverses it", (encoding, spell) => {
    for (const length of [0, 1, 2, 3, 4, 255, 200_000]) {
      const bytes = randomBytes(length);
      assert(toText(bytes, encoding) === spell(bytes), `${length} bytes`);
      sameBytes(toBytes(spell(bytes), encoding), bytes);
      if (encoding !== "latin1") sameBytes(toBytes(Buffer.from(spell(bytes)), encoding), bytes);
    }
  });

  it("needs an encoding", () => {
    expect(() => toText(new Uint8Array(1))).toThrow(/"hex", "base64"/);
  });
});
