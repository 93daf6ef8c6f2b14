import { ALL_TEXT, READING_TEXT } from "./embedded.js";

/** Reverses `spell` in scripts/build.ts. Throws where the runtime forbids compiling or lacks SIMD. */
function compile(text: string): WebAssembly.Module {
  const bytes: number[] = [];
  for (let at = 0; at < text.length; at++) {
    const prefix = text[at] < "#" ? 90 * (text.charCodeAt(at++) - 31) : 0;
    bytes.push(prefix + text.charCodeAt(at) - 35 - 3);
  }
  return new WebAssembly.Module(new Uint8Array(bytes));
}

export const loadReading = (): WebAssembly.Module => compile(READING_TEXT);
export const loadAll = (): WebAssembly.Module => compile(ALL_TEXT);
