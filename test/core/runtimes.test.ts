// The library on what other runtimes lack or add. test/package runs it on the real ones, with fewer cases.
import { readFileSync } from "node:fs";
import { deflateSync } from "node:zlib";
import { afterAll, beforeAll, describe, expect, it, onTestFinished, vi } from "vitest";
import { eachBackend } from "../support/backends.js";
import { fails, randomBytes, sameBytes, sameValues } from "../support/bytes.js";
import { referenceDecode, referenceSwap } from "../support/reference.js";

const RUNTIME = "../../src/core/runtime.js";
const NOT_NODE = { isBun: false, nodeBuffer: undefined };
const unsupported = () => {
  throw new Error("unsupported");
};
const RUNTIMES = {
  "a browser": { ...NOT_NODE, runtime: { TextEncoder, TextDecoder } },
  "an AudioWorklet": { ...NOT_NODE, runtime: {} },
  "an edge runtime": { ...NOT_NODE, runtime: { TextEncoder, TextDecoder, process: { getBuiltinModule: unsupported } } },
  Bun: { ...NOT_NODE, runtime: globalThis, isBun: true, nodeBuffer: Buffer },
};

/** A copy of the library that has not run yet. */
async function loadOn(runtime) {
  vi.resetModules();
  vi.doMock(RUNTIME, () => runtime);
  return {
    ...(await import("../../src/index.js")),
    ...(await import("../../src/entries/formats.js")),
    ...(await import("../../src/entries/records.js")),
    ...(await import("../../src/backends/wasm/module.js")),
  };
}

// The files of this suite share their modules.
afterAll(() => {
  vi.doUnmock(RUNTIME);
  vi.resetModules();
});

const BYTES = Buffer.from(randomBytes(48_000));

describe.each(Object.entries(RUNTIMES))("with the globals of %s", (_, runtime) => {
  let lib: Awaited<ReturnType<typeof loadOn>>;
  beforeAll(async () => {
    lib = await loadOn(runtime);
  });

  eachBackend("the library", (o, test) => {
    test("decodes and swaps", () => {
      for (const format of ["i16be", "i32be", "i64be", "i24be"]) {
        sameValues(lib.decode(BYTES, format, o), referenceDecode(BYTES, format), format);
      }
      for (const width of [2, 3, 4, 8, 16]) {
        sameBytes(lib.swapBytes(Uint8Array.from(BYTES), width, o), referenceSwap(BYTES, width));
      }
    });

    test("writes and reads text as Buffer does, and refuses a wide character in it", () => {
      for (const encoding of ["hex", "base64", "latin1"]) {
        for (const bytes of [BYTES, BYTES.subarray(1), BYTES.subarray(0, 100)]) {
          const text = bytes.toString(encoding);
          expect(lib.toText(bytes, encoding, o)).toBe(text);
          sameBytes(lib.decode(text, "u8", { ...o, encoding }), bytes);
          const damaged = `${text.slice(0, 70)}\u0141${text.slice(71)}`;
          fails(() => lib.decode(damaged, "u8", { ...o, encoding }), "BAD_TEXT");
        }
      }
    });

    test("gives a column's cells as Buffers only where there are any", () => {
      const cells = lib.codec("u16be", o).encodeColumn([Uint16Array.of(1, 2), Uint16Array.of(0x0304)]);
      const Type = runtime.runtime.Buffer ?? Uint8Array;
      expect(cells).toStrictEqual([Type.from([0, 1, 0, 2]), Type.from([3, 4])]);
    });

    test("reads a list from bytes, also after a byte-order mark", () => {
      const values = Float64Array.from({ length: 5000 }, (_, index) => index / 8 - 7);
      for (const mark of ["", "\ufeff"]) {
        sameValues(lib.decode(Buffer.from(mark + JSON.stringify([...values])), lib.numberList("f64"), o), values);
      }
    });

    test.early("reads and writes UTF-8 strictly, also in shared memory", () => {
      const name = "100% größer 温度 😀";
      const format = lib.record({ name: lib.text(32) }, { layout: "packed" });
      const stored = Buffer.from(new SharedArrayBuffer(32));
      stored.write(name);
      sameBytes(lib.encode({ name: [name] }, format, o), stored);
      expect(lib.decode(stored, format, o)).toEqual({ name: [name] });
      fails(() => lib.decode(stored.fill(0xc0, 3, 4), format, o), "BAD_TEXT");
    });

    test("inflates", () => {
      sameValues(lib.decode(deflateSync(BYTES), lib.zlib("i16be"), o), referenceDecode(BYTES, "i16be"));
    });
  });
});

