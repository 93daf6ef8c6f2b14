import { describe, expect, it } from "vitest";
import { codec } from "../../src/index.js";
import { openD1, startWorker } from "./engines.js";

const worker = (backend) => `
  import { codec, decodeRows } from "./dist/workerd/index.js";
  export default {
    async fetch(_, { DB }) {
      const samples = codec("f32be", { backend: "${backend}" });
      const cells = [[1.5, -2], null, []].map(samples.encode);
      await DB.exec("create table t (v blob)");
      for (const cell of cells) await DB.prepare("insert into t values (?)").bind(cell).run();
      const select = "select v, hex(v) as hex, length(v) as size from t";
      const { results } = await DB.prepare(select).all();
      const { v, hex, size } = decodeRows(results, { v: samples, hex: "value", size: "value" });
      const rows = v.map((row) => row && [...row]);
      return Response.json({ bound: cells[0].constructor.name, given: results[0].v, rows, hex, size });
    },
  };`;

describe.each(["wasm", "js"])("D1 inside a Worker (%s)", (backend) => {
  it.each([
    ["Uint8Array", []],
    ["Buffer", ["nodejs_compat"]],
  ])("stores a codec's %s, and gives byte values that decodeRows reads", async (bound, compatibilityFlags) => {
    const miniflare = startWorker({
      script: worker(backend),
      scriptPath: "worker.js",
      compatibilityDate: "2026-04-01",
      compatibilityFlags,
    });
    const response = await miniflare.dispatchFetch(await miniflare.ready);
    expect(await response.json()).toEqual({
      bound,
      given: [0x3f, 0xc0, 0, 0, 0xc0, 0, 0, 0],
      rows: [[1.5, -2], null, []],
      hex: ["3FC00000C0000000", "", ""],
      size: [8, null, 0],
    });
  });
});

it("miniflare's proxy for Node fails on a Buffer, as the docs warn", async () => {
  const statement = (await openD1()).prepare("select ?");
  expect(() => statement.bind(codec("f32be").encode([1.5]))).toThrow("false == true");
});

it("the buffer of a column's cell stores that row alone", async () => {
  const statement = (await openD1()).prepare("select hex(?) as hex");
  const [, cell] = codec("f32be").encodeColumn([Float32Array.of(1), Float32Array.of(1.5)]);
  expect(await statement.bind(cell.buffer).first("hex")).toBe("3FC00000");
});
