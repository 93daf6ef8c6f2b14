// Finds a SQLite driver, and opens a file with it read-only.
import { pathToFileURL } from "node:url";

export interface Connection {
  prepare(sql: string): { all(...params: unknown[]): unknown[]; pluck?(): unknown };
  exec(sql: string): unknown;
  close(): unknown;
}

/** `path` is absolute, so that no driver takes it for a URI or for `:memory:`. */
export type Opener = (path: string) => Connection;

type Driver = new (path: string, options?: object) => Connection;

const DRIVERS: Record<string, (exports: Record<string, Driver>) => Opener> = {
  "node:sqlite"({ DatabaseSync }) {
    // Before Node 22.13 it lacks `iterate`, and may ignore `readOnly`.
    const probe = new DatabaseSync(":memory:");
    if (!("iterate" in probe.prepare("select 1"))) throw new Error("too old");
    probe.close();
    return (path) => new DatabaseSync(path, { readOnly: true });
  },
  "better-sqlite3"({ default: Database }) {
    // Its addon is loaded only now, and may be for another version of Node.
    new Database(":memory:").close();
    // It trims the name. A last slash keeps a space from the end, and SQLite then drops the slash.
    return (path) => new Database(path.replace(/\s$/, "$&/"), { readonly: true, fileMustExist: true });
  },
  // It ignores the option `readonly`, but takes SQLite's URIs.
  libsql:
    ({ default: Database }) =>
    (path) =>
      new Database(`${pathToFileURL(path)}?mode=ro`),
};

const RESULT_CODES = { BUSY: 5, LOCKED: 6, READONLY: 8, CANTOPEN: 14, NOTADB: 26 };

/** Whether an error has one of SQLite's primary result codes. better-sqlite3 gives its name, and the others its number. */
export function hasCode(error: unknown, ...names: (keyof typeof RESULT_CODES)[]): boolean {
  const { code, errcode, rawCode } = error as { code?: string; errcode?: number; rawCode?: number };
  const primary = (errcode ?? rawCode ?? 0) & 0xff;
  return names.some((name) => primary === RESULT_CODES[name] || `${code}`.startsWith(`SQLITE_${name}`));
}

export async function findDriver(): Promise<Opener> {
  const { emitWarning } = process;
  // Some versions of Node warn that their SQLite is experimental, which says nothing about the user's file.
  process.emitWarning = () => {};
  try {
    for (const [name, opener] of Object.entries(DRIVERS)) {
      try {
        return opener(await import(name));
      } catch {
        // The next one may be there.
      }
    }
  } finally {
    process.emitWarning = emitWarning;
  }
  // What npx has fetched lies in its cache, and sees no package of the current folder.
  const cure = import.meta.url.includes("/_npx/")
    ? "npx -p blobcodec -p libsql blobcodec …"
    : "npm install libsql (or better-sqlite3), with -g if blobcodec is global.";
  throw new Error(`Reading SQLite needs Node 22.13 or later, or a driver beside blobcodec: ${cure}`);
}
