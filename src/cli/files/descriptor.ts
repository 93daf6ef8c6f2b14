// Paths such as /dev/stdout and /dev/fd/3, which stand for a file that is already open.
import { lstatSync, readlinkSync } from "node:fs";
import { basename, dirname, isAbsolute, join } from "node:path";
import { exactName, realPath } from "./names.js";

const DESCRIPTOR = /^\/(?:dev|proc\/(\d+)(?:\/task\/\d+)?)\/fd\/(\d+)$/;

/** The descriptor that an existing path leads to, through any links. It is "foreign" if another process holds it. */
export function descriptorOf(path: string): number | "foreign" | undefined {
  const folder = realPath(dirname(path));
  const place = join(folder, basename(path));
  const [, owner = process.pid, descriptor] = DESCRIPTOR.exec(place) ?? [];
  if (descriptor) return Number(owner) === process.pid ? Number(descriptor) : "foreign";
  if (!lstatSync(place).isSymbolicLink()) return undefined;
  const target = exactName(readlinkSync(place, "buffer"));
  return descriptorOf(isAbsolute(target) ? target : `${folder}/${target}`);
}
