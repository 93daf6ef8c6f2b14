// Keeps output away from the files that are being read.
import { type BigIntStats, fstatSync, realpathSync, type Stats, statSync } from "node:fs";
import { WrongCall } from "../failure.js";

export function isSameFile(one: Stats, other: Stats | BigIntStats): boolean {
  return one.dev === Number(other.dev) && one.ino === Number(other.ino);
}

/** Committed rows of a database may be in the files beside it. */
export function sideFiles(path: string): Stats[] {
  const real = realpathSync.native(path);
  return ["-wal", "-shm", "-journal"].flatMap((side) => {
    try {
      return [statSync(real + side)];
    } catch {
      return [];
    }
  });
}

/** After `>> FILE`, a command would read its own output without end. A terminal or a socket may well be both. */
export function checkStandardOutput(name: string, files: readonly Stats[]): void {
  // After a plain stat of a pipe, Node's next import stops following links, and a linked driver would not load.
  const output = fstatSync(1, { bigint: true });
  if (output.isFile() && files.some((file) => isSameFile(file, output)))
    throw new WrongCall(`Cannot write to standard output: it is part of the input, ${name}.`);
}
