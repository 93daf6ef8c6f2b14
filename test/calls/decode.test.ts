import assert from "node:assert/strict";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { decode } from "../../src/index.js";
import { eachBackend } from "../support/backends.js";
import { atOffset, fails, fromHex, hex, outcome, randomBytes, sameBytes, sameValues } from "../support/bytes.js";
import { FORMATS, isExact, referenceDecode, referenceSwap, traits, WINDOW_COUNTS } from "../support/reference.js";

const SAMPLES = new Map(
  FORMATS.map((format) => {
    const { size } = traits(format);
    const bytes = randomBytes(size * Math.max(...WINDOW_COUNTS), size);
    const expected = referenceDecode(bytes, format);
    return [format, { bytes, expected }];
  }),
);

eachBackend("decode", (o, test) => {
  for (const format of FORMATS) {
    const { size, Natural } = traits(format);
    const { bytes, expected } = SAMPLES.get(format);

    test(`reads ${format} at every length to 300 and every offset to 15`, () => {
      for (let offset = 0; offset < 16; offset++) {
        const shifted = atOffset(bytes.subarray(0, 300 * size), offset);
        for (let count = 0; count <= 300; count++) {
          sameValues(decode(shifted.subarray(0, count * size), format, o), expected.subarray(0, count));
        }
      }
    });

    test(`reads ${format} around the window's size, and writes nothing beside into`, () => {
      for (const count of [0, 1, 3, 15, 17, 63, 65, 255, ...WINDOW_COUNTS]) {
        const guarded = new Natural(new Uint8Array((count + 80) * Natural.BYTES_PER_ELEMENT).fill(0x11).buffer);
        const before = guarded.slice();
        const values = decode(atOffset(bytes.subarray(0, count * size), 1), format, {
          ...o,
          into: guarded.subarray(3),
        });
        assert.equal(values.buffer, guarded.buffer);
        sameValues(values, expected.subarray(0, count));
        before.set(values, 3);
        sameBytes(guarded, before, `${count} values`);
      }
    });

    test(`reads ${format} at any stride, with or without the last gap`, () => {
      for (const stride of [size, size + 1, 2 * size, 24, 127, 128, 129, 1000]) {
        for (const count of [0, 1, 2, 5, Math.floor(bytes.length / stride)]) {
          for (const gap of count === 0 ? [0] : [0, stride - size]) {
            const blob = bytes.subarray(0, count * stride - gap);
            sameValues(decode(blob, format, { ...o, stride }), referenceDecode(blob, format, stride), `${stride}`);
          }
        }
      }
    });
  }

  test("converts and scales as float64 arithmetic does, and refuses what does not fit", () => {
    const scale = fc.option(fc.constantFrom(1, -1, 0.1, 2 ** -23, 1e30, 1e300), { nil: undefined });
    const bias = fc.option(fc.constantFrom(0, -0.5, 32768, 1e-3), { nil: undefined });
    const as = fc.constantFrom("f32", "f64");
    // Many zero and 0xff bytes keep 64-bit integers and doubles near the edge of what converts.
    const data = fc.array(fc.oneof(fc.constant(0), fc.constant(0), fc.constant(255), fc.nat(255)), { maxLength: 200 });
    const property = fc.property(
      fc.constantFrom(...FORMATS),
      data,
      as,
      scale,
      bias,
      (format, data, as, scale, bias) => {
        const bytes = Uint8Array.from(data.slice(data.length % traits(format).size));
        const stored = [...referenceDecode(bytes, format)];
        const scaled = scale !== undefined || bias !== undefined;
        const Result = as === "f32" ? Float32Array : Float64Array;
        const expected = Result.from(stored, (x) => (scaled ? Number(x) * (scale ?? 1) + (bias ?? 0) : Number(x)));
        const index = stored.findIndex(
          (x, at) => !isExact(x) || (Number.isFinite(Number(x)) && !Number.isFinite(expected[at])),
        );
        const result = outcome(() => decode(bytes, format, { ...o, as, scale, bias }));
        if (index < 0) sameValues(result.value, expected);
        else expect(result).toEqual({ code: "OUT_OF_RANGE", index });
      },
    );
    fc.assert(property, { seed: 11, numRuns: 3000 });
  });

  test("converts long input through every step", () => {
    const bytes = randomBytes(6 * 20_001);
    const expected = Float32Array.from(referenceDecode(bytes, "i24be", 6), (x) => x * 2 ** -23 + 1);
    sameValues(decode(bytes, "i24be", { ...o, as: "f32", scale: 2 ** -23, bias: 1, stride: 6 }), expected);
  });

  test("gives float64 for a scale or a bias, and takes the type of a float into", () => {
    sameValues(decode(fromHex("02"), "u8", { ...o, scale: 0.5 }), Float64Array.of(1));
    sameValues(decode(fromHex("02"), "u8", { ...o, bias: 1 }), Float64Array.of(3));
    sameValues(decode(fromHex("ff"), "i8", { ...o, into: new Float32Array(4) }), Float32Array.of(-1));
  });

  test("keeps NaN payloads, signalling NaNs, -0 and subnormals", () => {
    const doubles = "7ff0000000000001 fff8000000abcdef 8000000000000000 0000000000000001 fff0000000000000";
    const floats = "7fa00001 ffc12345 80000000 00000001 ff800000";
    for (const [text, type, size] of [
      [doubles, "f64", 8],
      [floats, "f32", 4],
    ]) {
      for (const repeat of [1, 3000]) {
        const big = fromHex(text.repeat(repeat));
        const little = referenceSwap(big, size);
        sameBytes(decode(big, `${type}be`, o), little);
        sameBytes(decode(little, `${type}le`, o), little);
      }
    }
  });

  test("names the value, its place and the cure when it cannot convert", () => {
    const blob = new Uint8Array(8 * 5000);
    blob.set(fromHex("0020000000000001"), 8 * 4321);
    const message = /Value 4321 is 9007199254740993, which float64 cannot hold exactly/;
    fails(() => decode(blob, "i64be", { ...o, as: "f64" }), "OUT_OF_RANGE", { index: 4321, offset: 34568, message });
    fails(() => decode(Float64Array.of(1, 1e39), "f64le", { ...o, as: "f32" }), "OUT_OF_RANGE", { index: 1 });
  });

  test("fills an into that is used again and again, also after its buffer grows", () => {
    const buffer = new ArrayBuffer(16, { maxByteLength: 32 });
    const into = new Int32Array(buffer);
    for (const size of [16, 32, 8]) {
      buffer.resize(size);
      for (let round = 0; round < 200; round++) {
        sameBytes(decode(randomBytes(size, round), "i32le", { ...o, into }), randomBytes(size, round));
      }
    }
  });

  test("gives a result that owns an exact buffer", () => {
    const pooled = Buffer.from("0000803f00000040", "hex");
    const values = decode(pooled, "f32le", o);
    pooled.fill(0);
    decode(randomBytes(64), "f32le", o);
    expect([values.buffer.byteLength, ...values]).toEqual([8, 1, 2]);
  });

  test("shares memory for copy: false only where order and alignment allow", () => {
    const bytes = atOffset(fromHex("0000803f00000040"), 4);
    const shares = (blob, format, more) => decode(blob, format, { ...o, copy: false, ...more }).buffer === blob.buffer;
    expect(hex(decode(bytes, "f32le", { ...o, copy: false }))).toBe("0000803f00000040");
    expect([shares(bytes, "f32le"), shares(bytes, "i8")]).toEqual([true, true]);
    for (const more of [{ scale: 2 }, { as: "f64" }, { stride: 8 }, { stride: 400 }]) {
      expect(shares(bytes, "f32le", more)).toBe(false);
    }
    expect([shares(bytes, "f32be"), shares(bytes, "f64le"), shares(bytes, "f16le")]).toEqual([false, false, false]);
  });

  test.early("refuses a part value and an unexpected count", () => {
    const message = /1601 bytes, 1 more than 200 f64le values/;
    fails(() => decode(new Uint8Array(1601), "f64le", o), "BAD_LENGTH", { offset: 1600, message });
    fails(() => decode(new Uint8Array(8), "i24le", { ...o, stride: 6 }), "BAD_LENGTH");
    fails(() => decode(new Uint8Array(16), "f64le", { ...o, length: 3 }), "BAD_LENGTH", {
      message: /2 .* length is 3/,
    });
  });
});

