// The types are shipped once, beside the CommonJS build, because ESM may import CommonJS but not the reverse.
import { mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { dirname } from "node:path";
import { ENTRIES, specifier } from "./entries.js";
import { publicDeclarations } from "./public-declarations.js";
import { tsc } from "./tools.js";

const ALL = "build/types";

/** Also checks the types of src/, which the bundler does not. */
export function emitDeclarations(): void {
  rmSync(ALL, { recursive: true, force: true });
  tsc("--emitDeclarationOnly", "--outDir", ALL);
  for (const [name, text] of publicDeclarations(ENTRIES, (name) => readFileSync(`${ALL}/${name}.d.ts`, "utf8"))) {
    mkdirSync(dirname(`dist/cjs/${name}`), { recursive: true });
    writeFileSync(`dist/cjs/${name}.d.ts`, text);
  }
  for (const name of ENTRIES) {
    writeFileSync(`dist/esm/${name}.d.ts`, `export * from "${specifier(`esm/${name}`, `cjs/${name}`)}";\n`);
  }
}
