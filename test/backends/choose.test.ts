import { describe, expect, it } from "vitest";
import { wasmStatus } from "../../src/index.js";
import { inChild } from "../support/child.js";

const REPORT = `
  const { allocate, decode, wasmStatus } = await import("blobcodec");
  const report = { last: decode(new Uint8Array(3000).fill(255), "i24be").at(-1), status: wasmStatus() };
  report.allocated = allocate(40_000).buffer.byteLength;
  try { decode(new Uint8Array(0), "u8", { backend: "wasm" }); } catch (error) { report.refusal = error.message; }
  console.log(JSON.stringify(report));`;

describe("the choice of backend", () => {
  it("finds wasm here", () => {
    expect(wasmStatus()).toEqual({ available: true });
  });

  it.each([
    ["is missing", "", ["--jitless"], /no WebAssembly/],
    [
      "cannot compile",
      `WebAssembly.Module = function () { throw new Error("forbidden here"); };`,
      [],
      /forbidden here/,
    ],
  ])("falls back to JS, and says why, when WebAssembly %s", (_, prelude, flags, why) => {
    expect(inChild(prelude + REPORT, flags)).toEqual({
      last: -1,
      status: { available: false, reason: expect.stringMatching(why) },
      allocated: 40_000,
      refusal: expect.stringMatching(why),
    });
  });

  it("leaves WebAssembly alone at import and on the js backend", () => {
    const source = `
      let touches = 0;
      const real = WebAssembly;
      Object.defineProperty(globalThis, "WebAssembly", { get: () => (touches++, real) });
      const { decode } = await import("blobcodec");
      decode(new Uint8Array(3e5), "i24le", { backend: "js" });
      const before = touches;
      decode(new Uint8Array(3e5), "i24le");
      console.log(JSON.stringify([before, touches > 0]));`;
    expect(inChild(source)).toEqual([0, true]);
  });

  it.each(["wasm", "js"])("uses under 1 MiB beyond the result on %s", (backend) => {
    const source = `
      import { decode, encode } from "blobcodec";
      const options = { backend: "${backend}", scale: 2 };
      const [blob, into] = [new Uint8Array(3 * 2 ** 23), new Float64Array(2 ** 23)];
      const over = new Uint8Array(into.buffer, 1, blob.length);
      const before = process.memoryUsage().external;
      encode(decode(blob, "i24be", { ...options, into }), "i24le", { ...options, into: blob });
      decode(over, "i24be", { ...options, into });
      console.log(process.memoryUsage().external - before);`;
    expect(inChild(source)).toBeLessThan(2 ** 20);
  });
});
