// The jobs where a runtime's own code beats wasm, so that `auto` hands them over.

import { residence } from "../backends/wasm/arenas.js";
import { WINDOW_BYTES } from "../backends/workspace.js";
import { runtime } from "../core/runtime.js";

export type Swap = (this: Uint8Array) => unknown;

const { bun, deno, v8 } = runtime.process?.versions ?? {};
/** Deno's methods, and those of a polyfill, are loops over bytes. */
const methods = bun || (v8 && !deno) ? runtime.Buffer?.prototype : undefined;

function bufferSwap(width: number): Swap | undefined {
  return width === 8 ? methods?.swap64 : width === 4 ? methods?.swap32 : width === 2 ? methods?.swap16 : undefined;
}

/** Up to here Node's loop in JS is done before two staging copies are. */
const TINY_BYTES = 64;

/** Node's swaps win by saving the staging copies: not where there are none, and swap32 is too slow to gain. */
export function swapInPlace(width: number, bytes: Uint8Array): Swap | undefined {
  const { length } = bytes;
  const wins = bun || length <= TINY_BYTES || (width !== 4 && (length <= WINDOW_BYTES || !residence(bytes)));
  return wins ? bufferSwap(width) : undefined;
}

/** Bun's swaps are so fast that they win even after a copy. */
export function swapAfterCopy(width: number): Swap | undefined {
  return bun ? bufferSwap(width) : undefined;
}

type HexArray = Uint8Array & { setFromHex(text: string): unknown };

/** These read the string where it lies. Bun's is vectorised, and Chromium is slow to copy text into a window. */
export const HAS_NATIVE_HEX = bun || (!v8 && "setFromHex" in Uint8Array.prototype);

export function nativeUnhex(text: string, target: Uint8Array): boolean {
  const { Buffer } = runtime;
  // `write` stops at a bad digit, but takes only the low byte of a character, so the text must be ASCII.
  if (bun && Buffer)
    return (
      Buffer.byteLength(text) === text.length && Buffer.prototype.write.call(target, text, "hex") === target.length
    );
  try {
    return !!(target as HexArray).setFromHex(text);
  } catch {
    return false;
  }
}
