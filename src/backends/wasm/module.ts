import { digitTable, HEX_DIGITS, readDigits } from "../../core/digits.js";
import { KERNELS_HEX } from "./embedded.js";

let precompiled: WebAssembly.Module | undefined;

/** For a runtime that may not compile bytes. It must be called before the first use of the kernels. */
export function provideModule(module: WebAssembly.Module): void {
  precompiled = module;
}

/** Throws where the runtime forbids compiling or lacks SIMD. */
export function loadModule(): WebAssembly.Module {
  if (precompiled !== undefined) return precompiled;
  const { bytes, size } = readDigits(KERNELS_HEX, 0, digitTable(HEX_DIGITS), 4);
  return new WebAssembly.Module(bytes.subarray(0, size));
}
