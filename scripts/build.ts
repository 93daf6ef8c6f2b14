// Compiles the kernels, embeds them in the source, and emits the package into dist/.
import { spawnSync } from "node:child_process";
import { cpSync, readFileSync, renameSync, rmSync, writeFileSync } from "node:fs";

function run(script: string, ...args: string[]): void {
  const { status } = spawnSync(process.execPath, [`node_modules/${script}`, ...args], { stdio: "inherit" });
  if (status !== 0) process.exit(status ?? 1);
}

const MODULES = ["reading", "all"];

/**
 * A byte as one of 90 printable characters, after " " or "!" for the second or third 90. Adding 3 first makes fd,
 * which starts each SIMD instruction, a single character. Gzipped, this is 900 bytes smaller than base64, in which
 * repeated instructions do not look alike.
 */
function spell(byte: number): string {
  const value = (byte + 3) % 256;
  return ["", " ", "!"][Math.floor(value / 90)] + String.fromCharCode(35 + (value % 90));
}

function embedKernels(): void {
  const constants = MODULES.map((name) => {
    run("assemblyscript/bin/asc.js", `assembly/${name}.ts`, "--outFile", `build/${name}.wasm`);
    const text = Array.from(readFileSync(`build/${name}.wasm`), spell).join("");
    return `export const ${name.toUpperCase()}_TEXT: string = ${JSON.stringify(text)};\n`;
  });
  writeFileSync(
    "src/backends/wasm/embedded.ts",
    `// Generated from assembly/ by scripts/build.ts.\n${constants.join("")}`,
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
  for (const name of MODULES) cpSync(`build/${name}.wasm`, `${wasmFolder("workerd")}/${name}.wasm`);
  for (const build of ["esm", "cjs"]) {
    for (const ending of ["js", "d.ts"]) rmSync(`${wasmFolder(build)}/module.workerd.${ending}`);
  }
}

embedKernels();
emitPackage();
emitForWorkerd();
