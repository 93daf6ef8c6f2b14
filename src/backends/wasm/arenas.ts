import { WORKSPACE_BYTES, type Workspace } from "../workspace.js";

/** Each arena lives as long as its buffer does. */
let arenas: WeakMap<ArrayBufferLike, Workspace> | undefined;

export function addArena(arena: Workspace): void {
  arenas ??= new WeakMap();
  arenas.set(arena.buffer, arena);
}

/** The arena that a view lies in, if any. The offset is tested first because reading `buffer` is slow. */
export function residence(view: ArrayBufferView): Workspace | undefined {
  return arenas !== undefined && view.byteOffset >= WORKSPACE_BYTES ? arenas.get(view.buffer) : undefined;
}
