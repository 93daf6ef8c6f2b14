// Compiles the kernels, embeds them in the source, and emits the package into dist/.
import { spawnSync } from "node:child_process";
import { readFileSync, rmSync, writeFileSync } from "node:fs";

function run(script: string, ...args: string[]): void {
  const { status } = spawnSync(process.execPath, [`node_modules/${script}`, ...args], { stdio: "inherit" });
  if (status !== 0) process.exit(status ?? 1);
}

function embedKernels(): void {
  run("assemblyscript/bin/asc.js");
  // Hex keeps repeated instructions recognisable to gzip, so it ends up smaller than base64.
  const hex = readFileSync("build/kernels.wasm").toString("hex");
  writeFileSync(
    "src/backends/wasm/embedded.ts",
    `// Generated from assembly/ by scripts/build.ts.\nexport const KERNELS_HEX: string = "${hex}";\n`,
  );
}

function emitPackage(): void {
  rmSync("dist", { recursive: true, force: true });
  run("typescript/bin/tsc");
  run("typescript/bin/tsc", "--module", "commonjs", "--moduleResolution", "bundler", "--outDir", "dist/cjs");
  writeFileSync("dist/cjs/package.json", `${JSON.stringify({ type: "commonjs", sideEffects: false })}\n`);
}

embedKernels();
emitPackage();
