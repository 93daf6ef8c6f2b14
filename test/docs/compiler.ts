// Asks the TypeScript compiler about code that uses the built package, as an editor would.
import { mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { posix, resolve } from "node:path";
import { API, ModuleKind, ScriptTarget } from "typescript/sync";

const { name, exports } = JSON.parse(readFileSync("package.json", "utf8"));

export const ENTRY_POINTS = Object.keys(exports)
  .filter((path) => !path.endsWith(".json"))
  .map((path) => posix.join(name, path));

const modules = await Promise.all(ENTRY_POINTS.map((entry) => import(entry)));

/** All that the entry points export when they run. */
export const EXPORTED = Object.assign({}, ...modules);

/** One line that imports all of that. */
export const IMPORTS = modules
  .map((module, at) => `import { ${Object.keys(module).join(", ")} } from "${ENTRY_POINTS[at]}";`)
  .join(" ");

const OPTIONS = {
  target: ScriptTarget.ES2022,
  module: ModuleKind.NodeNext,
  types: ["node"],
  strict: true,
  skipLibCheck: true,
};

/** Compiles `sources` in build/`folder`, where "blobcodec" is found through `exports`. Gives what `ask` gives. */
export function compile(folder, sources, ask) {
  const root = resolve("build", folder);
  rmSync(root, { recursive: true, force: true });
  mkdirSync(root, { recursive: true });
  const files = sources.map((_, at) => resolve(root, `${at}.ts`));
  for (const [at, file] of files.entries()) writeFileSync(file, sources[at]);
  const api = new API({ cwd: process.cwd() });
  try {
    const program = api.createProgram(files, OPTIONS);
    return ask({ program, checker: program.getProject().checker, files });
  } finally {
    api.close();
  }
}

export const diagnose = (program, file) => [
  ...program.getSyntacticDiagnostics(file),
  ...program.getSemanticDiagnostics(file),
];
