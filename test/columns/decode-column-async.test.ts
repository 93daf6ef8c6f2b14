import { getEventListeners } from "node:events";
import { Readable } from "node:stream";
import { expect } from "vitest";
import { decodeColumnAsync } from "../../src/index.js";
import { eachBackend } from "../support/backends.js";
import { blobError } from "../support/bytes.js";

function endless(row) {
  const state = { closed: false };
  async function* rows() {
    try {
      for (let index = 0; ; index++) yield row(index);
    } finally {
      state.closed = true;
    }
  }
  return Object.assign(state, { rows: rows() });
}

eachBackend("decodeColumnAsync", (o, test) => {
  test("reads streams side by side, and leaves no listener on the signal", async () => {
    const { signal } = new AbortController();
    const rows = (byte) => Readable.from([...Array(500).fill(Uint8Array.of(0, byte)), undefined]);
    const columns = await Promise.all([1, 2].map((byte) => decodeColumnAsync(rows(byte), "u16be", { ...o, signal })));
    expect(columns.map(({ values }) => [...values])).toEqual([Array(500).fill(1), Array(500).fill(2)]);
    expect([columns[0].at(500), getEventListeners(signal, "abort")]).toEqual([null, []]);
  });

  test.early("names a bad row and closes the iterator", async () => {
    const source = endless((index) => new Uint8Array(index === 3 ? 1 : 2));
    await expect(decodeColumnAsync(source.rows, "u16le", o)).rejects.toMatchObject(blobError("BAD_LENGTH", { row: 3 }));
    expect(source.closed).toBe(true);
  });

  test.early("stops for a signal, even if the source never waits or never answers", async () => {
    const source = endless(() => null);
    const silent = { [Symbol.asyncIterator]: () => ({ next: () => new Promise(() => {}) }) };
    for (const rows of [source.rows, silent]) {
      const call = decodeColumnAsync(rows, "u8", { ...o, signal: AbortSignal.timeout(5) });
      await expect(call).rejects.toMatchObject({ name: "TimeoutError" });
    }
    expect(source.closed).toBe(true);
    await expect(decodeColumnAsync([], "u8", { ...o, signal: AbortSignal.abort("why") })).rejects.toBe("why");
  });

  test.early("rejects with the source's own error, and for a mistake in the call", async () => {
    const failure = new Error("the driver failed");
    const source = endless(() => {
      throw failure;
    });
    await expect(decodeColumnAsync(source.rows, "u8", o)).rejects.toBe(failure);
    await expect(decodeColumnAsync([], "u9", o)).rejects.toThrow(TypeError);
    await expect(decodeColumnAsync([], "u8", { ...o, signal: true })).rejects.toThrow(/AbortSignal/);
  });
});
