import { describe, expect, it } from "vitest";
import { inChild } from "../support/child.js";

const PRELUDE = `
  import * as codec from "blobcodec";
  import { bits, counted, npy, postgresArray } from "blobcodec/formats";
  import { decodeCopy } from "blobcodec/postgres";
  import { hexdump, inspect } from "blobcodec/inspect";
  import { cstring, decodeRecords, encodeRecords, prefixedText, record } from "blobcodec/records";
  const { allocate, decode, decodeColumn, decodeRows, encode, encodeColumn, toColumn, toText } = codec;
  const hex = (text) => Buffer.from(text.replaceAll(" ", ""), "hex");
  const npyFile = (shape, length) => {
    const header = ("{'descr': '<f8', 'fortran_order': True, 'shape': " + shape + "}").padEnd(length ?? 0);
    return Buffer.concat([hex("934e554d5059 0200"), Buffer.from(Uint32Array.of(header.length).buffer), Buffer.from(header)]);
  };
  const COPY = "5047434f50590aff0d0a00 00000000";`;

describe.each(["wasm", "js"])("on %s", (backend) => {
  function codeOf(call, megabytes) {
    const source = `${PRELUDE} const o = { backend: "${backend}" };
      const code = await (async () => { ${call}; return "no error"; })().catch((error) => error.code ?? error.message);
      console.log(JSON.stringify([code, process.resourceUsage().maxRSS < 200 * 1024]));`;
    const [code, stayedSmall] = inChild(source, [], { megabytes, seconds: 20 });
    expect(stayedSmall, "resident memory under 200 MiB").toBe(true);
    return code;
  }

  // The inputs are never written, so they take no memory unless the library touches them.
  it.each([
    ["a blob", `decode(new ArrayBuffer(2 ** 32 + 8), "f64le", o)`],
    ["a result", `decode(new Uint8Array(2 ** 29 + 1), "u8", { ...o, as: "f64" })`],
    ["an encoded blob", `encode(new Uint8Array(2 ** 29 + 1), "f64le", o)`],
    ["a column's values", `decodeColumn(Array(2048).fill(new Uint8Array(2 ** 20)), "u8", o)`],
    ["a column's values, from an iterator", `decodeColumn(new Set([new Uint8Array(2 ** 31)]), "u8", o)`],
    ["a column's rows", `decodeColumn(Array(2 ** 31), "u8", o)`],
    ["a column's rows, in an async call", `await codec.decodeColumnAsync(Array(2 ** 31), "u8", o)`],
    ["the rows of a codec's column", `codec.codec("u8", o).decodeColumn(Array(2 ** 31))`],
    ["a .npy header", `decode(npyFile("(0,)", 10001), npy("f64"), o)`],
    ["dimensions", `decode(npyFile("(" + "0,".repeat(65) + ")"), npy("f64"), o)`],
    ["a text", `toText(new Uint8Array(2 ** 28), "hex")`],
    [
      "a list of strings or booleans",
      `decodeRecords(new Uint8Array(1e8 + 1), record({ on: "bool" }, { layout: "c" }), o)`,
    ],
    ["the cells of an array", `encodeColumn(Array(1e8 + 1), "f32le", o)`],
    ["the cells of a codec", `codec.codec("f32le", o).encodeColumn(Array(1e8 + 1))`],
    ["the rows of a table", `decodeRows(Array(1e8 + 1), { v: "value" }, o)`],
    [
      "texts that vary in length",
      `encodeRecords({ v: Array(1e8 + 1) }, record({ v: cstring() }, { layout: "packed" }), o)`,
    ],
    [
      "a dump's text",
      `hexdump(new Uint8Array(2 ** 22), { record: record({ ["n".repeat(200)]: "u8" }, { layout: "c" }) })`,
    ],
    ["the rows to inspect", "inspect(Array(2 ** 31))"],
    ["an allocation", "allocate(2 ** 31 + 1)"],
  ])("the limit on %s gives TOO_LARGE at once", (_, call) => {
    expect(codeOf(call, 4600)).toBe("TOO_LARGE");
  });

  it.each([
    ["a result", `decode(new Uint8Array(2 ** 27), "u8", { ...o, as: "f64" })`],
    // Small steps would leave V8 no memory for its own heap, which ends the process.
    ["one more allocation", "const kept = []; for (;;) kept.push(allocate(2 ** 27))"],
  ])("running out of memory for %s gives TOO_LARGE", (_, call) => {
    expect(codeOf(call, 600)).toBe("TOO_LARGE");
  });

  it.each([
    [
      "a Postgres array",
      `decode(hex("00000001 00000001 000002bd 07ffffff 00000001 ffffffff"), postgresArray("f64"), o)`,
    ],
    ["a .npy shape", `decode(npyFile("(20000, 20000)"), npy("f64"), o)`],
    ["a .npy header", `decode(hex("934e554d5059 0200 ffffff7f 7b"), npy("f64"), o)`],
    ["a COPY field", `await decodeCopy([hex(COPY + "00000000 0001 7fffffff"), hex("00")], { v: "u8" }, o)`],
    ["a COPY extension", `await decodeCopy(hex(COPY + "7fffffff 00"), { v: "u8" }, o)`],
    ["a text prefix", `decodeRecords(hex("ffffff7f"), record({ v: prefixedText("u32le") }, { layout: "packed" }), o)`],
    ["a count", `decode(hex("7fffffff 00"), counted("f64le", "u32be"), o)`],
    ["a count of bit fields", `decode(hex("00"), bits(3, { order: "msb" }), { ...o, length: 2 ** 31 })`],
  ])("%s that claims gigabytes allocates nothing", (_, call) => {
    expect(codeOf(call, 400)).toBe("BAD_LENGTH");
  });
});

// These lists are found to be too long only once they are, so they take their memory.
it.each([
  [
    "cells from an iterator",
    `encodeColumn((function* () { for (let row = 0; row < 13e7; row++) yield null; })(), "u8")`,
  ],
  ["what a column's map gives", `toColumn({ values: new Uint8Array(0), offsets: new Int32Array(13e7) }).map(() => 0)`],
  [
    "the NULLs of a Postgres array",
    `const cell = Buffer.alloc(20 + 4 * 13e7, 255);
    hex("00000001 00000001 000002bc 07bfa480 00000001").copy(cell);
    decode(cell, postgresArray("f32"), { nulls: "nan" })`,
  ],
])("130 million %s are TOO_LARGE, and do not end the process", (_, call) => {
  expect(inChild(`${PRELUDE} try { ${call} } catch ({ code }) { console.log(JSON.stringify(code)); }`)).toBe(
    "TOO_LARGE",
  );
});

it("digits held as bytes are TOO_LARGE past the limit of a text, and raw numbers are not", () => {
  const outcomes = inChild(`${PRELUDE}
    const cell = Buffer.alloc(500_000_008, "01");
    const outcome = (encoding) => {
      try { return decode(cell, "f32le", { encoding, copy: false }).length; } catch ({ code }) { return code; }
    };
    const asText = ["hex", "base64", "base2"].map(outcome);
    cell.writeFloatLE(1.5, 400);
    console.log(JSON.stringify([...asText, outcome("hex")]));`);
  expect(outcomes).toEqual(["TOO_LARGE", "TOO_LARGE", "TOO_LARGE", 125_000_002]);
});
