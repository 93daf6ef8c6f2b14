// Bundles the entry points three ways. Within each, they share chunks, and so one wasm instance.
import { chmodSync, copyFileSync, writeFileSync } from "node:fs";
import { resolve } from "node:path";
import { build, type InputOptions, type Plugin } from "rolldown";
import { COMMANDS, ENTRIES } from "./entries.js";

const MAIN = resolve("src/index.ts");
const LOADER = resolve("src/backends/wasm/module.ts");

/** workerd may not compile bytes, so its loader imports the kernels from a file beside the chunk. */
const workerdLoader: Plugin = {
  name: "workerd-loader",
  async resolveId(source, importer) {
    if (source.endsWith(".wasm")) return { id: source, external: true };
    const target = await this.resolve(source, importer);
    return target?.id === LOADER ? LOADER.replace(/ts$/, "workerd.ts") : target;
  },
};

const isOfCommand = (id: string): boolean => id.startsWith(resolve("src/cli"));

function bundle(folder: string, format: "esm" | "cjs", entries: string[], options: InputOptions = {}) {
  return build({
    input: Object.fromEntries(entries.map((name) => [name, `src/${name}.ts`])),
    platform: "neutral",
    preserveEntrySignatures: "strict",
    makeAbsoluteExternalsRelative: false,
    onLog: (level, log, report) => report(level === "warn" ? "error" : level, log),
    ...options,
    output: {
      dir: `dist/${folder}`,
      format,
      strict: true,
      esModule: true,
      minify: false,
      minifyInternalExports: false,
      chunkFileNames: ({ moduleIds }) => `${moduleIds.every(isOfCommand) ? "cli/" : ""}[name].js`,
      codeSplitting: {
        groups: [
          // As a file of its own, the base64 comes first in a user's bundle, where it compresses better.
          { name: "kernels", test: /wasm.embedded/ },
          // Only `zlib` and `inspect` reach it.
          { name: "fflate", test: /node_modules.fflate/ },
          // Node's import time goes by the number of files, so all else that the main entry reaches is one chunk.
          { name: "shared", test: (id) => id === MAIN, includeDependenciesRecursively: true },
        ],
      },
    },
  });
}

export async function emitBundles(kernels: string): Promise<void> {
  await Promise.all([
    // A command imports Node's modules and the drivers by name.
    bundle("esm", "esm", [...ENTRIES, ...COMMANDS], { external: /^(?!src\/|fflate$)[@a-z][\w@/:-]+$/ }),
    bundle("cjs", "cjs", ENTRIES),
    bundle("workerd", "esm", ENTRIES, { plugins: [workerdLoader] }),
  ]);
  writeFileSync("dist/cjs/package.json", `${JSON.stringify({ type: "commonjs", sideEffects: false })}\n`);
  for (const name of COMMANDS) chmodSync(`dist/esm/${name}.js`, 0o755);
  copyFileSync("node_modules/fflate/LICENSE", "dist/fflate.LICENSE");
  copyFileSync(kernels, "dist/workerd/kernels.wasm");
}
