import { BASE64_DIGITS, digitTable, readDigits } from "../../core/digits.js";
import { KERNELS_BASE64 } from "./embedded.js";

/** Throws where the runtime forbids compiling or lacks SIMD. It does without `atob`, which an AudioWorklet lacks. */
export function loadModule(): WebAssembly.Module {
  const { bytes, size } = readDigits(KERNELS_BASE64, 0, digitTable(BASE64_DIGITS), 6);
  return new WebAssembly.Module(bytes.subarray(0, size));
}
