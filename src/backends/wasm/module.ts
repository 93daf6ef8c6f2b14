import { KERNELS_HEX } from "./embedded.js";

/** Compiles the embedded kernels. Throws where the runtime forbids that or lacks SIMD. */
export function loadModule(): WebAssembly.Module {
  const bytes = new Uint8Array(KERNELS_HEX.length / 2);
  const digit = (at: number): number => (KERNELS_HEX.charCodeAt(at) - 48) % 39; // "0" is 48, and "a" is 97
  for (let at = 0; at < bytes.length; at++) bytes[at] = 16 * digit(2 * at) + digit(2 * at + 1);
  return new WebAssembly.Module(bytes);
}
