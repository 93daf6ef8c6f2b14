import assert from "node:assert/strict";
import { runInNewContext } from "node:vm";
import fc from "fast-check";
import { expect } from "vitest";
import { cstring, encodeRecords, record } from "../../src/entries/records.js";
import { codec, decode, decodeColumn, encode, encodeColumn } from "../../src/index.js";
import { eachBackend } from "../support/backends.js";
import { fails, fromHex, hex, outcome, randomBytes, sameBytes, sameValues } from "../support/bytes.js";
import {
  FORMATS,
  referenceDecode,
  referenceEncode,
  TYPED_ARRAYS,
  traits,
  WINDOW_COUNTS,
} from "../support/reference.js";

const POWERS = [0, 7, 8, 15, 16, 23, 24, 31, 32, 51, 52, 53, 63, 64];
const EDGES = POWERS.flatMap((power) =>
  [-2n, -1n, 0n, 1n].flatMap((d) => [2n ** BigInt(power) + d, d - 2n ** BigInt(power)]),
);
const FLOAT_EDGES = [
  ...[NaN, Infinity, -Infinity, -0, 0.5, -0.5, 1.5, 2.5, 0.49999999999999994, 127.5, 255.5, 2 ** 51 + 0.5, 5e-324],
  ...[65504, 65519.99, 65520, 2 ** 128 - 2 ** 103, 2 ** 128 - 2 ** 104, 2 ** 128 - 2 ** 119, -1e300, Number.MAX_VALUE],
];

function agreesWithReference(values, format, options) {
  const { bytes, index } = referenceEncode(values, format, options);
  const result = outcome(() => encode(values, format, options));
  try {
    if (!bytes) assert.deepEqual([result.code, result.index], ["OUT_OF_RANGE", index]);
    else sameValues(referenceDecode(result.value, format), referenceDecode(bytes, format));
  } catch (cause) {
    const call = `${values.constructor.name} ${values.slice(0, 9)} to ${format} with ${JSON.stringify(options)}`;
    throw new Error(call, { cause });
  }
}

const SAMPLES = new Map(
  FORMATS.map((format) => {
    const { size, float } = traits(format);
    const stored = referenceDecode(randomBytes(size * Math.max(...WINDOW_COUNTS), size), format);
    const values = float ? stored.map((x) => (Number.isNaN(x) ? 1 : x)) : stored;
    const expected = referenceEncode(values, format).bytes;
    return [format, { values, expected }];
  }),
);

