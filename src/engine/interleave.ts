// Records are staged a block at a time, once for all their fields, and each field is a strand through the block.

import { workspaceFor } from "../backends/choose.js";
import { moveKernels } from "../backends/js/move.js";
import { scatterKernels } from "../backends/js/scatter.js";
import { RECORDS, WIDEST_RECORD, WINDOW_A, WINDOW_BYTES } from "../backends/workspace.js";
import { copyInto, newBytes } from "../core/arrays.js";
import type { Backend, NumberArray } from "../core/types.js";
import type { Mover } from "./mover.js";
import { copyStrided } from "./strided.js";

/** The `size` bytes at `offset` of each record, which are `each` of the `values`. The mover goes between the two. */
export interface Strand {
  readonly offset: number;
  readonly size: number;
  readonly each: number;
  readonly mover: Mover;
  readonly values: NumberArray;
}

/** The records that fit the windows, for every strand and at every step. */
function blockOf(strands: readonly Strand[], stride: number): number {
  let block = WINDOW_BYTES / stride;
  for (const { each, mover } of strands) block = Math.min(block, mover.plan.chunk / each);
  return Math.floor(block);
}

/**
 * Decodes each strand of the records in `source` to its `values`, from `at`. Returns the number of records, or the place
 * of the first that has a value which is refused.
 */
export function deinterleave(
  source: Uint8Array,
  stride: number,
  strands: readonly (Strand & { at: number })[],
  backend: Backend,
): number {
  let count = source.length / stride;
  if (count === 0 || strands.length === 0) return count;
  if (stride > WIDEST_RECORD) {
    for (const { offset, size, each, mover, values, at } of strands) {
      const bytes = newBytes(count * size);
      copyStrided(source.subarray(offset), stride, bytes, size, size, count);
      count = Math.floor(mover.move(bytes, values, at, count * each) / each);
    }
    return count;
  }
  const space = workspaceFor(backend);
  const block = blockOf(strands, stride);
  for (let first = 0; first < count; first += block) {
    const records = Math.min(block, count - first);
    space.bytes.set(source.subarray(first * stride, (first + records) * stride), RECORDS);
    for (const { offset, size, each, mover, values, at } of strands) {
      const { plan } = mover;
      const length = (records * each) | 0;
      space.kernels(moveKernels).gather(RECORDS + offset, plan.isCopy ? WINDOW_A : plan.entry, records, size, stride);
      const done = plan.isCopy ? length : plan.run(space, plan.entry, WINDOW_A, length);
      if (done < length) count = Math.min(count, first + Math.floor(done / each));
      copyInto(values, space.viewOf(plan.Target, WINDOW_A).first(length), at + first * each);
    }
  }
  return count;
}

/** Encodes each strand into the records of `target`, with zeros between. Returns `false` if a value is refused. */
export function interleave(target: Uint8Array, stride: number, strands: readonly Strand[], backend: Backend): boolean {
  const count = target.length / stride;
  if (stride > WIDEST_RECORD || strands.length === 0) {
    target.fill(0);
    return strands.every(({ offset, size, each, mover, values }) => {
      const bytes = newBytes(count * size);
      if (mover.move(values, bytes, 0, count * each) < count * each) return false;
      copyStrided(bytes, size, target.subarray(offset), stride, size, count);
      return true;
    });
  }
  const space = workspaceFor(backend);
  const block = Math.min(blockOf(strands, stride), count);
  if (strands.reduce((sum, { size }) => sum + size, 0) < stride) space.bytes.fill(0, RECORDS, RECORDS + block * stride);
  for (let first = 0; first < count; first += block) {
    const records = Math.min(block, count - first);
    for (const { offset, size, each, mover, values } of strands) {
      const { plan } = mover;
      const length = (records * each) | 0;
      const part = records === count ? values : values.subarray(first * each, first * each + length);
      copyInto(space.viewOf(plan.Source, plan.isCopy ? WINDOW_A : plan.entry).whole, part, 0);
      if (!plan.isCopy && plan.run(space, plan.entry, WINDOW_A, length) < length) return false;
      space.kernels(scatterKernels).scatter(WINDOW_A, RECORDS + offset, records, size, stride);
    }
    copyInto(target, space.records.first(records * stride), first * stride);
  }
  return true;
}
