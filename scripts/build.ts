// Compiles the kernels, embeds them in the source, and emits the package into dist/.
import { spawnSync } from "node:child_process";
import { cpSync, readFileSync, renameSync, rmSync, writeFileSync } from "node:fs";

function run(script: string, ...args: string[]): void {
  const { status } = spawnSync(process.execPath, [`node_modules/${script}`, ...args], { stdio: "inherit" });
  if (status !== 0) process.exit(status ?? 1);
}

function embedKernels(): void {
  run("assemblyscript/bin/asc.js", "assembly/index.ts", "--outFile", "build/kernels.wasm");
  const base64 = readFileSync("build/kernels.wasm", "base64");
  writeFileSync(
    "src/backends/wasm/embedded.ts",
    `// Generated from assembly/ by scripts/build.ts.\nexport const KERNELS_BASE64: string = "${base64}";\n`,
  );
}

function emitPackage(): void {
  rmSync("dist", { recursive: true, force: true });
  run("typescript/bin/tsc");
  run("typescript/bin/tsc", "--module", "commonjs", "--moduleResolution", "bundler", "--outDir", "dist/cjs");
  writeFileSync("dist/cjs/package.json", `${JSON.stringify({ type: "commonjs", sideEffects: false })}\n`);
}

/** The ESM build once more, with the kernels as files to import. */
function emitForWorkerd(): void {
  const wasmFolder = (build: string): string => `dist/${build}/backends/wasm`;
  cpSync("dist/esm", "dist/workerd", { recursive: true, filter: (path) => !/\.d\.ts$|embedded\.js$/.test(path) });
  renameSync(`${wasmFolder("workerd")}/module.workerd.js`, `${wasmFolder("workerd")}/module.js`);
  cpSync("build/kernels.wasm", `${wasmFolder("workerd")}/kernels.wasm`);
  for (const build of ["esm", "cjs"]) {
    for (const ending of ["js", "d.ts"]) rmSync(`${wasmFolder(build)}/module.workerd.${ending}`);
  }
}

embedKernels();
emitPackage();
emitForWorkerd();
