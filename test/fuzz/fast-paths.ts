// Each fast path against the careful one that it stands in for.
import assert from "node:assert/strict";
import { constants, deflateSync } from "node:zlib";
import { npy, sliced, transformed, zlib } from "../../src/entries/formats.js";
import { mayBeStream } from "../../src/formats/zlib/stream-start.js";
import { BlobError, decode, decodeColumn, encode, shapeOf, swapBytes, toText } from "../../src/index.js";
import { bufferOf, outcome, randomBytes, sameBytes } from "../support/bytes.js";
import { mutate } from "../support/damage.js";
import { FORMATS, referenceDecode, referenceSwap, TYPED_ARRAYS, traits } from "../support/reference.js";
import { below, maybe, pick } from "./draw.js";

const noise = (random, size) => randomBytes(size, below(random, 1e9));
const spelled = ({ value, code, row }) =>
  value ? Array.from(value.values?.length >= 0 && value.offsets ? value.values : value) : [code, row];

export const FAST_PATHS = {
  unbrokenText(random, o) {
    const encoding = pick(random, ["hex", "base64", "base64", "latin1"]);
    const bytes = noise(random, below(random, pick(random, [9, 9, 300, 300, 300, 20_000, 140_000])));
    let text = toText(bytes, encoding, o);
    assert.equal(text, bufferOf(bytes).toString(encoding));
    if (encoding === "base64" && random() < 0.3) text = text.replace(/.{76}/g, "$&\n");
    for (let edits = below(random, 3); edits > 0; edits--) {
      const at = random() < 0.5 ? below(random, text.length) : Math.max(0, text.length - below(random, 4));
      text =
        text.slice(0, at) +
        pick(random, ["", "=", "\n", " ", "-", "A", "1", "é", "\u0141", "\0"]) +
        text.slice(at + below(random, 2));
    }
    const format = pick(random, ["u8", "u8", "i16be", "i24le"]);
    const into = maybe(random, new (traits(format).Natural)(150_000));
    const fast = outcome(() => decode(text, format, { ...o, encoding, into }));
    // A line break in the second place sends a text to the careful reader, and changes nothing else.
    const careful =
      encoding === "latin1"
        ? outcome(() =>
            decode(/[^\0-\xff]/.test(text) ? text : Buffer.from(text, "latin1"), format, { ...o, encoding }),
          )
        : outcome(() =>
            decode(/^[^\s-]{4}/.test(text) ? `${text[0]}\r\n${text.slice(1)}` : text, format, { ...o, encoding }),
          );
    assert.deepEqual(spelled(fast), spelled(careful));
    return fast.code;
  },

  textColumns(random, o) {
    const encoding = pick(random, ["hex", "base64", "base64", "latin1"]);
    const format = pick(random, ["u8", "i16le", "i16be"]);
    const texts = Array.from({ length: below(random, 6) }, () => {
      const text = bufferOf(noise(random, 2 * below(random, 3000))).toString(encoding);
      const at = below(random, text.length + 1);
      return random() < 0.1
        ? null
        : text.slice(0, at) + pick(random, ["", "", "", "\r\n", "\n\n\n\n", "!"]) + text.slice(at);
    });
    const fast = outcome(() => [...decodeColumn(texts, format, { ...o, encoding }).values]);
    const careful = outcome(() =>
      texts.flatMap((text) => (text === null ? [] : [...decode(text, format, { ...o, encoding })])),
    );
    assert.deepEqual([fast.value, fast.code], [careful.value, careful.code]);
    return fast.code;
  },

  widening(random, o) {
    const Type = pick(random, TYPED_ARRAYS);
    const count = below(random, pick(random, [100, 9000]));
    const values = new Type(noise(random, count * Type.BYTES_PER_ELEMENT).buffer);
    const format = pick(random, ["f32le", "f64le"]);
    const into = new Uint8Array(8 * count + 8).subarray(pick(random, [0, 4, 5]));
    return decode(encode(values, format, { ...o, into }), format, { ...o, as: "f64" });
  },

  margins(random, o) {
    const inner = pick(random, ["u8", "i16le", "i64be", "f64le"]);
    const [header, trailer] = [below(random, 9), below(random, 3)];
    const [start, end] = pick(random, [
      [header, trailer ? -trailer : undefined],
      [header, trailer ? -trailer : undefined],
      [header, header + 16],
      [-16, undefined],
    ]);
    const list = Buffer.from("[1.5, 2.5, 3.75]");
    const cells = Array.from({ length: 1 + below(random, 9) }, () => {
      const values = noise(random, 8 * below(random, 4)).map((byte, at) => (at % 8 < 2 && random() < 0.97 ? 0 : byte));
      const cell = Buffer.concat([noise(random, header), values, noise(random, trailer)]);
      const odd = [
        new Uint8Array(0),
        cell.subarray(1),
        Buffer.concat([noise(random, header), list, noise(random, trailer)]),
      ];
      return random() < 0.2
        ? pick(random, [...odd, Buffer.concat([deflateSync(cell), cell]).subarray(0, 48 + header + trailer)])
        : cell;
    });
    const options = { ...o, as: maybe(random, "f64"), guard: random() < 0.5, length: random() < 0.1 ? 2 : undefined };
    const results = (format) =>
      [() => decode(cells[0], format, options), () => decodeColumn(cells, format, options).values].map((call) => {
        try {
          return [...call()];
        } catch (error) {
          // Unlike `outcome`, this keeps the offset, which the margins change.
          if (!(error instanceof BlobError)) throw error;
          const { code, row, index, offset } = error;
          return { code, row, index, offset };
        }
      });
    const fast = results(sliced(inner, start, end));
    // Only bare values count as lying between margins, so a second wrapper rules the short way out.
    assert.deepEqual(fast, results(sliced(sliced(inner, 0), start, end)));
    return fast;
  },

  shortZlib(random, o) {
    const size = below(random, pick(random, [40, 400, 40_000]));
    const bytes = random() < 0.5 ? noise(random, size) : new Uint8Array(size).fill(size);
    const strategy = pick(random, [constants.Z_DEFAULT_STRATEGY, constants.Z_FIXED]);
    const stream = deflateSync(bytes, { strategy, level: pick(random, [0, 6]) });
    assert.ok(mayBeStream(stream, 0));
    const cell = pick(random, [stream, mutate(stream, random), Buffer.concat([stream, stream])]);
    const limit = 1 + below(random, 2 * size + 9);
    const fast = outcome(() => decode(cell, zlib("u8", { limit }), o));
    // A format inside that runs the caller's code rules the short way out.
    const careful = outcome(() => decode(cell, zlib(transformed("u8", { read: (same) => same }), { limit }), o));
    assert.deepEqual(spelled(fast), spelled(careful));
    return fast.code;
  },

  npyShapes(random, o) {
    const shape = Array.from({ length: below(random, 4) }, () => below(random, 12));
    const values = noise(
      random,
      shape.reduce((product, size) => product * size, 1),
    );
    const sound = encode(values, npy("u8"), { shape, backend: "js" });
    const cell = Buffer.from(sound);
    if (random() < 0.7) cell[58 + below(random, 70)] = pick(random, [..." ,)}(01L\n"]).charCodeAt(0);
    // The header before it opens alike in the first case, and differently in the second.
    const [fast, careful] = [sound, encode([], npy("i8"), { backend: "js" })].map((before) => {
      outcome(() => shapeOf(before, npy("u8")));
      return [outcome(() => shapeOf(cell, npy("u8"))), spelled(outcome(() => decode(cell, npy("u8"), o)))];
    });
    assert.deepEqual(fast, careful);
    return fast;
  },

  joinedRows(random, o) {
    const format = pick(random, FORMATS);
    const cells = Array.from({ length: below(random, 9) }, () =>
      random() < 0.2 ? null : noise(random, 24 * below(random, pick(random, [3, 900]))),
    );
    const column = decodeColumn(
      cells.map((cell) => (random() < 0.5 ? cell?.buffer : cell)),
      format,
      o,
    );
    const rows = cells.map((cell) => cell && referenceDecode(cell, format));
    assert.deepEqual(
      column.map((row) => row && [...row]),
      rows.map((row) => row && [...row]),
    );
  },

  swapBatches(random, o) {
    const width = pick(random, [2, 3, 4, 8, 16]);
    const originals = Array.from({ length: below(random, 6) }, () =>
      noise(random, width * below(random, pick(random, [9, 900]))),
    );
    const batch = originals.map((bytes) => pick(random, [Buffer.from(bytes), bytes.slice(), bytes.slice().buffer]));
    swapBytes(batch, width, o);
    for (const [row, bytes] of originals.entries()) sameBytes(Buffer.from(batch[row]), referenceSwap(bytes, width));
  },
};
