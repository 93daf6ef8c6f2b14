// Decides what the files that the user gives are. An error's message says what to do instead.
import { sizeText } from "../../src/cli/compare/words.js";

export interface Source {
  readonly file: File;
  readonly wal: File | undefined;
  readonly isDatabase: boolean;
  readonly lacksWal: boolean;
}

/** A run holds the file and several results in memory. */
const MOST_BYTES = 2 ** 30;
const SQLITE_MAGIC = "SQLite format 3\0";
/** Byte 19 of a database's header is 2 in WAL mode. */
const [READ_VERSION_AT, WAL_MODE] = [19, 2];

/** It must be called during the event, after which the browser empties the transfer. */
export function droppedFiles({ items, files }: DataTransfer): File[] {
  if ([...items].some((item) => item.webkitGetAsEntry()?.isDirectory))
    throw new Error("That is a folder. Open it, and drop one file from it.");
  if (files.length === 0) throw new Error("That is not a file. Save the data as a file, and drop that.");
  return [...files];
}

/** A `-wal` file that comes alone joins the `current` database. */
export async function sourceOf(given: readonly File[], current: Source | undefined): Promise<Source> {
  // SQLite keeps a -shm file beside the log. It holds no rows.
  const files = given.length > 1 ? given.filter(({ name }) => !name.endsWith("-shm")) : given;
  const wal = files.find(({ name }) => name.endsWith("-wal"));
  const [file = current?.file, ...more] = files.filter((each) => each !== wal);
  if (more.length > 0 || !(file || wal)) throw new Error("Give one file at a time, or a database with its -wal file.");
  if (!file || (wal && wal.name !== `${file.name}-wal`))
    throw new Error(`Give ${wal?.name} together with its database, ${wal?.name.replace(/-wal$/, "")}.`);
  if (file.size === 0) throw new Error(`${file.name} is empty. Give a file that holds numbers.`);
  if (file.size + (wal?.size ?? 0) > MOST_BYTES)
    throw new Error(`This page takes up to ${sizeText(MOST_BYTES)}. For ${file.name}, run npx blobcodec compare.`);

  const head = new Uint8Array(await file.slice(0, READ_VERSION_AT + 1).arrayBuffer());
  const isDatabase = wal !== undefined || String.fromCharCode(...head).startsWith(SQLITE_MAGIC);
  return { file, wal, isDatabase, lacksWal: isDatabase && !wal && head[READ_VERSION_AT] === WAL_MODE };
}