eachBackend("encode", (o, test) => {
  for (const format of FORMATS) {
    const { size } = traits(format);
    const { values, expected } = SAMPLES.get(format);

    test(`writes ${format} at every length to 300 and every offset to 15, and nothing beside into`, () => {
      const guarded = new Uint8Array(300 * size + 48);
      const wanted = guarded.slice();
      for (let offset = 0; offset < 16; offset++) {
        for (let count = 0; count <= 300; count++) {
          wanted.fill(0x11).set(expected.subarray(0, count * size), offset);
          const blob = encode(values.subarray(0, count), format, { ...o, into: guarded.fill(0x11).subarray(offset) });
          assert.equal(blob.length, count * size);
          sameBytes(guarded, wanted);
        }
      }
    });

    test(`writes ${format} around the window's size, from typed and plain arrays`, () => {
      for (const count of WINDOW_COUNTS) {
        const part = values.subarray(1, count);
        for (const input of [part, [...part]]) {
          const blob = encode(input, format, o);
          sameBytes(blob, expected.subarray(size, count * size));
          assert.equal(blob.buffer.byteLength, blob.length);
        }
      }
    });

    test(`holds, clamps or refuses each edge value of each array in ${format}`, () => {
      for (const more of [{}, { overflow: "clamp" }, { scale: 1 }, { scale: -0.5, bias: 1, overflow: "clamp" }]) {
        // With a scale, `auto` is wasm.
        if (more.scale && o.backend === "auto") continue;
        for (const Type of [Array, ...TYPED_ARRAYS]) {
          const numbers = [...EDGES.map(Number), ...FLOAT_EDGES];
          const edges = Type === Array ? [...EDGES, ...numbers] : Type.name.startsWith("Big") ? EDGES : numbers;
          for (const edge of new Set(Type.from(edges))) agreesWithReference(Type.of(edge), format, { ...o, ...more });
        }
      }
    });
  }

  test("agrees with the reference on any mix of values and options", () => {
    const number = fc.oneof(fc.nat(100), fc.nat(100), fc.integer(), fc.double(), fc.constantFrom(...FLOAT_EDGES));
    const bigint = fc.oneof(fc.bigInt(0n, 100n), fc.constantFrom(...EDGES));
    const typed = fc.tuple(fc.constantFrom(...TYPED_ARRAYS), fc.array(number), fc.array(bigint));
    const values = fc.oneof(
      typed.map(([Type, numbers, bigints]) => Type.from(Type.name.startsWith("Big") ? bigints : numbers)),
      fc.array(fc.oneof(number, bigint)),
    );
    const options = fc.record(
      { scale: fc.constantFrom(0.1, -3, 1e-300), bias: fc.constantFrom(0, 7.25), overflow: fc.constant("clamp") },
      { requiredKeys: [] },
    );
    const property = fc.property(values, fc.constantFrom(...FORMATS), options, (values, format, options) =>
      agreesWithReference(values, format, { ...o, ...options }),
    );
    fc.assert(property, { seed: 12, numRuns: 4000 });
  });

  test("finds the first bad value in any lane of any window", () => {
    for (const index of [0, 1, 2, 3, 4, 15, 16, 2047, 2048, 4095, 4096, 9998]) {
      for (const Type of [Int32Array, Float64Array, Array]) {
        const values = new Type(10_000).fill(5);
        values[index] = -(2 ** 23) - 1;
        values[9999] = 2 ** 23;
        fails(() => encode(values, "i24be", o), "OUT_OF_RANGE", { index, message: /-8388609.*-8388608 to 8388607/ });
      }
    }
  });

  test("is not misled by values that an earlier call left in the window", () => {
    for (const format of ["i8", "i24le", "f16le", "f32le", "u64le"]) {
      for (const Type of [Int32Array, Float64Array]) {
        outcome(() => encode(new Type(64).fill(-1e9), format, o));
        outcome(() => encode(new Float64Array(64).fill(1e300), format, o));
        sameBytes(encode(new Type(17).fill(1), format, o), referenceEncode(Array(17).fill(1), format).bytes);
      }
    }
  });

  test("keeps the bits of NaNs", () => {
    const doubles = new Float64Array(fromHex("010000000000f07f efcdab000000f8ff").buffer);
    expect(hex(encode(doubles, "f64be", o))).toBe("7ff0000000000001fff8000000abcdef");
    expect(hex(encode(new Float32Array(fromHex("0100a07f").buffer), "f32be", o))).toBe("7fa00001");
  });

  test("takes arrays from another realm, and clamped bytes", () => {
    expect(hex(encode(runInNewContext("Float32Array.of(1)"), "f32be", o))).toBe("3f800000");
    expect(hex(encode(runInNewContext("[1]"), "u16be", o))).toBe("0001");
    expect(hex(encode(Uint8ClampedArray.of(200), "u16be", o))).toBe("00c8");
  });

  test("is not disturbed by a getter that encodes", () => {
    const values = Object.defineProperty([1, 2, 3], 2, { get: () => decode(encode([9, 9], "u8", o), "u8", o)[0] });
    expect(hex(encode(values, "u8", o))).toBe("010209");
  });

  test.early("refuses values that are not numbers, and options that it cannot honour", () => {
    for (const bad of ["2", null, undefined, true, [2]]) {
      fails(() => encode([1, bad], "f64le", o), "BAD_INPUT", { index: 1 });
      fails(() => encode([1n, bad], "i64le", o), "BAD_INPUT", { index: 1 });
    }
    for (const bad of ["12", null, new ArrayBuffer(8), new DataView(new ArrayBuffer(8)), new Set([1])]) {
      fails(() => encode(bad, "u8", o), "BAD_INPUT");
    }
    fails(() => encode([1], "u8", { ...o, length: 2 }), "BAD_LENGTH");
    expect(() => encodeColumn([[1], [2]], "u16le", { ...o, into: new Uint8Array(3) })).toThrow(/room for 3 .* 4 are/);
    expect(() => encode([1], "u8", { ...o, stride: 2 })).toThrow(TypeError);
    expect(() => encode([1], "u8", { ...o, overflow: "wrap" })).toThrow(/"throw", "clamp"/);
    expect(() => encode([1], "u8", { ...o, into: new Int8Array(1) })).toThrow(TypeError);
    expect(() => encode([1], "u16le", { ...o, into: new Uint8Array(1) })).toThrow(RangeError);
  });
});

eachBackend("encodeColumn", (o, test) => {
  const texts = (blobs) => blobs.map((blob) => blob && hex(blob));

  test("gives each row a blob of its own, and keeps NULL apart from empty", () => {
    const blobs = encodeColumn(new Set([[1, 2], null, [], Float32Array.of(3), undefined]), "u16be", o);
    expect(texts(blobs)).toEqual(["00010002", null, "", "0003", null]);
    expect(blobs[3].buffer.byteLength).toBe(2);
  });

  test("gives Buffers with exact memory of their own, as every call that encodes a cell does", () => {
    for (const length of [2, 100, 5000]) {
      const row = new Float32Array(length).fill(1.5);
      const vector = codec("f32le", { ...o, length });
      const layout = record({ x: "f32le" }, { layout: "packed" });
      const named = record({ x: "u16le", name: cstring() }, { layout: "packed" });
      const cells = [
        encode(row, "f32le", o),
        encode({ x: row }, layout, o),
        encodeRecords({ x: row }, layout, o),
        encodeRecords({ x: new Uint16Array(length), name: Array(length).fill("a") }, named, o),
        ...encodeColumn([row, row], "f32be", o),
        ...vector.encodeColumn([row, row]),
        ...vector.encodeColumn(new Float32Array(2 * length)),
        ...vector.encodeColumn(vector.decodeColumn([vector.encode(row), vector.encode(row)])),
      ];
      for (const cell of cells) expect([Buffer.isBuffer(cell), cell.buffer.byteLength]).toEqual([true, 4 * length]);
    }
  });

  test("lays rows back to back in into, even over the column itself", () => {
    const column = decodeColumn([fromHex("0102"), null, fromHex("03")], "u8", { ...o, into: new Uint8Array(6) });
    for (const into of [new Uint8Array(6), new Uint8Array(column.values.buffer)]) {
      expect(texts(encodeColumn(column, "u16be", { ...o, into }))).toEqual(["00010002", null, "0003"]);
      expect(hex(into)).toBe("000100020003");
    }
  });

  test("names the row of a bad value", () => {
    fails(() => encodeColumn([[1], null, [2, 256]], "u8", o), "OUT_OF_RANGE", { row: 2, index: 1, message: /^row 2/ });
    expect(() => encodeColumn(Float64Array.of(1), "u8", o)).toThrow(TypeError);
  });
});
