import assert from "node:assert/strict";
import { type BlobInput, decodeColumn, type Format, type NumberArray, wasmStatus } from "blobcodec";

export function preview(values: ArrayLike<number | bigint> | null, count = 4): string {
  if (values === null) return "NULL";
  const first = Array.from({ length: Math.min(values.length, count) }, (_, index) => values[index]);
  const shown = first.map((value) => (Number.isInteger(Number(value)) ? value : Number(Number(value).toPrecision(9))));
  return `[${shown.join(", ")}${values.length > count ? ", …" : ""}]`;
}

/** Decodes the blobs on each backend, checks the values, and prints the best of several timings. */
export function compareBackends(blobs: (BlobInput | null)[], format: Format, expected: NumberArray): void {
  const { available, reason } = wasmStatus();
  if (!available) console.log(`  wasm  not available: ${reason}`);
  for (const backend of available ? (["wasm", "js"] as const) : (["js"] as const)) {
    const into = decodeColumn(blobs, format, { backend }).values;
    assert.deepEqual(into, expected);
    let best = Infinity;
    for (const end = performance.now() + 200; performance.now() < end; ) {
      const start = performance.now();
      decodeColumn(blobs, format, { backend, into });
      best = Math.min(best, performance.now() - start);
    }
    const speed = (into.byteLength / best / 1e6).toFixed(1);
    console.log(`  ${backend.padEnd(4)} ${best.toFixed(2).padStart(6)} ms  ${speed.padStart(5)} GB/s`);
  }
}
