import assert from "node:assert/strict";
import { constants, deflateRawSync, deflateSync, gzipSync, inflateSync, unzipSync } from "node:zlib";
import { beforeAll, describe, expect, it, vi } from "vitest";
import { npy, sliced, zlib } from "../../src/entries/formats.js";
import { decodeCopy, encodeCopy } from "../../src/entries/postgres.js";
import * as inflating from "../../src/formats/zlib/runtime-inflater.js";
import { decode, decodeColumn, encode, shapeOf } from "../../src/index.js";
import { bothBackends } from "../support/backends.js";
import { fails, fromHex, outcome, randomBytes, sameBytes, sameValues } from "../support/bytes.js";
import { inChild } from "../support/child.js";
import { mutations, wrongLengths } from "../support/damage.js";
import { referenceDecode } from "../support/reference.js";

const INFLATERS = ["the runtime's inflater", "the bundled fflate alone"];
const RAW = fromHex("42c90000 41200000 43484000 41a00000");
const SKEWED = randomBytes(300).map((byte) => byte & 15);
const VALUES = Float32Array.of(100.5, 10, 200.25, 20);

for (const inflater of INFLATERS) {
  bothBackends(`zlib with ${inflater}`, (o, test) => {
    if (inflater.includes("alone")) {
      beforeAll(() => {
        const hidden = vi.spyOn(inflating, "runtimeZlib").mockReturnValue(undefined);
        return () => hidden.mockRestore();
      });
    }
    const format = zlib("f32be");
    const optional = zlib("f32be", { optional: true });

    test("reads zlib and gzip of any size, and writes zlib", () => {
      for (const bytes of [RAW, randomBytes(0), randomBytes(400_000), new Uint8Array(400_000).fill(255)]) {
        const integers = zlib("i32be");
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

    test("calls a cut stream BAD_LENGTH, a wrong checksum BAD_INPUT, and what follows a stream BAD_LENGTH", () => {
      const long = deflateSync(randomBytes(9000).map((byte) => byte & 7));
      fails(() => decode(long.subarray(0, 2000), format, o), "BAD_LENGTH", { message: /truncated/ });
      for (const cell of [deflateSync(RAW), deflateSync(RAW, { level: 0 }), long]) {
        decode(cell, format, o);
        fails(() => decode(Buffer.concat([cell, cell]), format, o), "BAD_LENGTH", { offset: cell.length });
        cell[cell.length - 1] ^= 1;
        fails(() => decode(cell, format, o), "BAD_INPUT");
      }
    });

    test("reads short cells of every kind of block, up to and past the kept buffer's size", () => {
      for (const size of [1, 100, 32_767, 32_768, 32_769, 70_000]) {
        const bytes = Uint8Array.from({ length: size }, (_, at) => at % 7);
        const kinds = [{ strategy: constants.Z_FIXED }, { level: 0 }, {}];
        const column = decodeColumn(
          kinds.map((kind) => deflateSync(bytes, kind)),
          zlib("u8"),
          o,
        );
        for (const row of column) sameBytes(row, bytes);
      }
    });

    test("checks every part of a stored block, and shares no memory with it", () => {
      const stored = () => new Uint8Array(deflateSync(RAW, { level: 0 }));
      for (let at = 2; at < stored().length; at++) {
        const cell = stored();
        cell[at] ^= 1;
        // fflate does not read the complement of the size. The checksum still vouches for the values.
        if ((at === 5 || at === 6) && !inflater.includes("runtime")) sameValues(decode(cell, format, o), VALUES);
        else expect(outcome(() => decode(cell, format, o)).code, `byte ${at}`).toMatch(/^BAD_(INPUT|LENGTH)$/);
      }
      const withGap = Buffer.concat([stored().subarray(0, -4), Buffer.of(0), stored().subarray(-4)]);
      expect(outcome(() => decode(withGap, format, o)).code).toMatch(/^BAD_(INPUT|LENGTH)$/);
      fails(() => decode(stored(), zlib("f32be", { limit: 15 }), o), "TOO_LARGE");
      const cell = stored();
      const bytes = decode(cell, zlib("u8"), { ...o, copy: false });
      sameValues(decode(cell, format, { ...o, into: new Float32Array(cell.buffer, 4, 4) }), VALUES);
      sameBytes(bytes, RAW);
    });

    test("allows the dot that MySQL puts after a final space, and no other", () => {
      const cell = fromHex("789c636058e0c0c0c0600f0005470120 2e");
      expect([...decode(cell, zlib("f32le"), o)]).toEqual([5, 0.5]);
      for (const bad of [
        Buffer.concat([cell, Buffer.from(".")]),
        Buffer.concat([deflateSync(RAW), Buffer.from(".")]),
      ]) {
        assert.throws(() => decode(bad, format, o), { name: "BlobError" });
      }
    });

    test("reads gzip with a name, a comment and extra bytes", () => {
      const header = Buffer.concat([fromHex("1f8b081c 00000000 0003 0200 0102"), Buffer.from("a.bin\0note\0")]);
      sameValues(decode(Buffer.concat([header, gzipSync(RAW).subarray(10)]), format, o), VALUES);
    });

    test.early("refuses a second gzip member, be it empty or the start of the first", () => {
      for (const last of [new Uint8Array(0), RAW.subarray(0, 8)]) {
        fails(() => decode(Buffer.concat([gzipSync(RAW), gzipSync(last)]), format, o), "BAD_LENGTH");
      }
    });

    test("gives a result of its own with copy: false, which shows no other memory", () => {
      const read = (bytes) => decode(deflateSync(bytes), zlib("f64le"), { ...o, copy: false });
      const results = [16, 48_000, 24].map((size) => read(Buffer.alloc(size, size)));
      expect(results.map(({ buffer }) => buffer.byteLength)).toEqual([16, 48_000, 24]);
      sameBytes(results[0], Buffer.alloc(16, 16));
    });

    test("reads a cell as it is, with optional, unless it inflates", () => {
      const lookalike = fromHex("789c0000 41200000");
      const column = decodeColumn([RAW, null, deflateSync(RAW), new Uint8Array(0), lookalike], optional, o);
      expect([...column]).toEqual([VALUES, null, VALUES, new Float32Array(0), referenceDecode(lookalike, "f32be")]);
    });

    test.early("takes no stream for raw values because its checksum is wrong", () => {
      const bytes = zlib("u8", { optional: true });
      for (const compress of [deflateSync, gzipSync]) {
        for (const cell of [compress(RAW), compress(RAW, { level: 0 }), compress(SKEWED)]) {
          for (let back = 1; back <= (compress === gzipSync ? 8 : 4); back++) {
            const damaged = Buffer.from(cell);
            damaged[cell.length - back] ^= 1;
            fails(() => decode(damaged, bytes, o), "BAD_INPUT", { message: /damaged/ });
          }
        }
      }
    });

    test("takes a cut stream for raw values only under 64 bytes, or if it inflates to fewer", () => {
      const bytes = zlib("u8", { optional: true });
      for (const compress of [deflateSync, gzipSync]) {
        for (const kind of [{}, { strategy: constants.Z_FIXED }, { level: 0 }]) {
          const stream = compress(SKEWED, kind);
          for (let size = 1; size < stream.length; size++) {
            const cell = stream.subarray(0, size);
            const isLong = size >= 64 && unzipSync(cell, { finishFlush: constants.Z_SYNC_FLUSH }).length >= 64;
            if (isLong) fails(() => decode(cell, bytes, o), "BAD_LENGTH", { message: /truncated/ });
            else sameBytes(decode(cell, bytes, o), cell);
          }
        }
      }
    });

    test("reads noise that starts with a zlib header as it is, with optional", () => {
      const bytes = zlib("u8", { optional: true });
      let refused = 0;
      for (let seed = 1; seed <= 2000; seed++) {
        const cell = randomBytes(8 * (1 + (seed % 40)), seed);
        cell.set([0x78, 0x9c]);
        const { value } = outcome(() => decode(cell, bytes, o));
        if (value) sameBytes(value, cell);
        else refused++;
      }
      // fflate allows some codes that zlib refuses, so about one such cell in 4,000 passes for a cut stream.
      expect(refused).toBeLessThanOrEqual(inflater.includes("alone") ? 2 : 0);
    });

    test.early("takes no whole stream for raw values because other bytes follow it", () => {
      for (const stream of [gzipSync(RAW), deflateSync(RAW), gzipSync(randomBytes(9000))]) {
        for (const rest of ["A", "AAAA", "AAAAAAAAAAAAA", "\0\0\0\0", "\x1f\x8b\x08\0", "\x10\0\0\0"]) {
          const cell = Buffer.concat([stream, Buffer.from(rest, "latin1")]);
          for (const way of [optional, format])
            fails(() => decode(cell, way, o), "BAD_LENGTH", { offset: stream.length });
        }
      }
    });

    test("stops at its limit, in both directions", () => {
      for (const optional of [false, true]) {
        const limited = zlib("u16be", { optional, limit: 1000 });
        for (const compress of [deflateSync, gzipSync]) {
          expect(decode(compress(new Uint8Array(1000)), limited, o).length).toBe(500);
          fails(() => decodeColumn([null, compress(new Uint8Array(1002))], limited, o), "TOO_LARGE", { row: 1 });
        }
        fails(() => encode(new Uint16Array(501), limited, o), "TOO_LARGE");
      }
    });

    test("nests, and works in COPY and shapeOf", async () => {
      const nested = zlib(zlib(npy("i16")));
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
        () => decode(deflateSync(RAW.subarray(0, 12)), zlib("f64be"), o),
        (error) => message.test(error.message) && !("offset" in error),
      );
      const sized = Buffer.concat([fromHex("00000010"), deflateSync(RAW)]);
      fails(() => decode(sized, format, o), "BAD_HEADER", { message: /try sliced\(zlib\("f32be"\), 4\)\.$/ });
      fails(() => decode(RAW, format, o), "BAD_HEADER", { message: /optional: true/ });
    });
  });
}

describe("zlib", () => {
  it.each(["undefined", "() => { throw new Error('unsupported'); }"])(
    "works where getBuiltinModule is %s",
    (lookup) => {
      const source = `process.getBuiltinModule = ${lookup};
      const [{ decode, encode }, { zlib }] = [await import("blobcodec"), await import("blobcodec/formats")];
      const cell = Buffer.from("${gzipSync(RAW).toString("hex")}", "hex");
      console.log(JSON.stringify([[...decode(cell, zlib("u8"))], [...encode([1, 2], zlib("u8"))]]));`;
      const [read, written] = inChild(source);
      expect([read, [...inflateSync(Buffer.from(written))]]).toEqual([[...RAW], [1, 2]]);
    },
  );

  it("keeps fflate out of the entries that do not need it", () => {
    const source = `import { createRequire } from "node:module";
      const require = createRequire(process.cwd() + "/");
      const loadsFflate = (name) => require(name) && Object.keys(require.cache).some((file) => file.endsWith("fflate.js"));
      console.log(JSON.stringify(["blobcodec", "blobcodec/sqlite", "blobcodec/formats"].map(loadsFflate)));`;
    expect(inChild(source)).toEqual([false, false, true]);
  });

  it.each([
    [() => zlib("u8", { level: 9 }), /"optional", "limit"/],
    [() => zlib("u8", { limit: 0 }), /limit/],
    [() => zlib("u8", { inflate: inflateSync }), /"optional", "limit"/],
    [() => zlib("u8", { deflate: deflateSync }), /"optional", "limit"/],
  ])("names a mistake in its options: %#", (call, message) => {
    expect(call).toThrow(message);
  });
});
