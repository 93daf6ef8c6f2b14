import { expect, it } from "vitest";
import { startWorker } from "./engines.js";

const script = (backend) => `
  import { createDecodeStream, createSwapStream } from "./dist/workerd/index.js";
  import { numberList } from "./dist/workerd/formats/index.js";
  const o = { backend: "${backend}" };
  async function firstResult(create, chunk) {
    try {
      const { readable, writable } = create();
      writable.getWriter().write(chunk);
      return [...(await readable.getReader().read()).value];
    } catch (error) {
      return error.message;
    }
  }
  export default {
    fetch: async () => Response.json([
      await firstResult(() => createSwapStream(2, o), Uint8Array.of(1, 2)),
      await firstResult(() => createDecodeStream("u16be", o), Uint8Array.of(1, 2)),
      await firstResult(() => createDecodeStream(numberList("u8"), o), "[3, 4]"),
    ]),
  };`;

const REFUSED = Array(3).fill(expect.stringMatching(/compatibility date of 2022-11-30/));

for (const backend of ["wasm", "js"])
  it.each([
    ["2022-11-01", "name the cause", REFUSED],
    ["2022-11-30", "work", [[2, 1], [258], [3, 4]]],
    ["2026-04-01", "work", [[2, 1], [258], [3, 4]]],
  ])(`in a Worker with the compatibility date %s, streams on ${backend} %s`, async (compatibilityDate, _, expected) => {
    const miniflare = startWorker({
      script: script(backend),
      scriptPath: "worker.js",
      compatibilityDate,
    });
    const response = await miniflare.dispatchFetch(await miniflare.ready);
    expect(await response.json()).toEqual(expected);
  });
