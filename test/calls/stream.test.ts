import assert from "node:assert/strict";
import { Readable } from "node:stream";
import { pipeline } from "node:stream/promises";
import { setTimeout as sleep } from "node:timers/promises";
import { expect } from "vitest";
import { npy } from "../../src/entries/formats.js";
import { createDecodeStream } from "../../src/index.js";
import { eachBackend } from "../support/backends.js";
import { blobError, fromHex, randomBytes, sameValues, seeded } from "../support/bytes.js";
import { FORMATS, referenceDecode, traits } from "../support/reference.js";

function cut(bytes, longest, seed) {
  const random = seeded(seed);
  const chunks = [];
  for (let at = 0; at < bytes.length; at += chunks.at(-1).length)
    chunks.push(bytes.subarray(at, at + Math.floor(random() * (longest + 1))));
  return chunks;
}

async function collect(chunks, format, options) {
  const values = [];
  for await (const part of ReadableStream.from(chunks).pipeThrough(createDecodeStream(format, options))) {
    assert(part.length > 0 && part.buffer.byteLength === part.byteLength);
    values.push(...part);
  }
  return values;
}

eachBackend("createDecodeStream", (o, test) => {
  test("gives the same values however the bytes are cut, at any stride", async () => {
    for (const format of FORMATS) {
      const { size, Natural } = traits(format);
      for (const [stride, count, longest] of [
        [size, 30, 2],
        [size, 9000, 40_000],
        [size + 5, 30, 9],
        [200, 30, 500],
      ]) {
        const bytes = randomBytes(count * stride - (stride === 200 ? 0 : stride - size));
        const values = await collect(cut(bytes, longest, stride), format, { ...o, stride, length: count });
        sameValues(Natural.from(values), referenceDecode(bytes, format, stride), `${format} at ${stride}`);
      }
    }
  });

  test("works in Node's pipeline, and converts", async () => {
    const parts = [];
    const decoder = createDecodeStream("i16be", { ...o, as: "f32", scale: 0.5 });
    await pipeline(Readable.from([Buffer.of(0), Buffer.of(3, 255), Buffer.of(255)]), decoder, async (source) => {
      for await (const part of source) parts.push(part);
    });
    expect(parts).toEqual([Float32Array.of(1.5), Float32Array.of(-0.5)]);
  });

  test("pulls no more than its reader takes", async () => {
    let pulled = 0;
    const source = new ReadableStream({
      pull: (controller) => controller.enqueue(new Uint8Array(1000).fill(++pulled)),
    });
    const reader = source.pipeThrough(createDecodeStream("u16be", o)).getReader();
    expect((await reader.read()).value[0]).toBe(0x0101);
    await sleep(20);
    expect(pulled).toBeLessThan(6);
    await reader.cancel();
  });

  test("fails on a part value, a wrong count or a bad value, and counts from the stream's start", async () => {
    const chunks = ["0000000000000001 00", "00000000000002 7fffffff", "ffffffff"].map(fromHex);
    await assert.rejects(collect(chunks.slice(0, 2), "i64be", o), blobError("BAD_LENGTH", { offset: 16, index: 2 }));
    await assert.rejects(
      collect(chunks, "i64be", { ...o, as: "f64" }),
      blobError("OUT_OF_RANGE", { offset: 16, index: 2 }),
    );
    for (const length of [2, 4])
      await assert.rejects(collect(chunks, "i64be", { ...o, length }), blobError("BAD_LENGTH"));
    await assert.rejects(collect(["\\x00"], "u8", o), blobError("BAD_INPUT"));
    expect(() => createDecodeStream(npy("f64"), o)).toThrow(/number format/);
    expect(() => createDecodeStream("u8", { ...o, into: new Uint8Array(1) })).toThrow(/into/);
  });
});
