import { workspaceFor } from "../backends/choose.js";
import { textWritingKernels } from "../backends/js/write-text.js";
import { WINDOW_A, WINDOW_B, WINDOW_BYTES } from "../backends/workspace.js";
import { bufferOf, latin1, newBytes } from "../core/arrays.js";
import { nodeBuffer, runtime } from "../core/runtime.js";
import type { Backend } from "../core/types.js";

type TextArray = Uint8Array & Partial<Record<"toHex" | "toBase64", () => string>>;

let decoder: TextDecoder | undefined;

/** Lower-case hex, or padded standard base64. */
export function writeDigits(bytes: Uint8Array, digits: "hex" | "base64", backend: Backend): string {
  const isHex = digits === "hex";
  if (backend === "auto") {
    if (nodeBuffer) return bufferOf(bytes).toString(digits);
    const native = (bytes as TextArray)[isHex ? "toHex" : "toBase64"];
    if (native) return native.call(bytes);
  }
  const space = workspaceFor(backend);
  const kernel = space.kernels(textWritingKernels)[isHex ? "writeHex" : "writeBase64"];
  const sizeOf = (count: number): number => (isHex ? 2 * count : 4 * Math.ceil(count / 3));
  const most = isHex ? WINDOW_BYTES / 2 : (3 * WINDOW_BYTES) / 4;
  const codes = newBytes(sizeOf(bytes.length));
  for (let first = 0; first < bytes.length; first += most) {
    const part = bytes.subarray(first, first + most);
    space.windowB.set(part);
    space.windowB.fill(0, part.length, part.length + 2);
    kernel(WINDOW_B, WINDOW_A, part.length);
    codes.set(space.windowA.first(sizeOf(part.length)), sizeOf(first));
  }
  if (!isHex) codes.fill("=".charCodeAt(0), Math.ceil((4 * bytes.length) / 3));
  return asciiText(codes);
}

export function asciiText(codes: Uint8Array): string {
  decoder ??= runtime.TextDecoder && new runtime.TextDecoder();
  return decoder && !nodeBuffer ? decoder.decode(codes) : latin1(codes);
}
