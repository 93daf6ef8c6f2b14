// Bundles the entry points as ESM and as CommonJS. Within each, they share chunks, and so one wasm instance.
import { chmodSync, copyFileSync, mkdirSync, writeFileSync } from "node:fs";
import { dirname, resolve } from "node:path";
import { build, type InputOptions } from "rolldown";
import { COMMANDS, ENTRIES, type Entry, specifier } from "./entries.js";

const WORKERD_LOADER = "workerd/load-kernels";

// A module's id is a path, which on Windows may have either kind of slash.
const isMain = (id: string): boolean => resolve(id) === resolve("src/index.ts");
const isOfCommand = (id: string): boolean => resolve(id).startsWith(resolve("src/cli"));

const inputsOf = (folder: string, entries: Entry[]): Record<string, string> =>
  Object.fromEntries(entries.map(({ source, built }) => [`${folder}/${built}`, `src/${source}.ts`]));

function bundle(format: "esm" | "cjs", options: InputOptions) {
  return build({
    platform: "neutral",
    preserveEntrySignatures: "strict",
    makeAbsoluteExternalsRelative: false,
    onLog: (level, log, report) => report(level === "warn" ? "error" : level, log),
    ...options,
    output: {
      dir: "dist",
      format,
      strict: true,
      esModule: true,
      minify: false,
      minifyInternalExports: false,
      chunkFileNames: ({ moduleIds }) => `${format}/${moduleIds.every(isOfCommand) ? "cli/" : ""}[name].js`,
      codeSplitting: {
        groups: [
          // As a file of its own, the hex comes first in a user's bundle, where it compresses better.
          { name: "kernels", test: /wasm.embedded/ },
          // Only `zlib` and `inspect` reach it.
          { name: "fflate", test: /node_modules.fflate/ },
          // Node's import time goes by the number of files, so all else that the main entry reaches is one chunk.
          { name: "shared", test: isMain, includeDependenciesRecursively: true },
        ],
      },
    },
  });
}

/** An entry for workerd hands over the compiled kernels, and is otherwise the ESM entry. */
function emitWorkerdEntry(name: string): void {
  const [from, file] = [`workerd/${name}`, `dist/workerd/${name}.js`];
  mkdirSync(dirname(file), { recursive: true });
  writeFileSync(
    file,
    `import "${specifier(from, WORKERD_LOADER)}";\nexport * from "${specifier(from, `esm/${name}`)}";\n`,
  );
}

export async function emitBundles(kernels: string): Promise<void> {
  await Promise.all([
    bundle("esm", {
      input: { ...inputsOf("esm", [...ENTRIES, ...COMMANDS]), [WORKERD_LOADER]: "src/backends/wasm/module.workerd.ts" },
      // A command imports Node's modules and the drivers by name.
      external: [/^(?!src\/|fflate$|@exodus\/bytes\/)[@a-z][\w@/:-]+$/, "./kernels.wasm"],
    }),
    bundle("cjs", { input: inputsOf("cjs", ENTRIES) }),
  ]);
  for (const { built } of ENTRIES) emitWorkerdEntry(built);
  writeFileSync("dist/cjs/package.json", `${JSON.stringify({ type: "commonjs", sideEffects: false })}\n`);
  for (const { built } of COMMANDS) chmodSync(`dist/esm/${built}.js`, 0o755);
  copyFileSync("node_modules/fflate/LICENSE", "dist/fflate.LICENSE");
  copyFileSync("node_modules/@exodus/bytes/LICENSE", "dist/exodus-bytes.LICENSE");
  copyFileSync(kernels, "dist/workerd/kernels.wasm");
}
