import { expect } from "vitest";
import { bits } from "../../src/entries/formats.js";
import { allocate, decode, decodeColumn, encode, encodeColumn } from "../../src/index.js";
import { bothBackends } from "../support/backends.js";
import { atOffset, fails, fromHex, hex, randomBytes, sameBytes, sameValues } from "../support/bytes.js";
import { survivesDamage } from "../support/damage.js";

const reversed = (text) => [...text].reverse().join("");
/** The reference works on a text of 0s and 1s, in the order in which the bits are read. */
const inOrder = (text, order) => (order === "msb" ? text : reversed(text));
const bitText = (bytes, order) =>
  Array.from(bytes, (byte) => inOrder(byte.toString(2).padStart(8, "0"), order)).join("");

function arrayFor(width, signed) {
  const size = [8, 16, 32, 64].find((size) => width <= size);
  return globalThis[`${size === 64 ? "Big" : ""}${signed ? "Int" : "Uint"}${size}Array`];
}

function referenceUnpack(bytes, width, { order, signed, skip = 0 }) {
  const fields =
    bitText(bytes, order)
      .slice(skip)
      .match(new RegExp(`.{${width}}`, "g")) ?? [];
  const values = fields.map((field) =>
    BigInt[signed ? "asIntN" : "asUintN"](width, BigInt(`0b${inOrder(field, order)}`)),
  );
  return arrayFor(width, signed).from(values, width > 32 ? BigInt : Number);
}

/** The first `count` values' bytes, with zeros in place of the bits before and after. */
function trimmed(bytes, width, count, { order, skip = 0 }) {
  const size = Math.ceil((skip + count * width) / 8);
  const text = ("0".repeat(skip) + bitText(bytes.subarray(0, size), order).slice(skip, skip + count * width)).padEnd(
    8 * size,
    "0",
  );
  return Uint8Array.from(text.match(/.{8}/g) ?? [], (byte) => Number.parseInt(inOrder(byte, order), 2));
}

const RESIDENT = allocate(2 ** 17);
const VARIANTS = ["msb", "lsb"].flatMap((order) => [{ order }, { order, signed: true }]);
const WIDTHS = Array.from({ length: 64 }, (_, index) => index + 1);

