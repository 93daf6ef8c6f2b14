// Records are staged a block at a time, once for all their fields, and each field is a strand through the block.

import { workspaceFor } from "../backends/choose.js";
import { moveKernels } from "../backends/js/move.js";
import { scatterKernels } from "../backends/js/scatter.js";
import { RECORDS, WIDEST_RECORD, WINDOW_A, WINDOW_BYTES } from "../backends/workspace.js";
import { copyInto, newBytes } from "../core/arrays.js";
import type { Backend, NumberArray } from "../core/types.js";
import type { Mover } from "./mover.js";
import { copyStrided } from "./strided.js";

/** The `size` bytes at `offset` of each record. */
interface Strand {
  readonly offset: number;
  readonly size: number;
}

/** Decodes each strand of the records in `source` to its `values`, from `at`, by a mover that refuses nothing. */
export function deinterleave(
  source: Uint8Array,
  stride: number,
  strands: readonly (Strand & { mover: Mover; values: NumberArray; at: number })[],
  backend: Backend,
): void {
  const count = source.length / stride;
  if (count === 0 || strands.length === 0) return;
  if (stride > WIDEST_RECORD) {
    for (const { offset, size, mover, values, at } of strands) {
      const bytes = newBytes(count * size);
      copyStrided(source.subarray(offset), stride, bytes, size, size, count);
      mover.move(bytes, values, at, bytes.length / mover.plan.stride);
    }
    return;
  }
  const space = workspaceFor(backend);
  const block = Math.floor(
    strands.reduce(
      (most, { size, mover: { plan } }) => Math.min(most, (plan.chunk * plan.stride) / size),
      WINDOW_BYTES / stride,
    ),
  );
  for (let first = 0; first < count; first += block) {
    const records = Math.min(block, count - first);
    space.bytes.set(source.subarray(first * stride, (first + records) * stride), RECORDS);
    for (const { offset, size, mover, values, at } of strands) {
      const { plan } = mover;
      const each = size / plan.stride;
      space.kernels(moveKernels).gather(RECORDS + offset, plan.isCopy ? WINDOW_A : plan.entry, records, size, stride);
      if (!plan.isCopy) plan.run(space, plan.entry, WINDOW_A, (records * each) | 0);
      copyInto(values, new plan.Target(space.buffer, WINDOW_A, records * each), at + first * each);
    }
  }
}

/** Lays each strand's `bytes` into the records of `target`, which is all zeros. */
export function interleave(
  target: Uint8Array,
  stride: number,
  strands: readonly (Strand & { bytes: Uint8Array })[],
  backend: Backend,
): void {
  const count = target.length / stride;
  if (count === 0 || strands.length === 0) return;
  if (stride > WIDEST_RECORD) {
    for (const { offset, size, bytes } of strands)
      copyStrided(bytes, size, target.subarray(offset), stride, size, count);
    return;
  }
  const space = workspaceFor(backend);
  const block = Math.min(Math.floor(WINDOW_BYTES / stride), count);
  const staged = space.bytes.subarray(RECORDS, RECORDS + block * stride).fill(0);
  for (let first = 0; first < count; first += block) {
    const records = Math.min(block, count - first);
    for (const { offset, size, bytes } of strands) {
      space.bytes.set(bytes.subarray(first * size, (first + records) * size), WINDOW_A);
      space.kernels(scatterKernels).scatter(WINDOW_A, RECORDS + offset, records, size, stride);
    }
    target.set(staged.subarray(0, records * stride), first * stride);
  }
}
