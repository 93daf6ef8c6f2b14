import { runInNewContext } from "node:vm";
import { describe, expect, it } from "vitest";
import { BlobError, decode, encode, swapBytes, toBytes } from "../../src/index.js";
import { eachBackend } from "../support/backends.js";
import { fails, hex } from "../support/bytes.js";

eachBackend("binary input", (o, test) => {
  test("is any view's own bytes or a whole buffer, from any realm", () => {
    const { buffer } = Uint8Array.of(9, 9, 1, 2, 9, 9);
    const shared = new SharedArrayBuffer(2);
    new Uint8Array(shared).set([1, 2]);
    const foreign = ["Uint8Array.of(1, 2)", "Uint8Array.of(1, 2).buffer", "new DataView(Uint8Array.of(1, 2).buffer)"];
    const views = [new DataView(buffer, 2, 2), new Int16Array(buffer, 2, 1), Buffer.from([1, 2])];
    for (const blob of [...views, buffer.slice(2, 4), shared, ...foreign.map((source) => runInNewContext(source))]) {
      expect([...decode(blob, "u16be", o)]).toEqual([0x0102]);
    }
  });

  test("follows a resizable buffer, and refuses a view that it has shrunk under", () => {
    const buffer = new ArrayBuffer(4, { maxByteLength: 100_000 });
    const [tracking, fixed] = [new Uint8Array(buffer), new Uint8Array(buffer, 0, 4)];
    buffer.resize(100_000);
    tracking[99_999] = 5;
    expect(decode(tracking, "u16be", o).at(-1)).toBe(5);
    buffer.resize(2);
    expect(decode(buffer, "u16be", o).length).toBe(1);
    fails(() => decode(fixed, "u16be", o), "BAD_INPUT", { message: /shrunk/ });
  });

  test.early("is refused once detached, and not taken for empty", () => {
    const buffer = new ArrayBuffer(8);
    const views = [new Uint8Array(buffer), new Float64Array(buffer), new DataView(buffer)];
    structuredClone(buffer, { transfer: [buffer] });
    for (const blob of [buffer, ...views]) {
      fails(() => decode(blob, "f64le", o), "BAD_INPUT", { message: /detached/ });
      fails(() => swapBytes(blob, 8, o), "BAD_INPUT");
    }
    fails(() => encode(views[1], "f64le", o), "BAD_INPUT");
    fails(() => decode(new Uint8Array(0), "f64le", { ...o, into: views[1] }), "BAD_INPUT");
  });
});

describe("toBytes", () => {
  it("makes no copy of binary input", () => {
    const floats = Float32Array.of(0, 1).subarray(1);
    expect([toBytes(floats).buffer === floats.buffer, hex(toBytes(floats))]).toEqual([true, "0000803f"]);
  });

  it.each([null, undefined, 8, true, new Date(0), new Blob([]), { [Symbol.toStringTag]: "ArrayBuffer" }])(
    "refuses %s",
    (value) => {
      fails(() => toBytes(value), "BAD_INPUT");
      expect(() => toBytes(value)).toThrow(BlobError);
    },
  );
});
