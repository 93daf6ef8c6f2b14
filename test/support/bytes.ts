import assert from "node:assert/strict";
import { seeded } from "../../scripts/random.js";
import { BlobError } from "../../src/index.js";

export { seeded };

export const fromHex = (text) => Uint8Array.from(Buffer.from(text.replace(/\s/g, ""), "hex"));
export const bufferOf = (view) => Buffer.from(view.buffer, view.byteOffset, view.byteLength);
export const hex = (view) => bufferOf(view).toString("hex");

export function randomBytes(length, seed = 1) {
  const random = seeded(seed);
  const bytes = new Uint8Array(length);
  for (let at = 0; at < length; at++) bytes[at] = random() * 256;
  return bytes;
}

/** The same bytes at `offset` of a larger buffer, with others on both sides. */
export function atOffset(bytes, offset) {
  const view = new Uint8Array(offset + bytes.length + 7).fill(0x5a).subarray(offset, offset + bytes.length);
  view.set(bytes);
  return view;
}

export function sameBytes(actual, expected, context = "") {
  const [a, b] = [bufferOf(actual), bufferOf(expected)];
  if (a.equals(b)) return;
  const at = a.findIndex((byte, index) => byte !== b[index]);
  assert.fail(`${context}: ${a.length} bytes against ${b.length} expected, first difference at ${at}`);
}

/** Equal in type and in every value; -0 differs from 0, and all NaNs are alike. */
export function sameValues(actual, expected, context = "") {
  assert.equal(actual.constructor, expected.constructor, context);
  assert.equal(actual.length, expected.length, context);
  for (let at = 0; at < actual.length; at++) {
    if (!Object.is(actual[at], expected[at])) assert.fail(`${context}: [${at}] is ${actual[at]}, not ${expected[at]}`);
  }
}

export const blobError = (code, more = {}) => ({ name: "BlobError", code, ...more });

export function fails(call, code, more = {}) {
  assert.throws(call, blobError(code, more));
}

/** A call's value, or the code and place of its BlobError. Any other error passes through. */
export function outcome(call) {
  try {
    return { value: call() };
  } catch (error) {
    if (!(error instanceof BlobError)) throw error;
    return { code: error.code, index: error.index, row: error.row };
  }
}

export function thrown(call) {
  try {
    call();
  } catch (error) {
    return error;
  }
}
