// The contest of `swapBytes`. All contestants swap the same copy of the caller's bytes, back and forth.
import { workspaceFor } from "../backends/choose.js";
import { reverseEach } from "../backends/js/permute.js";
import { swapBytes } from "../calls/swap.js";
import { dataViewOf, elementOfArray, totalSize } from "../core/arrays.js";
import { binaryBytes } from "../core/binary.js";
import type { Element } from "../core/elements.js";
import { bufferSwap, swapInPlace } from "../engine/built-ins.js";
import { type Run, runsOf } from "../engine/struct-swap.js";
import { type Call, type Contest, copiesOf, sameValues } from "./contest.js";

const LOOPS: Record<number, (bytes: Uint8Array) => void> = {
  2(bytes) {
    const view = dataViewOf(bytes);
    for (let at = 0, end = bytes.length; at < end; at += 2) view.setUint16(at, view.getUint16(at), true);
  },
  3(bytes) {
    for (let at = 0, end = bytes.length; at < end; at += 3) {
      const first = bytes[at];
      bytes[at] = bytes[at + 2];
      bytes[at + 2] = first;
    }
  },
  4(bytes) {
    const view = dataViewOf(bytes);
    for (let at = 0, end = bytes.length; at < end; at += 4) view.setInt32(at, view.getInt32(at), true);
  },
  8(bytes) {
    const view = dataViewOf(bytes);
    for (let at = 0, end = bytes.length; at < end; at += 8) {
      const first = view.getInt32(at);
      view.setInt32(at, view.getInt32(at + 4), true);
      view.setInt32(at + 4, first, true);
    }
  },
  16(bytes) {
    const view = dataViewOf(bytes);
    for (let at = 0, end = bytes.length; at < end; at += 16) {
      const first = view.getInt32(at);
      const second = view.getInt32(at + 4);
      view.setInt32(at, view.getInt32(at + 12), true);
      view.setInt32(at + 4, view.getInt32(at + 8), true);
      view.setInt32(at + 8, second, true);
      view.setInt32(at + 12, first, true);
    }
  },
};

/** Few enough bytes to stay in cache. */
const STRUCT_BLOCK = 16 * 1024;

/** No loop can be unrolled for a struct without `eval`. A field at a time, block by block, comes closest. */
function structLoop(runs: readonly Run[], size: number): (bytes: Uint8Array) => void {
  const block = size * Math.ceil(STRUCT_BLOCK / size);
  return (bytes) => {
    const view = dataViewOf(bytes);
    for (let start = 0; start < bytes.length; start += block) {
      const end = Math.min(start + block, bytes.length);
      let at = start;
      for (const [width, count] of runs) {
        for (let index = 0; width > 1 && index < count; index++)
          reverseEach(view, at + index * width, end, size, width);
        at += width * count;
      }
    }
  };
}

export function swapping(given: unknown, width: unknown, options: object): Contest {
  const items: unknown[] = copiesOf(Array.isArray(given) ? given : [given]);
  const data = Array.isArray(given) ? items : items[0];
  const swap = (settings: object): unknown => (swapBytes as Call)(data, width, settings);
  swap({ ...options, backend: "js" });
  const parts = items.map((item) => binaryBytes(item) as Uint8Array);
  const expected = parts.map((part) => new Uint8Array(part));
  const { element } = Object(width) as { element?: Element };
  const fixed = element?.size ?? (width as number | undefined);
  const sizes = items.map((item) => fixed ?? elementOfArray(item)?.size ?? 1);
  const widths = fixed ? [fixed] : [...new Set(sizes)];
  const size = widths.length === 1 ? widths[0] | 0 : 0;
  const loop = element?.record ? structLoop(runsOf(element.record.members, size), size) : LOOPS[size];
  const builtIn = element ? undefined : bufferSwap(size);
  const isBuiltIn = builtIn && parts.length > 0 && swapInPlace(size, parts[0]) !== undefined;
  return {
    format: element?.name ?? widths.join(),
    rows: items.length,
    values: parts.reduce((sum, { length }, row) => sum + length / sizes[row], 0),
    bytes: totalSize(parts),
    autoPicks: isBuiltIn ? "built-in" : workspaceFor("auto").isWasm ? "wasm" : "js",
    on(backend) {
      const settings = { ...options, backend };
      return () => swap(settings);
    },
    rivals: {
      loop:
        loop &&
        (() => {
          for (let row = 0; row < parts.length; row++) loop(parts[row]);
        }),
      builtIn:
        builtIn &&
        (() => {
          for (let row = 0; row < parts.length; row++) builtIn.call(parts[row]);
        }),
    },
    agrees(work) {
      for (const [row, part] of parts.entries()) part.set(expected[row]);
      swap({ backend: "js" });
      work();
      return sameValues(parts, expected);
    },
  };
}
