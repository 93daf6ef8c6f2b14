// Output goes to a temporary file beside its place, and is renamed when it is whole.
import { randomBytes } from "node:crypto";
import { fstatSync, lstatSync, openSync, realpathSync, renameSync, type Stats, statSync } from "node:fs";
import { open } from "node:fs/promises";
import { basename, dirname, format } from "node:path";
import { isatty } from "node:tty";
import { cannot, WrongCall } from "../failure.js";
import { descriptorOf } from "./descriptor.js";
import type { Input } from "./input.js";
import { checkSticky, inherit } from "./ownership.js";
import { isSameFile, sideFiles } from "./same-file.js";
import { removeAtExit } from "./temporary.js";
import { print, writeAll } from "./write.js";

export interface Output {
  readonly isTerminal: boolean;
  write(data: string | Uint8Array): Promise<void>;
  /** Writes over the first bytes. Absent where that cannot be done. */
  rewrite?(data: Uint8Array): Promise<void>;
  /** Makes sure that all has reached the disk. */
  close(): Promise<void>;
  /** Gives the closed file its name. It does not wait, so that a signal cannot come between several of these. */
  publish(): void;
}

export const STANDARD_OUTPUT: Output = {
  isTerminal: process.stdout.isTTY === true,
  write: print,
  close: async () => {},
  publish() {},
};

export function refuseBinary(output: Output): void {
  if (output.isTerminal)
    throw new WrongCall("The output is binary, so it is not written to a terminal. Give --out, or a pipe.");
}

function statsOf(path: string): Stats | undefined {
  try {
    return statSync(path, { throwIfNoEntry: false });
  } catch (error) {
    throw cannot(`write ${path}`, error);
  }
}

/** Refuses a path that is an input, or that exists when `force` is not set. */
export function checkOutput(path: string | undefined, inputs: readonly Input[], force: boolean): void {
  if (path === undefined || path === "-") return;
  const existing = statsOf(path);
  if (existing?.isDirectory()) throw new WrongCall(`Cannot write ${path}: it is a folder.`);
  if (existing && !existing.isFile()) return;
  if (existing) {
    for (const { stats, name, size, path: inputPath } of inputs) {
      const files = [stats, ...(size === undefined ? [] : sideFiles(inputPath))];
      if (files.some((file) => isSameFile(file, existing)))
        throw new WrongCall(`Cannot write ${path}: it is part of the input, ${name}.`);
    }
    if (descriptorOf(path) !== undefined) return;
  }
  if (!force && lstatSync(path, { throwIfNoEntry: false }))
    throw new WrongCall(`${path} exists. Give --force to replace it.`);
}

/** Whether two outputs would write over each other. Neither need exist yet. */
export function isSamePlace(...paths: [string | undefined, string]): boolean {
  const [one, other] = paths.map((path) => {
    const existing = path === undefined || path === "-" ? fstatSync(1, { bigint: true }) : statsOf(path);
    const { dev, ino } = existing ?? statsOf(dirname(path as string)) ?? {};
    return `${dev} ${ino} ${existing ? "" : basename(path as string)}`;
  });
  return one === other && paths[1] !== "/dev/null";
}

export async function openOutput(path: string | undefined, inputs: readonly Input[], force: boolean): Promise<Output> {
  if (path === undefined || path === "-") return STANDARD_OUTPUT;
  checkOutput(path, inputs, force);
  const existing = statsOf(path);
  const descriptor = existing && descriptorOf(path);
  if (descriptor === 1) return STANDARD_OUTPUT;
  if (descriptor !== undefined && existing?.isFile()) return continueFile(path, descriptor);
  return replaceFile(path, { lastCheck: () => checkOutput(path, inputs, force) });
}

/** Whoever opened the file has chosen whether to empty it, and may write to it again afterwards. */
function continueFile(path: string, descriptor: number | "foreign"): Output {
  try {
    const own = descriptor === "foreign" ? openSync(path, "a") : descriptor;
    return { ...STANDARD_OUTPUT, isTerminal: false, write: (data) => writeAll(own, path, data) };
  } catch (error) {
    throw cannot(`write ${path}`, error);
  }
}

interface Replacing {
  /** Runs just before the file gets its name. */
  readonly lastCheck?: () => void;
  /** Whether it is an error if the file's group cannot be kept. */
  readonly needsGroup?: boolean;
}

/** A file that is replaced keeps its mode and, where that is allowed, its owner and its group. */
export async function replaceFile(path: string, { lastCheck, needsGroup }: Replacing = {}): Promise<Output> {
  const failing = (error: unknown): never => {
    throw cannot(`write ${path}`, error);
  };
  const existing = statsOf(path);
  // A device or a named pipe is written to, and never replaced.
  const isSpecial = existing !== undefined && !existing.isFile();
  const place = existing && !isSpecial ? realpathSync.native(path) : path;
  if (existing && !isSpecial) checkSticky(path, place, existing);
  const temporary = format({ dir: dirname(place), base: `.blobcodec-${randomBytes(6).toString("hex")}.tmp` });
  if (!isSpecial) removeAtExit(temporary);
  const file = await (isSpecial ? open(path, "w") : open(temporary, "wx", existing && 0o600)).catch(failing);

  return {
    isTerminal: isSpecial && isatty(file.fd),
    write: (data) => writeAll(file.fd, path, data),
    rewrite: isSpecial ? undefined : (data) => writeAll(file.fd, path, data, 0),
    async close() {
      if (!isSpecial) {
        if (existing && !(await inherit(file, existing).catch(failing)) && needsGroup)
          throw new Error(`Cannot replace ${path}: it would lose its group, which you are not in. Use --out DIR.`);
        await file.sync().catch(failing);
      }
      await file.close().catch(failing);
    },
    publish() {
      if (isSpecial) return;
      lastCheck?.();
      try {
        renameSync(temporary, place);
      } catch (error) {
        failing(error);
      }
    },
  };
}
