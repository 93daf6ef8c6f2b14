// A file is replaced by renaming a new one over it. That needs other rights than writing does, and keeps no metadata.
import { accessSync, constants, type Stats, statSync } from "node:fs";
import type { FileHandle } from "node:fs/promises";
import { dirname } from "node:path";
import { cannot } from "../failure.js";

const SET_USER = 0o4000;
const SET_GROUP = 0o2000;
const STICKY = 0o1000;

/** A rename would replace even a file that the user may not write. */
export function checkWritable(path: string): void {
  try {
    accessSync(path, constants.W_OK);
  } catch (error) {
    throw cannot(`write ${path}`, error);
  }
}

/** In a sticky folder such as /tmp, only root and the owner of the file or of the folder may replace a file. */
export function checkSticky(name: string, place: string, file: Stats): void {
  const folder = statSync(dirname(place));
  if (folder.mode & STICKY && ![0, file.uid, folder.uid].includes(process.geteuid?.() ?? 0))
    throw new Error(`Cannot replace ${name}: it belongs to another user, and its folder is sticky.`);
}

/** Gives a file the mode of the old one, and as far as that is allowed its owner and group. Tells if the group is kept. */
export async function inherit(file: FileHandle, old: Stats): Promise<boolean> {
  // Only root can give a file away, but any member of a group can give it that group.
  await file
    .chown(old.uid, old.gid)
    .catch(() => file.chown(-1, old.gid))
    .catch(() => {});
  const { uid, gid } = await file.stat();
  // These bits would now lend the rights of someone else.
  const dropped = (uid === old.uid ? 0 : SET_USER) | (gid === old.gid ? 0 : SET_GROUP);
  await file.chmod(old.mode & 0o7777 & ~dropped);
  return gid === old.gid;
}
