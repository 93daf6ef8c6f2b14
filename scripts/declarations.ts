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
  const sources = ENTRIES.map(({ source }) => source);
  for (const [name, text] of publicDeclarations(sources, (name) => readFileSync(`${ALL}/${name}.d.ts`, "utf8")))
    declare(`cjs/${name}`, text);
  for (const { source, built } of ENTRIES) {
    const declared = `cjs/${source}`;
    for (const file of [`esm/${built}`, `cjs/${built}`])
      if (file !== declared) declare(file, `export * from "${specifier(file, declared)}";\n`);
  }
}

function declare(file: string, text: string): void {
  mkdirSync(dirname(`dist/${file}`), { recursive: true });
  writeFileSync(`dist/${file}.d.ts`, text);
}
