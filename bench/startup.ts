import { execFileSync } from "node:child_process";
import { median } from "./results.js";

const PROCESSES = 7;

const script = (backend: string): string => `
  const blob = new Uint8Array(1600);
  const start = performance.now();
  const { decode } = await import("blobcodec");
  const loaded = performance.now();
  decode(blob, "f64be", { backend: "${backend}" });
  const end = performance.now();
  console.log(JSON.stringify([loaded - start, end - loaded]));`;

/** Milliseconds for the import and for the first call, each the median of several new processes. */
export function measureStartup(): Record<string, number> {
  const sample = (backend: string): number[][] =>
    Array.from({ length: PROCESSES }, () =>
      JSON.parse(
        execFileSync(process.execPath, ["--input-type=module", "--eval", script(backend)], { encoding: "utf8" }),
      ),
    );
  const [wasm, js] = [sample("wasm"), sample("js")];
  return {
    import: median([...wasm, ...js].map(([time]) => time)),
    "first call, wasm": median(wasm.map(([, time]) => time)),
    "first call, js": median(js.map(([, time]) => time)),
  };
}
