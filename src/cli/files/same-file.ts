// Keeps output away from the files that are being read.
import { type BigIntStats, fstatSync, realpathSync, statSync } from "node:fs";
import { WrongCall } from "../failure.js";

/** The same for all the names of a file. On Windows an inode number fills 64 bits, and a double would round it. */
export const identityOf = ({ dev, ino }: BigIntStats): string => `${dev} ${ino}`;

/** `-` is standard input. */
export const exactStats = (path: string): BigIntStats =>
  path === "-" ? fstatSync(0, { bigint: true }) : statSync(path, { bigint: true });

/** Committed rows of a database may be in the files beside it. */
export function sideFiles(path: string): BigIntStats[] {
  const real = realpathSync.native(path);
  return ["-wal", "-shm", "-journal"].flatMap((side) => {
    try {
      return statSync(real + side, { bigint: true, throwIfNoEntry: false }) ?? [];
    } catch {
      return [];
    }
  });
}

/** After `>> FILE`, a command would read its own output without end. A terminal or a socket may well be both. */
export function checkStandardOutput(name: string, files: readonly BigIntStats[]): void {
  // After a plain stat of a pipe, Node's next import stops following links, and a linked driver would not load.
  const output = fstatSync(1, { bigint: true });
  if (output.isFile() && files.some((file) => identityOf(file) === identityOf(output)))
    throw new WrongCall(`Cannot write to standard output: it is part of the input, ${name}.`);
}
