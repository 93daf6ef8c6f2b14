import assert from "node:assert/strict";
import { decode } from "../../src/index.js";
import { outcome, sameValues, seeded } from "./bytes.js";

const TELLING_BYTES = [0, 1, 0x20, 0x7f, 0x80, 0xfe, 0xff];

/** A copy with a few bytes changed, dropped or inserted. */
export function mutate(bytes, random) {
  const copy = [...bytes];
  const below = (limit) => Math.floor(random() * limit);
  for (let edits = 1 + below(3); edits > 0; edits--) {
    const byte = [below(256), TELLING_BYTES[below(7)], copy[below(copy.length)] ?? 0][below(3)];
    const [at, kind] = [below(copy.length), below(8)];
    copy.splice(at, kind === 0 ? 0 : 1, ...(kind === 1 ? [] : [byte]));
  }
  return Uint8Array.from(copy);
}

/** Every truncation, and the blob with one byte more. */
export function wrongLengths(bytes) {
  return [...Array.from(bytes, (_, length) => bytes.slice(0, length)), Uint8Array.of(...bytes, 0)];
}

export function mutations(bytes, count = 500) {
  const random = seeded(bytes.length);
  return Array.from({ length: count }, () => mutate(bytes, random));
}

/** Damage gives a value or a BlobError, as on the JS backend. If the header holds a count, no wrong length passes. */
export function survivesDamage(bytes, format, options, { counted = true } = {}) {
  decode(bytes, format, options);
  for (const blob of counted ? wrongLengths(bytes) : []) {
    assert.match(outcome(() => decode(blob, format, options)).code ?? "a value", /^BAD_/, `${blob.length} bytes`);
  }
  for (const blob of [...wrongLengths(bytes), ...mutations(bytes)]) {
    for (const more of [{}, { as: "f32", nulls: "nan" }]) {
      const actual = outcome(() => decode(blob, format, { ...options, ...more }));
      if (options.backend === "js") continue;
      const expected = outcome(() => decode(blob, format, { ...options, ...more, backend: "js" }));
      if (expected.value) sameValues(actual.value, expected.value);
      else assert.deepEqual(actual, expected);
    }
  }
}