bothBackends("bits", (o, test) => {
  for (const variant of VARIANTS) {
    test(`reads and writes every width as ${JSON.stringify(variant)}`, () => {
      for (const width of WIDTHS) {
        for (const skip of [0, width % 19]) {
          const options = { ...variant, skip };
          const format = bits(width, options);
          const bytes = randomBytes(9 * width + 5, width);
          const values = referenceUnpack(bytes, width, options);
          const filled = bytes.subarray(0, Math.ceil((skip + values.length * width) / 8));
          sameValues(decode(atOffset(filled, 3), format, o), values, format.name);
          if (filled.length < bytes.length) fails(() => decode(bytes, format, o), "BAD_LENGTH");
          for (const length of [0, 1, 2, 3, 7, 8, 9, 15, 16, 17, 33, 65]) {
            const blob = trimmed(bytes, width, length, options);
            const into = new Uint8Array(blob.length + 8).fill(0xff);
            sameBytes(encode(values.subarray(0, length), format, { ...o, into }), blob, format.name);
            sameBytes(into.subarray(blob.length), fromHex("ff".repeat(8)));
            sameValues(decode(blob, format, { ...o, length }), values.subarray(0, length), format.name);
            sameValues(decode(blob, format, o), referenceUnpack(blob, width, options), format.name);
          }
        }
      }
    });

    test(`crosses windows as ${JSON.stringify(variant)}, also in memory from allocate`, () => {
      for (const [width, length] of [
        [1, 40_003],
        [3, 9001],
        [12, 9001],
        [31, 4099],
        [36, 4099],
      ]) {
        const format = bits(width, variant);
        const blob = trimmed(randomBytes(Math.ceil((width * length) / 8)), width, length, variant);
        const values = referenceUnpack(blob, width, variant).subarray(0, length);
        sameValues(decode(blob, format, { ...o, length }), values);
        sameBytes(encode([...values], format, o), blob);
        const [stored, room] = [
          RESIDENT.fill(0).subarray(0, blob.length + 16),
          RESIDENT.subarray(2 ** 16, 2 ** 16 + values.byteLength + 16),
        ];
        const into = new values.constructor(room.buffer, room.byteOffset, length);
        sameValues(decode(encode(values, format, { ...o, into: stored }), format, { ...o, length, into }), values);
        sameBytes(encode(into, format, { ...o, into: stored }), blob);
        expect([...stored.subarray(-16), ...room.subarray(-16)]).toEqual(Array(32).fill(0));
      }
    });

    test(`refuses or clamps the values just outside each width as ${JSON.stringify(variant)}`, () => {
      for (const width of WIDTHS) {
        const format = bits(width, variant);
        const lowest = variant.signed ? -(2n ** BigInt(width - 1)) : 0n;
        const highest = lowest + 2n ** BigInt(width) - 1n;
        const types = [
          Array,
          BigInt64Array,
          BigUint64Array,
          Float64Array,
          Int32Array,
          Uint32Array,
          Uint16Array,
          Uint8Array,
        ];
        for (const [bad, edge] of [
          [lowest - 1n, lowest],
          [highest + 1n, highest],
        ]) {
          for (const Type of types) {
            const values = Type.from([0n, bad], Type === Array || Type.name.startsWith("Big") ? BigInt : Number);
            if (BigInt(values[1]) !== bad) continue;
            fails(() => encode(values, format, o), "OUT_OF_RANGE", { index: 1 });
            expect(
              BigInt(referenceUnpack(encode(values, format, { ...o, overflow: "clamp" }), width, variant)[1]),
            ).toBe(edge);
          }
        }
      }
    });
  }

  test("scales, and fills columns whose rows end inside a byte", () => {
    const format = bits(12, { order: "msb", signed: true });
    const blobs = encodeColumn([[0.5, -1], null, [0.25], [0, 0.5]], format, { ...o, scale: 2 ** -11 });
    expect(blobs.map((blob) => blob && hex(blob))).toEqual(["400800", null, "2000", "000400"]);
    expect(decodeColumn(blobs, format, { ...o, scale: 2 ** -11, as: "f32" }).values).toEqual(
      Float32Array.of(0.5, -1, 0.25, 0, 0.5),
    );
  });

  test("names a value that cannot be converted", () => {
    const format = bits(61, { order: "lsb" });
    const blob = encode([...Array(11).fill(1n), 2n ** 60n + 1n], format, o);
    fails(() => decode(blob, format, { ...o, as: "f64" }), "OUT_OF_RANGE", {
      index: 11,
      message: /1152921504606846977/,
    });
  });

  test.early("refuses a whole byte that is left over, and names the sizes that fit", () => {
    const message = /Found 7 bytes, .* needs 4 for 1 values, or 8 for 2\./;
    fails(() => decode(new Uint8Array(7), bits(32, { order: "msb" }), o), "BAD_LENGTH", { message });
    fails(() => decodeColumn([null, new Uint8Array(4)], bits(12, { order: "lsb" }), o), "BAD_LENGTH", { row: 1 });
  });

  test("takes length only where nothing but padding follows", () => {
    survivesDamage(randomBytes(7), bits(10, { order: "msb", skip: 3 }), { ...o, length: 5 });
    fails(() => decode(new Uint8Array(1), bits(1, { order: "msb", skip: 9 }), o), "BAD_LENGTH");
  });

  test.early("refuses a mistake in its arguments", () => {
    for (const width of [0, 65, 1.5]) expect(() => bits(width, { order: "msb" })).toThrow(RangeError);
    expect(() => bits(4, { order: "msb", skip: -1 })).toThrow(RangeError);
    for (const options of [undefined, { order: "be" }, { order: "msb", singed: true }, { order: "msb", signed: 1 }]) {
      expect(() => bits(4, options)).toThrow(TypeError);
    }
  });
});
