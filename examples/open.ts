import { accessSync, constants } from "node:fs";
import { resolve } from "node:path";
import { pathToFileURL } from "node:url";
import Database from "libsql";

export const quote = (name: string): string => `"${name.replaceAll('"', '""')}"`;

export function openReadOnly(file: string): Database.Database {
  // npm runs scripts in the package's folder, and INIT_CWD is where the user typed the command.
  const path = resolve(process.env.INIT_CWD ?? ".", file);
  try {
    accessSync(path, constants.R_OK); // libsql would give only SQLite's error number.
    // libsql ignores the `readonly` option, but takes SQLite's URIs.
    const db = new Database(`${pathToFileURL(path)}?mode=ro`);
    db.exec("pragma schema_version");
    return db;
  } catch (error) {
    throw new Error(`Cannot read ${path}: ${(error as Error).message}.`);
  }
}