describe("a mistake in a call to decode", () => {
  it.each([
    ["f64", {}, TypeError, /f64le, f64be/],
    ["toString", {}, TypeError, /format must be/],
    [{ name: "x" }, {}, TypeError, /format must be/],
    ["u8", "js", TypeError, /options must be an object/],
    ["u8", { as: "i32" }, TypeError, /"f32", "f64"/],
    ["u8", { backend: "gpu" }, TypeError, /"auto", "wasm", "js"/],
    ["u8", { stirde: 2 }, TypeError, /"stride".*got "stirde"/],
    ["u8", { copy: 0 }, TypeError, /true, false/],
    ["u8", { length: -1 }, RangeError, /length/],
    ["u8", { scale: 0 }, RangeError, /scale/],
    ["u8", { bias: NaN }, RangeError, /bias/],
    ["u8", { scale: "2" }, TypeError, /scale/],
    ["u16le", { stride: 1 }, RangeError, /at least 2/],
    ["u16le", { stride: 2.5 }, RangeError, /stride/],
    ["u16le", { into: new Int16Array(4) }, TypeError, /Uint16Array or Float32Array or Float64Array/],
    ["u16le", { into: [0, 0, 0, 0] }, TypeError, /into/],
    ["u16le", { into: new Uint16Array(4), scale: 2 }, TypeError, /a Float32Array or Float64Array/],
    ["u16le", { into: new Float32Array(4), as: "f64" }, TypeError, /a Float64Array/],
    ["u16le", { into: new Uint16Array(3) }, RangeError, /room for 3 .* 4 are needed/],
  ])("lists what is allowed: %j %j", (format, options, Kind, message) => {
    assert.throws(() => decode(new Uint8Array(8), format, options), { name: Kind.name, message });
  });

  it("reads options from the getters of a class", () => {
    class Doubling {
      get scale() {
        return 2;
      }
    }
    expect([...decode(Uint8Array.of(4), "u8", new Doubling())]).toEqual([8]);
  });
});
