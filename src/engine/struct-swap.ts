// A struct's swap is a fixed permutation of its bytes, which `permute` takes as a table.
import { workspaceFor } from "../backends/choose.js";
import { permuteKernels } from "../backends/js/permute.js";
import { RECORDS, type Step, WIDEST_RECORD } from "../backends/workspace.js";
import { dataViewOf, viewOf } from "../core/arrays.js";
import type { Placed, Swapper } from "../core/elements.js";
import type { Backend } from "../core/types.js";
import type { Mover } from "./mover.js";
import { swapMover } from "./swap.js";

/** `count` numbers of `width` bytes, side by side. Bytes that stay as they are have a width of 1. */
export type Run = readonly [width: number, count: number];

/** Short structs are taken several at a time, so that their parts fill the vectors. */
const SHORTEST_UNIT = 64;

export function runsOf(members: readonly Placed[], size: number): Run[] {
  const runs: Run[] = [];
  let end = 0;
  for (const { kind, offset, size, element } of members) {
    const width = element?.size ?? (kind === "wide" ? size : 1);
    runs.push([1, offset - end], [width, size / width]);
    end = offset + size;
  }
  return [...runs, [1, size - end] as const].filter(([, count]) => count > 0);
}

export function structSwapper(members: readonly Placed[], size: number, given: Backend): Swapper {
  // On `auto`, a mover may hand a swap of 2, 4 or 8 bytes to the runtime, which would take the struct for one number.
  const backend = workspaceFor(given).isWasm ? "wasm" : "js";
  const movers = new Map<string, Mover>();
  const pieces = piecesOf(runsOf(members, size)).map((runs) => {
    if (!movers.has(`${runs}`)) movers.set(`${runs}`, moverOf(runs, backend));
    return movers.get(`${runs}`) as Mover;
  });

  function swapPieces(bytes: Uint8Array): void {
    for (let at = 0, place = 0; at < bytes.length; place = (place + 1) % pieces.length) {
      const piece = viewOf(bytes, at, at + pieces[place].plan.stride);
      pieces[place].move(piece, piece, 0, 1);
      at += piece.length;
    }
  }
  return {
    size,
    swap: pieces.length > 1 ? swapPieces : (bytes) => void pieces[0].move(bytes, bytes, 0, bytes.length / size),
  };
}

/** Cuts a long struct between its numbers, so that the table of each piece fits the workspace. */
function piecesOf(runs: readonly Run[]): Run[][] {
  const pieces: Run[][] = [];
  let room = 0;
  for (const [width, count] of runs) {
    for (let left = count; left > 0; ) {
      if (room < width) {
        pieces.push([]);
        room = WIDEST_RECORD;
      }
      const taken = Math.min(left, Math.floor(room / width));
      pieces[pieces.length - 1].push([width, taken]);
      room -= taken * width;
      left -= taken;
    }
  }
  return pieces;
}

function moverOf(runs: readonly Run[], backend: Backend): Mover {
  const widths = runs.flatMap(([width, count]) => Array<number>(count).fill(width));
  const size = widths.reduce((sum, width) => sum + width, 0);
  // As a power of two, it divides a block.
  const together = 2 ** Math.max(0, Math.ceil(Math.log2(SHORTEST_UNIT / size)));
  const table = tableOf(Array<number[]>(together).fill(widths).flat());
  const [unit, parts] = [(together * size) | 0, table.length / 32 - 1];
  const step: Step = (space, source, target, count) => {
    space.bytes.set(table, RECORDS);
    space.kernels(permuteKernels).permute(source, target, Math.ceil(count / together) | 0, unit, RECORDS, parts);
    return count;
  };
  return swapMover(size, step, backend);
}

/** kernels.ts has its layout. */
function tableOf(widths: readonly number[]): Uint8Array {
  const parts: { from: number; to: number; mask: number[] }[] = [];
  const reversed = (start: number, width: number) => Array.from({ length: width }, (_, at) => start + width - 1 - at);
  let at = 0;
  for (const width of widths) {
    const last = parts.at(-1);
    if (width === 32)
      parts.push({ from: at + 16, to: at, mask: reversed(0, 16) }, { from: at, to: at + 16, mask: reversed(0, 16) });
    else if (last && last.mask.length + width <= 16) last.mask.push(...reversed(last.mask.length, width));
    else parts.push({ from: at, to: at, mask: reversed(0, width) });
    at += width;
  }
  parts.push({ from: at + parts[0].from, to: at, mask: [] });
  const table = new Uint8Array(32 * parts.length);
  const view = dataViewOf(table);
  for (const [place, { from, to, mask }] of parts.entries()) {
    for (let byte = 0; byte < 16; byte++) table[32 * place + byte] = mask[byte] ?? byte;
    view.setInt32(32 * place + 16, from, true);
    view.setInt32(32 * place + 20, to, true);
  }
  return table;
}
