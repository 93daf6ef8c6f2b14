import { expect } from "vitest";
import { npy } from "../../src/entries/formats.js";
import { decode, encode, shapeOf } from "../../src/index.js";
import { eachBackend } from "../support/backends.js";
import { fails, fromHex, hex, sameValues } from "../support/bytes.js";

eachBackend("a call that repeats an earlier one", (o, test) => {
  const blob = fromHex("0100 0200");

  test("sees each change to an options object that is used again", () => {
    const options = { ...o, scale: 2 };
    const read = () => [...decode(blob, "i16le", options)];
    expect(read()).toEqual([2, 4]);
    options.scale = 3;
    expect(read()).toEqual([3, 6]);
    options.stride = 4;
    expect(read()).toEqual([3]);
    delete options.scale;
    expect(read()).toEqual([1]);
    options.length = 2;
    fails(read, "BAD_LENGTH");
  });

  test("sees a change inside a shape", () => {
    const format = npy("u8");
    const options = { ...o, shape: [1, 2] };
    expect(shapeOf(encode([1, 2], format, options), format)).toEqual([1, 2]);
    options.shape.reverse();
    expect(shapeOf(encode([1, 2], format, options), format)).toEqual([2, 1]);
  });

  test("tells a bias of 0 from one of -0", () => {
    const zero = fromHex("00000080");
    for (const bias of [0, -0, 0]) sameValues(decode(zero, "f32le", { ...o, bias }), Float64Array.of(bias));
  });

  test("follows the type of into, and of the values", () => {
    for (const Type of [Int16Array, Float32Array, Float64Array, Int16Array]) {
      sameValues(decode(blob, "i16le", { ...o, into: new Type(2) }), Type.of(1, 2));
      expect(hex(encode(Type.of(1, 2), "i16le", o))).toBe("01000200");
    }
    expect(() => decode(blob, "i16le", { ...o, into: new Uint16Array(2) })).toThrow(TypeError);
    sameValues(decode(blob, "i16le", { ...o, into: undefined }), Int16Array.of(1, 2));
  });

  test("is right after more kinds of call than are kept", () => {
    for (let round = 0; round < 300; round++) {
      const scale = 1 + ((round * round) % 70);
      expect([...decode(blob, "i16le", { ...o, scale })]).toEqual([scale, 2 * scale]);
    }
  });
});
