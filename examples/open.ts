import { resolve } from "node:path";
import Database from "better-sqlite3";

export function openReadOnly(file: string): Database.Database {
  // npm runs scripts in the package's folder, and INIT_CWD is where the user typed the command.
  const path = resolve(process.env.INIT_CWD ?? ".", file);
  try {
    const db = new Database(path, { readonly: true, fileMustExist: true });
    db.pragma("schema_version");
    return db;
  } catch (error) {
    throw new Error(`Cannot read ${path}: ${(error as Error).message}.`);
  }
}
