import { BASE64_DIGITS, digitTable, readDigits } from "../../core/digits.js";
import { KERNELS_BASE64 } from "./embedded.js";

let precompiled: WebAssembly.Module | undefined;

/** For a runtime that may not compile bytes. It must be called before the first use of the kernels. */
export function provideModule(module: WebAssembly.Module): void {
  precompiled = module;
}

/** Throws where the runtime forbids compiling or lacks SIMD. It does without `atob`, which an AudioWorklet lacks. */
export function loadModule(): WebAssembly.Module {
  if (precompiled !== undefined) return precompiled;
  const { bytes, size } = readDigits(KERNELS_BASE64, 0, digitTable(BASE64_DIGITS), 6);
  return new WebAssembly.Module(bytes.subarray(0, size));
}
