import { execFileSync } from "node:child_process";
import { median, OWN_STARTUP } from "./results.js";

const PROCESSES = 15;

const script = (backend: string): string => `
  const blob = new Uint8Array(1600);
  const start = performance.now();
  const { decode } = await import("blobcodec");
  const loaded = performance.now();
  decode(blob, "f64be", { backend: "${backend}" });
  const end = performance.now();
  console.log(JSON.stringify([loaded - start, end - loaded]));`;

const runModule = (source: string): string =>
  execFileSync(process.execPath, ["--input-type=module", "--eval", source], { encoding: "utf8" });

/** From spawning a process that runs an empty module to its end. */
function timeEmptyProcess(): number {
  const start = performance.now();
  runModule("");
  return performance.now() - start;
}

/** Milliseconds for the runtime's own start-up, the import and the first call, each a median over new processes. */
export function measureStartup(): Record<string, number> {
  const rounds = Array.from({ length: PROCESSES }, () => ({
    empty: timeEmptyProcess(),
    wasm: JSON.parse(runModule(script("wasm"))),
    js: JSON.parse(runModule(script("js"))),
  }));
  return {
    [OWN_STARTUP]: median(rounds.map(({ empty }) => empty)),
    import: median(rounds.flatMap(({ wasm, js }) => [wasm[0], js[0]])),
    "first call, wasm": median(rounds.map(({ wasm }) => wasm[1])),
    "first call, js": median(rounds.map(({ js }) => js[1])),
  };
}
