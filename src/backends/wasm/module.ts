import { KERNELS_BASE64 } from "./embedded.js";

const DIGITS = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";

/** An AudioWorklet has no `atob`, and the library's own reader of base64 runs on these kernels. */
function fromBase64(text: string): ArrayBuffer {
  const digits = text.replace(/=+$/, "");
  const values = new Uint8Array(128);
  for (let value = 0; value < DIGITS.length; value++) values[DIGITS.charCodeAt(value)] = value;
  const bytes = new Uint8Array((6 * digits.length) >> 3);
  for (let at = 0, next = 0; at < bytes.length; at += 3, next += 4) {
    const group =
      (values[digits.charCodeAt(next)] << 18) |
      (values[digits.charCodeAt(next + 1)] << 12) |
      (values[digits.charCodeAt(next + 2)] << 6) |
      values[digits.charCodeAt(next + 3)];
    bytes[at] = group >> 16;
    bytes[at + 1] = group >> 8;
    bytes[at + 2] = group;
  }
  return bytes.buffer;
}

/** Throws where the runtime forbids compiling or lacks SIMD. */
export function loadModule(): WebAssembly.Module {
  return new WebAssembly.Module(fromBase64(KERNELS_BASE64));
}