describe("auto, where a Uint8Array has methods for hex", () => {
  function addMethod(name, method) {
    const before = Object.getOwnPropertyDescriptor(Uint8Array.prototype, name);
    Object.defineProperty(Uint8Array.prototype, name, { value: vi.fn(method), configurable: true });
    onTestFinished(() => {
      delete Uint8Array.prototype[name];
      if (before) Object.defineProperty(Uint8Array.prototype, name, before);
    });
    return Uint8Array.prototype[name];
  }

  it("uses them, and gives its own error for text that they refuse", async () => {
    const { toBytes, toText } = await loadOn(RUNTIMES["a browser"]);
    const toHex = addMethod("toHex", function () {
      return Buffer.from(this).toString("hex");
    });
    const setFromHex = addMethod("setFromHex", function (text) {
      if (/[^\da-f]/.test(text)) throw new SyntaxError("not hex");
      this.set(Buffer.from(text, "hex"));
      return { written: text.length / 2 };
    });
    const text = BYTES.toString("hex");
    expect(toText(BYTES, "hex")).toBe(text);
    sameBytes(toBytes(text, "hex"), BYTES);
    expect([toHex.mock.calls.length, setFromHex.mock.calls.length]).toEqual([1, 1]);
    fails(() => toBytes(`${text}0z`, "hex"), "BAD_TEXT", { offset: text.length + 1 });
  });
});

describe("where wasm may not be compiled", () => {
  function forbidCompiling() {
    const spy = vi.spyOn(WebAssembly, "Module").mockImplementation(function Module() {
      throw new Error("forbidden here");
    });
    onTestFinished(() => spy.mockRestore());
  }

  it("auto falls back to JS, and wasm is refused with the reason", async () => {
    const { allocate, decode, wasmStatus } = await loadOn(RUNTIMES["a browser"]);
    forbidCompiling();
    sameValues(decode(BYTES, "i24be"), referenceDecode(BYTES, "i24be"));
    expect(wasmStatus()).toEqual({ available: false, reason: "forbidden here" });
    expect(() => decode(BYTES, "i24be", { backend: "wasm" })).toThrow(/cannot run: forbidden here/);
    expect(allocate(40_000).buffer.byteLength).toBe(40_000);
  });

  it("a module that was compiled beforehand runs", async () => {
    const { decode, provideModule } = await loadOn(RUNTIMES["a browser"]);
    provideModule(new WebAssembly.Module(readFileSync("build/kernels.wasm")));
    forbidCompiling();
    sameValues(decode(BYTES, "i24be", { backend: "wasm" }), referenceDecode(BYTES, "i24be"));
  });
});

describe("where memory has run out", () => {
  it("a result is refused as too large", async () => {
    const nodeBuffer = { prototype: Buffer.prototype, allocUnsafeSlow: unsupported };
    const { decode } = await loadOn({ ...NOT_NODE, runtime: globalThis, nodeBuffer });
    fails(() => decode(BYTES, "i24be"), "TOO_LARGE", { message: /no memory for a result of 64000 bytes/ });
  });

  it("an allocation is an ordinary array if only wasm memory has, and other calls work on", async () => {
    const { allocate, decode, wasmStatus } = await loadOn(RUNTIMES["a browser"]);
    expect(wasmStatus().available).toBe(true);
    const spy = vi.spyOn(WebAssembly.Memory.prototype, "grow").mockImplementation(unsupported);
    onTestFinished(() => spy.mockRestore());
    expect(allocate(40_000).buffer.byteLength).toBe(40_000);
    sameValues(decode(BYTES, "i24be", { backend: "wasm" }), referenceDecode(BYTES, "i24be"));
  });
});
