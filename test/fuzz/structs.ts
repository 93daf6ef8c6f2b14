// Generated records: their swap against one done byte by byte, and their codecs' fields against those codecs alone.
import assert from "node:assert/strict";
import { array, padding, record, text } from "../../src/entries/records.js";
import { allocate, codec, decode, decodeColumn, encode, swapBytes } from "../../src/index.js";
import { atOffset, outcome, randomBytes, sameBytes, sameValues } from "../support/bytes.js";
import { FORMATS, traits } from "../support/reference.js";
import { below, maybe, pick } from "./draw.js";

const RESIDENT = allocate(2 ** 22);

const named = (types) =>
  record(Object.fromEntries(types.map((type, place) => [`f${place}`, type])), { layout: "packed" });

/** A field, and the widths of the groups that it is made of. */
function drawField(random) {
  const format = pick(random, FORMATS);
  const length = 1 + below(random, pick(random, [3, 3, 40, 3000]));
  return pick(random, [
    ...Array(5).fill([format, [traits(format).size]]),
    [array(format, length), Array(length).fill(traits(format).size)],
    [pick(random, [text, padding])(length), Array(length).fill(1)],
    ["bool", [1]],
    ["u128be", [16]],
    ["i256le", [32]],
  ]);
}

export const STRUCTS = {
  structSwaps(random, o) {
    const fields = Array.from({ length: 1 + below(random, pick(random, [2, 6, 40])) }, () => drawField(random));
    const struct = named(fields.map(([type]) => type));
    const count = below(random, pick(random, [4, 4 + 90_000 / struct.size]));
    const original = randomBytes(count * struct.size, below(random, 1e9));
    const expected = original.slice();
    for (let at = 0; at < expected.length; )
      for (const width of fields.flatMap(([, widths]) => widths)) {
        expected.subarray(at, at + width).reverse();
        at += width;
      }
    const memory = pick(random, [(size) => RESIDENT.subarray(0, size), (size) => new Uint8Array(size)])(
      original.length + 2048,
    ).fill(7);
    const bytes = memory.subarray(3, 3 + original.length);
    bytes.set(original);
    sameBytes(swapBytes(bytes, struct, o), expected);
    sameBytes(swapBytes(bytes, struct, o), original);
    assert.ok(memory.subarray(3 + original.length).every((byte) => byte === 7));
  },

  channels(random, o) {
    const fields = Array.from({ length: 1 + below(random, pick(random, [3, 40])) }, () => {
      const format = pick(
        random,
        FORMATS.filter((name) => !/64/.test(name) || random() < 0.1),
      );
      const options = {
        as: maybe(random, pick(random, ["f32", "f64"])),
        scale: maybe(random, pick(random, [2 ** -23, -0.1, 3])),
        bias: maybe(random, 1.5),
        overflow: maybe(random, "clamp"),
      };
      const length = maybe(random, 1 + below(random, pick(random, [3, 700])));
      const alone = codec(format, { ...options, ...o, guard: false });
      return { alone, size: traits(format).size * (length ?? 1), type: length ? array(alone, length) : alone };
    });
    const frame = named(fields.map(({ type }) => type));
    const count = below(random, pick(random, [4, 4 + 40_000 / frame.size]));
    const bytes = atOffset(randomBytes(count * frame.size, below(random, 1e9)), 1);
    // Without the top bit of the exponent, floats are finite.
    if (random() < 0.8) bytes.set(bytes.map((byte) => byte & 0xbf));
    const strandsOf = (frames) => {
      let offset = 0;
      return fields.map(({ size }) => {
        offset += size;
        const strand = new Uint8Array(count * size);
        for (let row = 0; row < count; row++)
          strand.set(frames.subarray(row * frame.size + offset - size, row * frame.size + offset), row * size);
        return strand;
      });
    };
    const expected = outcome(() => strandsOf(bytes).map((strand, place) => fields[place].alone.decode(strand)));
    const cut = frame.size * below(random, count + 1);
    const column = outcome(() => decodeColumn([bytes.subarray(0, cut), bytes.subarray(cut)], frame, o));
    assert.equal(column.code, expected.code);
    const decoded = decode(bytes, frame, o);
    for (const result of [decoded, column.value.values])
      for (const [place, field] of Object.values(result).entries())
        sameValues(field.offsets ? field.values : field, expected.value[place]);

    const stored = outcome(() => expected.value.map((values, place) => fields[place].alone.encode(values)));
    const joined = outcome(() => encode(decoded, frame, o));
    assert.equal(joined.code, stored.code);
    if (joined.value)
      for (const [place, strand] of strandsOf(joined.value).entries()) sameBytes(strand, stored.value[place]);
  },
};
