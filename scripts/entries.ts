// package.json lists the entry points, and dist/ mirrors src/: dist/esm/records/index.js is src/records/index.ts.
import { readFileSync } from "node:fs";
import { posix } from "node:path";

interface Manifest {
  exports: Record<string, string | { import: string }>;
  bin?: Record<string, string>;
}

const { exports, bin = {} }: Manifest = JSON.parse(readFileSync("package.json", "utf8"));

const nameOf = (built: string): string => built.replace(/^(\.\/)?dist\/esm\/|\.js$/g, "");

/** What a dependent may import, as paths in src/ without the ending. */
export const ENTRIES = Object.values(exports).flatMap((entry) =>
  typeof entry === "string" ? [] : nameOf(entry.import),
);

/** The same for commands, which are built as ESM only. */
export const COMMANDS = Object.values(bin).map(nameOf);

/** How one file imports another. Both are paths in dist/ without the ending. */
export function specifier(from: string, to: string): string {
  const path = posix.relative(posix.dirname(`/${from}`), `/${to}.js`);
  return path.startsWith("../") ? path : `./${path}`;
}
