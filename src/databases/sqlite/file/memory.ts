// The memory that a read works in. It is a workspace of its own, since a reader, `onBadRow` and `transformed` may call
// this library while pages lie in it.
//
//   0           WINDOWS       PACKED         ROWIDS    TYPES          OFFSETS
//   | workspace | two windows | packed cells | rowids  | serial types | offsets
import { workspaceFor } from "../../../backends/choose.js";
import { addArena } from "../../../backends/wasm/arenas.js";
import { instantiate } from "../../../backends/wasm/instance.js";
import { SLACK, WORKSPACE_BYTES, Workspace } from "../../../backends/workspace.js";
import type { Backend } from "../../../core/types.js";

/** Two of these, and the cells packed from them, fit a core's own cache. */
export const PAGE_WINDOW = 128 * 1024;
/** The most rows that are packed together. */
export const RUN_ROWS = 4096;

export const WINDOWS = WORKSPACE_BYTES;
export const PACKED = WINDOWS + 2 * PAGE_WINDOW + SLACK;
export const PACKED_BYTES = 2 * PAGE_WINDOW;
/** The rowid before the first lies just below. */
export const ROWIDS = PACKED + PACKED_BYTES + SLACK;
export const TYPES = ROWIDS + 8 * RUN_ROWS;
export const OFFSETS = TYPES + 4 * RUN_ROWS;
const MEMORY_BYTES = OFFSETS + 4 * (RUN_ROWS + 1);

/** Making a wasm memory takes longer than reading a small table, so one of each kind is kept. */
const spares: { wasm?: Workspace | undefined; js?: Workspace | undefined } = {};

export function withMemory<Result>(backend: Backend, use: (space: Workspace) => Result): Result {
  const kind = workspaceFor(backend).isWasm ? "wasm" : "js";
  const space = spares[kind] ?? (kind === "wasm" ? newArena() : new Workspace(new ArrayBuffer(MEMORY_BYTES)));
  spares[kind] = undefined;
  try {
    return use(space);
  } finally {
    spares[kind] = space;
  }
}

/** As an arena, it lets the kernels that convert values read the packed cells where they lie. */
function newArena(): Workspace {
  const arena = instantiate(MEMORY_BYTES);
  addArena(arena);
  return arena;
}
