// package.json lists the entry points. The source of `blobcodec/records` is src/entries/records.ts.
import { readFileSync } from "node:fs";
import { posix } from "node:path";

interface Manifest {
  exports: Record<string, string | { import: string }>;
  bin?: Record<string, string>;
}

const { exports, bin = {} }: Manifest = JSON.parse(readFileSync("package.json", "utf8"));

const nameOf = (built: string): string => built.replace(/^(\.\/)?dist\/esm\/|\.js$/g, "");

export interface Entry {
  /** Its paths without the ending: in src/, and in each folder of dist/. */
  readonly source: string;
  readonly built: string;
}

/** What a dependent may import. */
export const ENTRIES: Entry[] = Object.entries(exports).flatMap(([subpath, target]) =>
  typeof target === "string"
    ? []
    : { source: subpath === "." ? "index" : posix.join("entries", subpath), built: nameOf(target.import) },
);

/** These are built as ESM only. */
export const COMMANDS: Entry[] = Object.values(bin).map((file) => ({ source: nameOf(file), built: nameOf(file) }));

/** How one file imports another. Both are paths in dist/ without the ending. */
export function specifier(from: string, to: string): string {
  const path = posix.relative(posix.dirname(`/${from}`), `/${to}.js`);
  return path.startsWith("../") ? path : `./${path}`;
}
