// Nested wrappers around a number format, each with an independent way to make its cells.
import { deflateSync, gzipSync } from "node:zlib";
import { counted, sliced, transformed, wordSwapped, zlib } from "../../src/entries/formats.js";
import { FORMATS, referenceEncode, traits } from "../support/reference.js";
import { below, maybe, pick } from "./draw.js";

const reversed = (bytes) => Uint8Array.from(bytes).reverse();

const LAYERS = [
  (random, inner) => {
    const [head, tail] = [below(random, 50), below(random, 3)];
    const wrap = (bytes) => Buffer.concat([Buffer.alloc(head, 7), bytes, Buffer.alloc(tail, 9)]);
    return [sliced(inner, head, tail ? -tail : undefined), wrap];
  },
  (random, inner) => {
    const options = { optional: maybe(random, true), limit: 2 ** 20 };
    const compress = pick(random, [deflateSync, gzipSync]);
    return [zlib(inner, options), (bytes) => compress(bytes)];
  },
  (_, inner) => [transformed(inner, { read: reversed }), reversed],
];

export function someWrapping(random) {
  const plain = pick(random, FORMATS);
  const { size } = traits(plain);
  const steps = [];
  let format = plain;
  if (size >= 4 && random() < 0.3) {
    format = wordSwapped(plain);
    steps.push((bytes) => bytes.map((_, at) => bytes[at ^ (size - 2)]));
  }
  if (random() < 0.3) {
    const count = pick(random, ["u16le", "i24be", "u32be", "i64le"]);
    format = counted(format, count);
    steps.push((bytes) => Buffer.concat([referenceEncode([bytes.length / size], count).bytes, bytes]));
  }
  for (let layers = below(random, 3) + (steps.length > 0 ? 0 : 1); layers > 0; layers--) {
    const [outer, wrap] = pick(random, LAYERS)(random, format);
    format = outer;
    steps.push(wrap);
  }
  return { format, plain, cellOf: (bytes) => steps.reduce((cell, step) => step(cell), bytes) };
}
