// An arena is an instance whose memory is handed out front to back and never reused. The garbage collector
// frees it with the last view of its buffer, so nothing can be freed while it is still in use.
import { newBytes } from "../core/arrays.js";
import { BlobError, wholeNumber } from "../core/errors.js";
import { checkLimit, MAX_ALLOCATION } from "../core/limits.js";
import type { Bytes } from "../core/types.js";
import { addArena } from "./wasm/arenas.js";
import { instantiate, wasmWorkspace } from "./wasm/instance.js";
import { SLACK, WORKSPACE_BYTES, type Workspace } from "./workspace.js";

const SMALLEST_ARENA = 16 * 1024 * 1024;
/** A cache line, which is also a multiple of the 16 bytes that are promised. */
const ALIGNMENT = 64;

let open: { deref(): Workspace | undefined } | undefined;
let nextFree = 0;

/**
 * A zeroed, 16-byte-aligned array in wasm linear memory, where calls need no staging copy. It never detaches, and the
 * garbage collector frees it. Its buffer holds other allocations too, so pass `byteOffset` along with `buffer`. Without
 * wasm it is an ordinary array.
 *
 * @throws {BlobError} `TOO_LARGE` past 2 GiB, or when no memory is left.
 * @throws {TypeError | RangeError} If `byteLength` is not a whole number of at least 0.
 * @example
 * const { buffer, byteOffset } = allocate(8);
 * const into = new Float32Array(buffer, byteOffset, 2);
 * decode(Uint8Array.of(1, 2), "u8", { into }); // → Float32Array [1, 2]
 */
export function allocate(byteLength: number): Bytes {
  checkLimit("The allocation's size in bytes", wholeNumber("byteLength", byteLength), MAX_ALLOCATION);
  if (!wasmWorkspace()) return newBytes(byteLength);
  let arena = open?.deref();
  if (!arena || nextFree + byteLength + SLACK > arena.bytes.length) arena = openArena(byteLength);
  const bytes = new Uint8Array(arena.buffer, nextFree, byteLength);
  nextFree += Math.ceil(byteLength / ALIGNMENT) * ALIGNMENT;
  return bytes;
}

function openArena(byteLength: number): Workspace {
  // Room for three such arrays lets an input and its output share an arena. Untouched pages cost nothing.
  const capacity = Math.min(Math.max(3 * byteLength, SMALLEST_ARENA), MAX_ALLOCATION);
  let arena: Workspace;
  try {
    arena = instantiate(WORKSPACE_BYTES + capacity + SLACK);
  } catch {
    throw new BlobError(
      "TOO_LARGE",
      `No linear memory is left for ${byteLength} bytes. Let go of earlier allocations.`,
    );
  }
  addArena(arena);
  nextFree = WORKSPACE_BYTES;
  open = { deref: () => arena };
  // A new WeakRef pins its target until the running code ends, so a loop that made one per arena would free none.
  if (typeof WeakRef !== "undefined") Promise.resolve().then(holdWeakly);
  return arena;
}

function holdWeakly(): void {
  const arena = open?.deref();
  open = arena && new WeakRef(arena);
}
