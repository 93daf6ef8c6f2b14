// The types are shipped once, beside the CommonJS build, because ESM may import CommonJS but not the reverse.
import { cpSync, rmSync, writeFileSync } from "node:fs";
import { posix, relative } from "node:path";
import { ENTRIES } from "./entries.js";
import { tsc } from "./tools.js";

const ALL = "build/types";

/** The declaration files that an entry point reaches. The rest describe only the inside. */
function publicFiles(): string[] {
  const roots = ENTRIES.map((name) => `${ALL}/${name}.d.ts`);
  return tsc("--ignoreConfig", "--listFilesOnly", "--module", "nodenext", ...roots)
    .trim()
    .split(/\r?\n/)
    .map((file) => relative(ALL, file))
    .filter((file) => !file.startsWith(".."));
}

/** Also checks the types of src/, which the bundler does not. */
export function emitDeclarations(): void {
  rmSync(ALL, { recursive: true, force: true });
  tsc("--emitDeclarationOnly", "--outDir", ALL);
  for (const file of publicFiles()) cpSync(`${ALL}/${file}`, `dist/cjs/${file}`);
  for (const name of ENTRIES) {
    const path = posix.relative(posix.dirname(`esm/${name}`), `cjs/${name}.js`);
    writeFileSync(`dist/esm/${name}.d.ts`, `export * from "${path}";\n`);
  }
}
