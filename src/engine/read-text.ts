// Reads text that is nothing but digits. On anything else it gives `false`, and the careful reader takes over.
import { workspaceFor } from "../backends/choose.js";
import { textReadingKernels } from "../backends/js/read-text.js";
import { WINDOW_A, WINDOW_B, WINDOW_BYTES } from "../backends/workspace.js";
import { bufferOf, copyInto } from "../core/arrays.js";
import { isBun, type NodeBuffer, nodeBuffer, runtime } from "../core/runtime.js";
import type { Backend } from "../core/types.js";

export type Digits = "hex" | "base64" | "latin1";

/** The letter that stands for zero in base64. */
const ZERO = 65;

let encoder: TextEncoder | undefined;

/** Fills `target`, whose size is what `text` holds. Base64 may have padding and line breaks that the size leaves out. */
export function readUnbroken(text: string, digits: Digits, target: Uint8Array, backend: Backend): boolean {
  if (backend === "auto") {
    // These read the string where it lies, and Chromium is slow to copy text into a window.
    const native = digits !== "latin1" && (target as TextArray)[digits === "hex" ? "setFromHex" : "setFromBase64"];
    if (native && readNatively(native, text, target)) return true;
    if (nodeBuffer && digits !== "hex") return readByBuffer(text, digits, bufferOf(target));
  }
  if (digits === "latin1") return false;
  const bare = digits === "hex" ? text : text.replaceAll("\n", "").slice(0, Math.ceil((4 * target.length) / 3));
  return readStaged(bare, digits === "hex", target, backend);
}

function readNatively(setFrom: SetFrom, text: string, target: Uint8Array): boolean {
  try {
    return setFrom.call(target, text).written === target.length;
  } catch {
    return false;
  }
}

/** `write` skips a bad digit or stops there, and so writes less. But it takes only the low byte of a character. */
function readByBuffer(text: string, digits: Digits, target: NodeBuffer): boolean {
  if (target.write(text, 0, target.length, digits) !== target.length) return false;
  // V8 knows at once that a string has no wide character. Bun would search it, at a twentieth of the speed of a copy.
  return isBun && digits === "latin1" ? target.toString(digits) === text : !/[^\0-\xff]/.test(text);
}

type SetFrom = (text: string) => { written: number };
type TextArray = Uint8Array & Partial<Record<"setFromHex" | "setFromBase64", SetFrom>>;

function readStaged(text: string, isHex: boolean, target: Uint8Array, backend: Backend): boolean {
  const space = workspaceFor(backend);
  const { windowB } = space;
  const kernel = space.kernels(textReadingKernels)[isHex ? "readHex" : "readBase64"];
  encoder ??= runtime.TextEncoder && new runtime.TextEncoder();
  let first = 0;
  for (let from = 0; from < text.length; from += WINDOW_BYTES) {
    const part = text.slice(from, from + WINDOW_BYTES);
    const { length } = part;
    // A character outside ASCII becomes bytes that are no digits, or does not fit and leaves the window short.
    if (encoder?.encodeInto) {
      if (encoder.encodeInto(part, windowB).written !== length) return false;
    } else for (let at = 0; at < length; at++) windowB[at] = Math.min(part.charCodeAt(at), 255);
    windowB[length] = windowB[length + 1] = ZERO;
    const count = (length * (isHex ? 4 : 6)) >> 3;
    if (kernel(WINDOW_B, WINDOW_A, count) < count) return false;
    copyInto(target, space.windowA.first(count), first);
    first += count;
  }
  return first === target.length;
}
