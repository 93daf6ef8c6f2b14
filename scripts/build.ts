// Compiles the kernels, embeds them and `compare`'s loops in the source, and emits the package into dist/.
// A step that is up to date is skipped.
import { readFileSync, rmSync, writeFileSync } from "node:fs";
import { emitDeclarations } from "./declarations.js";
import { loopsSource } from "./loops.js";
import { unlessUpToDate } from "./stamp.js";
import { asc } from "./tools.js";

const KERNELS = "build/kernels.wasm";
const EMBEDDED = "src/backends/wasm/embedded.ts";
const LOOPS = "src/compare/generated-loops.ts";
const TOOLING = ["scripts", "package-lock.json"];

function embedKernels(): void {
  asc("assembly/index.ts", "--outFile", KERNELS);
  // Hex keeps the bytes apart, so it compresses better than base64 does.
  const hex = readFileSync(KERNELS, "hex");
  writeFileSync(
    EMBEDDED,
    `// Generated from assembly/ by scripts/build.ts.\nexport const KERNELS_HEX: string = "${hex}";\n`,
  );
}

async function emitPackage(): Promise<void> {
  // Loading the bundler takes longer than finding that there is nothing to do.
  const { emitBundles } = await import("./bundle.js");
  rmSync("dist", { recursive: true, force: true });
  await emitBundles(KERNELS);
  emitDeclarations();
}

await unlessUpToDate(
  { stamp: "build/kernels.stamp", inputs: ["assembly", "asconfig.json", ...TOOLING], outputs: [KERNELS, EMBEDDED] },
  embedKernels,
);
await unlessUpToDate(
  { stamp: "build/loops.stamp", inputs: ["src/core/elements.ts", ...TOOLING], outputs: [LOOPS] },
  () => writeFileSync(LOOPS, loopsSource()),
);
await unlessUpToDate(
  { stamp: "build/dist.stamp", inputs: ["src", "package.json", "tsconfig.json", ...TOOLING], outputs: ["dist"] },
  emitPackage,
);
