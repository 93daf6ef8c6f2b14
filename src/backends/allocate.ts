// An arena is an instance whose memory holds one allocation, after its workspace. The garbage collector frees it
// with the last view of its buffer, so nothing can be freed while it is still in use.
import { newBytes } from "../core/arrays.js";
import { wholeNumber } from "../core/errors.js";
import { checkLimit, MAX_ALLOCATION } from "../core/limits.js";
import type { Bytes } from "../core/types.js";
import { addArena } from "./wasm/arenas.js";
import { instantiate, wasmWorkspace } from "./wasm/instance.js";
import { SLACK, WINDOW_BYTES, WORKSPACE_BYTES, type Workspace } from "./workspace.js";

/** A process has few wasm memories to give, about 120 in Chromium, and other code needs some too. */
const MOST_ARENAS = 32;

let liveArenas = 0;
let collected: FinalizationRegistry<undefined> | undefined;

/**
 * A zeroed, 16-byte-aligned array in a wasm memory of its own, where calls need no staging copy. It never detaches, and
 * the garbage collector frees it. It starts at its `byteOffset`, after the room that those calls work in. It is an
 * ordinary array if it has 16 KiB or less, if 32 others are live, or if no wasm memory can be had.
 *
 * @throws {BlobError} `TOO_LARGE` past 2 GiB, or when no memory is left.
 * @throws {TypeError | RangeError} If `byteLength` is not a whole number of at least 0.
 * @example
 * const { buffer, byteOffset } = allocate(2 ** 20);
 * const into = new Float32Array(buffer, byteOffset, 2 ** 18);
 * decode(Uint8Array.of(1, 2), "u8", { into }); // → Float32Array [1, 2]
 */
export function allocate(byteLength: number): Bytes {
  checkLimit("The allocation's size in bytes", wholeNumber("byteLength", byteLength), MAX_ALLOCATION);
  const wantsArena = byteLength > WINDOW_BYTES && liveArenas < MOST_ARENAS && wasmWorkspace() !== undefined;
  const arena = wantsArena ? openArena(byteLength) : undefined;
  return arena ? new Uint8Array(arena.buffer, WORKSPACE_BYTES, byteLength) : newBytes(byteLength);
}

/** Gives `undefined` where the process has no wasm memory left. */
function openArena(byteLength: number): Workspace | undefined {
  let arena: Workspace;
  try {
    arena = instantiate(WORKSPACE_BYTES + byteLength + SLACK);
  } catch {
    return undefined;
  }
  addArena(arena);
  liveArenas++;
  // Cloudflare Workers with an old compatibility date have no registry. There, an arena counts for good.
  if (typeof FinalizationRegistry !== "undefined") collected ??= new FinalizationRegistry(() => liveArenas--);
  collected?.register(arena.buffer, undefined);
  return arena;
}
