// Who may use the files that we write. A file is replaced by renaming a new one over it, which needs other rights than
// writing does, and keeps no metadata.
import { accessSync, constants, type Stats, statSync } from "node:fs";
import type { FileHandle } from "node:fs/promises";
import { dirname } from "node:path";
import { cannot } from "../failure.js";
import { copyAcl, hasAcl } from "./acl.js";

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

/** For a file of another group. Members of either group may now count as others, so both get what both had. */
function withAnotherGroup(mode: number): number {
  const shared = (mode >> 3) & mode & 0o7;
  return (mode & ~0o77) | (shared << 3) | shared;
}

function groupOfNewFiles(folder: string): number | undefined {
  const { mode, gid } = statSync(folder);
  return process.platform === "linux" && !(mode & SET_GROUP) ? process.getegid?.() : gid;
}

/** The mode, before the umask, for what is made in `folder` from `original`. It lets in no one whom that keeps out. */
export function modeFrom(original: string, { mode, gid }: Stats, folder: string): number {
  // Under an ACL, the mode does not tell who is kept out.
  const path = original === "-" ? `/proc/${process.pid}/fd/0` : original;
  if ((mode & 0o77) === 0 || hasAcl(path) === true) return 0o700;
  const isSameGroup = hasAcl(path) === false && gid === groupOfNewFiles(folder);
  return 0o700 | ((isSameGroup ? mode : withAnotherGroup(mode)) & 0o77);
}

export interface Replacement {
  /** For messages. */
  readonly name: string;
  /** The real path of the old file. */
  readonly place: string;
  readonly temporary: string;
  /** Whether it is an error if the group cannot be kept. */
  readonly needsGroup: boolean;
}

/** Gives a file the mode and the ACL of the old one, and as far as that is allowed its owner and its group. */
export async function inherit(file: FileHandle, old: Stats, replacement: Replacement): Promise<void> {
  const { name, place, temporary, needsGroup } = replacement;
  const refusal = (reason: string): Error =>
    new Error(`Cannot replace ${name}: ${reason}. Write to a new place with --out.`);
  // Only root can give a file away, but any member of a group can give it that group.
  await file
    .chown(old.uid, old.gid)
    .catch(() => file.chown(-1, old.gid))
    .catch(() => {});
  const { uid, gid } = await file.stat();

  const oldHasAcl = hasAcl(place);
  if (oldHasAcl === undefined) throw refusal("the program ls is needed to tell whether it has an ACL, and failed");
  if (gid !== old.gid && (needsGroup || oldHasAcl)) throw refusal("it would lose its group, which you are not in");
  // A new file gets the default ACL of its folder, which the old one may not have had.
  const mayHaveGainedAcl = process.platform === "linux" && hasAcl(dirname(place));
  if ((oldHasAcl || mayHaveGainedAcl) && !copyAcl(place, temporary))
    throw refusal("it or its folder has an ACL, and GNU cp is needed to keep its rights as they are");

  // These bits would now lend the rights of someone else.
  const dropped = (uid === old.uid ? 0 : SET_USER) | (gid === old.gid ? 0 : SET_GROUP);
  const mode = old.mode & 0o7777 & ~dropped;
  await file.chmod(gid === old.gid ? mode : withAnotherGroup(mode)).catch((error) => {
    throw cannot(`write ${name}`, error);
  });
}
