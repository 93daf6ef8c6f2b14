// The jobs where a runtime's own code beats wasm, so that `auto` hands them over.

import { residence } from "../backends/wasm/arenas.js";
import { WINDOW_BYTES } from "../backends/workspace.js";
import { isBun, nodeBuffer } from "../core/runtime.js";

export type Swap = (this: Uint8Array) => unknown;

const methods = nodeBuffer?.prototype;

export function bufferSwap(width: number): Swap | undefined {
  return width === 8 ? methods?.swap64 : width === 4 ? methods?.swap32 : width === 2 ? methods?.swap16 : undefined;
}

/** Node's swaps win by saving the staging copies: not where there are none, and swap32 is too slow to gain. */
export function swapInPlace(width: number, bytes: Uint8Array): Swap | undefined {
  const wins = isBun || (width !== 4 && (bytes.length <= WINDOW_BYTES || !residence(bytes)));
  return wins ? bufferSwap(width) : undefined;
}

/** A column's rows must be copied together anyway, so a swap in the result saves them the way through a batch. */
export function swapOfColumn(width: number): Swap | undefined {
  return isBun || width !== 4 ? bufferSwap(width) : undefined;
}

/** Bun's swaps are so fast that they win even after a copy. */
export function swapAfterCopy(width: number): Swap | undefined {
  return isBun ? bufferSwap(width) : undefined;
}
