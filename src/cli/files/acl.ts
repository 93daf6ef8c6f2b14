// POSIX access control lists. Node has no call for them, so `ls` finds them and GNU `cp` copies them.
//
// Where a file has an ACL, the group's bits of its mode are a mask: the most that any entry grants. The same mode
// without the ACL would grant all of that to the group.
import { spawnSync } from "node:child_process";

/** What is passed to one `ls`. A name has at most 4 KiB, and macOS allows 1 MiB of arguments. */
const BATCH = 200;

const known = new Map<string, boolean | undefined>();

/** What a program of the system prints, if it succeeds. */
function outputOf(program: string, args: readonly string[]): string | undefined {
  const env = { PATH: `/usr/bin:/bin:${process.env.PATH ?? "/bin"}`, LC_ALL: "C" };
  const { status, stdout } = spawnSync(program, args, { env, encoding: "latin1", maxBuffer: Infinity });
  return status === 0 ? stdout : undefined;
}

/** `ls -l` prints a `+` after the mode of a file with an ACL. `-f` keeps the order, and `-q` each file on one line. */
function askSystem(paths: readonly string[]): boolean[] | undefined {
  if (process.platform === "win32") return paths.map(() => false);
  const lines = outputOf("ls", ["-fdlnqL", "--", ...paths])?.match(/.+/g);
  return lines?.length === paths.length ? lines.map((line) => line[10] === "+") : undefined;
}

/** Spares `hasAcl` a process for each of these. */
export function lookUpAcls(paths: readonly string[]): void {
  const unknown = [...new Set(paths)].filter((path) => !known.has(path));
  for (let at = 0; at < unknown.length; at += BATCH) {
    const batch = unknown.slice(at, at + BATCH);
    for (const [index, answer] of askSystem(batch)?.entries() ?? []) known.set(batch[index], answer);
  }
}

/** Undefined where that cannot be found out. A folder's default ACL counts too. */
export function hasAcl(path: string): boolean | undefined {
  if (!known.has(path)) known.set(path, askSystem([path])?.[0]);
  return known.get(path);
}

/** Gives `to` the mode and the ACL of `from`, or takes its ACL away if `from` has none. Tells if that worked. */
export function copyAcl(from: string, to: string): boolean {
  const isCopied = outputOf("cp", ["--attributes-only", "--preserve=mode", "--", from, to]) !== undefined;
  return isCopied && askSystem([to])?.[0] === hasAcl(from);
}
