import assert from "node:assert/strict";
import { deflateRawSync, deflateSync, gzipSync, inflateSync } from "node:zlib";
import { decompressSync, zlibSync } from "fflate";
import { describe, expect, it } from "vitest";
import { decodeCopy, encodeCopy } from "../../src/databases/postgres/index.js";
import { npy, sliced, zlib } from "../../src/formats/index.js";
import { decode, decodeColumn, encode, shapeOf } from "../../src/index.js";
import { eachBackend } from "../support/backends.js";
import { fails, fromHex, outcome, randomBytes, sameBytes, sameValues } from "../support/bytes.js";
import { inChild } from "../support/child.js";
import { mutations, wrongLengths } from "../support/damage.js";
import { referenceDecode } from "../support/reference.js";

const INFLATERS = { "the runtime's inflater": {}, fflate: { inflate: decompressSync, deflate: zlibSync } };
const RAW = fromHex("42c90000 41200000 43484000 41a00000");
const VALUES = Float32Array.of(100.5, 10, 200.25, 20);

for (const [inflater, given] of Object.entries(INFLATERS)) {
  eachBackend(`zlib with ${inflater}`, (o, test) => {
    const format = zlib("f32be", given);
    const optional = zlib("f32be", { ...given, optional: true });

    test("reads zlib and gzip of any size, and writes zlib", () => {
      for (const bytes of [RAW, randomBytes(0), randomBytes(400_000), new Uint8Array(400_000).fill(255)]) {
        const integers = zlib("i32be", given);
        const expected = referenceDecode(bytes, "i32be");
        for (const cell of [deflateSync(bytes), deflateSync(bytes, { windowBits: 9, level: 0 }), gzipSync(bytes)]) {
          sameValues(decode(cell, integers, o), expected);
        }
        sameBytes(inflateSync(encode(expected, integers, o)), bytes);
      }
    });

    test("refuses a cut or damaged stream, and any bytes after one", () => {
      for (const cell of [deflateSync(RAW), gzipSync(RAW)]) {
        const followed = [
          Buffer.concat([cell, cell]),
          Buffer.concat([cell, Buffer.alloc(9)]),
          Buffer.concat([cell, RAW]),
        ];
        for (const bad of [...wrongLengths(cell).slice(1), ...followed, RAW, deflateRawSync(RAW)]) {
          assert.match(outcome(() => decode(bad, format, o)).code ?? "a value", /^BAD_/, `${bad.length} bytes`);
        }
        for (const damaged of [cell, ...mutations(cell, 500)]) {
          const { value } = outcome(() => decode(damaged, format, o));
          if (value) sameValues(value, VALUES);
        }
      }
    });

    test("reads a cell as it is, with optional, unless it inflates", () => {
      const lookalike = fromHex("789c0000 41200000");
      const column = decodeColumn([RAW, null, deflateSync(RAW), new Uint8Array(0), lookalike], optional, o);
      expect([...column]).toEqual([VALUES, null, VALUES, new Float32Array(0), referenceDecode(lookalike, "f32be")]);
    });

    test("stops at its limit, in both directions", () => {
      for (const optional of [false, true]) {
        const limited = zlib("u16be", { ...given, optional, limit: 1000 });
        for (const compress of [deflateSync, gzipSync]) {
          expect(decode(compress(new Uint8Array(1000)), limited, o).length).toBe(500);
          fails(() => decodeColumn([null, compress(new Uint8Array(1002))], limited, o), "TOO_LARGE", { row: 1 });
        }
        fails(() => encode(new Uint16Array(501), limited, o), "TOO_LARGE");
      }
    });

    test("nests, and works in COPY and shapeOf", async () => {
      const nested = zlib(zlib(npy("i16"), given), given);
      const cell = encode([1, 2, 3, 4, 5, 6], nested, { ...o, shape: [2, 3] });
      sameBytes(inflateSync(inflateSync(cell)), encode([1, 2, 3, 4, 5, 6], npy("i16"), { ...o, shape: [2, 3] }));
      expect(shapeOf(cell, nested)).toEqual([2, 3]);
      sameValues(decode(Buffer.concat([fromHex("00000010"), deflateSync(RAW)]), sliced(format, 4), o), VALUES);
      const { v } = await decodeCopy(encodeCopy({ v: [VALUES, null] }, { v: format }, o), { v: format }, o);
      expect([...v]).toEqual([VALUES, null]);
    });

    test.early("says that a fault is in the inflated bytes, and spells advice as the whole format", () => {
      const message = /^Once inflated: Found 12 bytes.*try zlib\("f32be"\)\.$/;
      assert.throws(
        () => decode(deflateSync(RAW.subarray(0, 12)), zlib("f64be", given), o),
        (error) => message.test(error.message) && !("offset" in error),
      );
      const sized = Buffer.concat([fromHex("00000010"), deflateSync(RAW)]);
      fails(() => decode(sized, format, o), "BAD_HEADER", { message: /try sliced\(zlib\("f32be"\), 4\)\.$/ });
      fails(() => decode(RAW, format, o), "BAD_HEADER", { message: /optional: true/ });
    });
  });
}

describe("zlib", () => {
  it("says what to pass where the runtime has no inflater", () => {
    const source = `process.getBuiltinModule = undefined;
      const [{ decode, encode }, { zlib }] = [await import("blobcodec"), await import("blobcodec/formats")];
      const message = (call) => { try { call(); } catch (error) { return error.message; } };
      const cell = Buffer.from("${deflateSync(RAW).toString("hex")}", "hex");
      console.log(JSON.stringify([message(() => decode(cell, zlib("u8", { optional: true }))), message(() => encode([1], zlib("u8")))]));`;
    expect(inChild(source)).toEqual([expect.stringMatching(/option inflate/), expect.stringMatching(/option deflate/)]);
  });

  it.each([
    [() => zlib("u8", { level: 9 }), /"optional", "limit"/],
    [() => zlib("u8", { limit: 0 }), /limit/],
    [() => zlib("u8", { inflate: "pako" }), /inflate must be a function/],
    [() => encode([1], zlib("u8", { deflate: deflateRawSync })), /deflate must give a zlib stream/],
  ])("names a mistake in its options: %#", (call, message) => {
    expect(call).toThrow(message);
  });
});
