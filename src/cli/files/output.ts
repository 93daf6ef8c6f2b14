// Output goes to a temporary file beside its place, and is renamed when it is whole.
import { randomBytes } from "node:crypto";
import { type BigIntStats, fstatSync, lstatSync, openSync, renameSync, statSync } from "node:fs";
import { open } from "node:fs/promises";
import { basename, dirname, format } from "node:path";
import { isatty } from "node:tty";
import { cannot, WrongCall } from "../failure.js";
import { descriptorOf } from "./descriptor.js";
import type { Input } from "./input.js";
import { realPath } from "./names.js";
import { checkSticky, inherit, modeFrom } from "./ownership.js";
import { exactStats, identityOf, sideFiles } from "./same-file.js";
import { createTemporary, deferSignals } from "./temporary.js";
import { unfinished } from "./unfinished.js";
import { print, writeAll } from "./write.js";

export interface Output {
  readonly isTerminal: boolean;
  /** Where the bytes are until `publish`, if they are not yet in their place. */
  readonly temporary?: string | undefined;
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

export const isTemporaryName = (name: string): boolean => /^\.blobcodec-[\da-f]{12}\.tmp$/.test(name);

function statsOf(path: string): BigIntStats | undefined {
  try {
    return statSync(path, { bigint: true, throwIfNoEntry: false });
  } catch (error) {
    throw cannot(`write ${path}`, error);
  }
}

const inputNames = new WeakMap<readonly Input[], Map<string, string>>();

/** The name of the input that each file is part of, by its identity. It is made once for each list, which may be long. */
function namesByIdentity(inputs: readonly Input[]): Map<string, string> {
  let names = inputNames.get(inputs);
  if (names) return names;
  names = new Map();
  for (const { name, size, path } of inputs)
    for (const file of [exactStats(path), ...(size === undefined ? [] : sideFiles(path))])
      names.set(identityOf(file), name);
  inputNames.set(inputs, names);
  return names;
}

/** Refuses a path that is an input, or that exists when `force` is not set. */
export function checkOutput(path: string | undefined, inputs: readonly Input[], force: boolean): void {
  if (path === undefined || path === "-") return;
  const existing = statsOf(path);
  if (existing?.isDirectory()) throw new WrongCall(`Cannot write ${path}: it is a folder.`);
  if (existing && !existing.isFile()) return;
  if (existing) {
    const name = namesByIdentity(inputs).get(identityOf(existing));
    if (name !== undefined) throw new WrongCall(`Cannot write ${path}: it is part of the input, ${name}.`);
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

/** No input may be the output. A new file is no more readable than any of the `originals` that it is made from. */
export async function openOutput(
  path: string | undefined,
  inputs: readonly Input[],
  force: boolean,
  originals = inputs,
): Promise<Output> {
  checkOutput(path, inputs, force);
  const existing = path === undefined || path === "-" ? undefined : statsOf(path);
  const descriptor = existing && descriptorOf(path as string);
  if (path === undefined || path === "-" || descriptor === 1) {
    unfinished.set("-", false);
    return STANDARD_OUTPUT;
  }
  // Nothing is owed to a device such as /dev/null.
  if (!existing?.isCharacterDevice()) unfinished.set(path, descriptor === undefined && existing?.isFile() !== false);
  if (descriptor !== undefined && existing?.isFile()) return continueFile(path, descriptor);
  return replaceFile(path, { originals, lastCheck: () => checkOutput(path, inputs, force) });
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
  /** What the file is made from. */
  readonly originals?: readonly Input[];
}

/** The mode of a pipe says nothing of its data. */
function newFileMode(originals: readonly Input[], folder: string): number {
  const files = originals.filter(({ stats }) => stats.isFile());
  return files.reduce((mode, { path, stats }) => mode & modeFrom(path, stats, folder), 0o666);
}

/** A file that is replaced keeps its mode, its ACL and, where that is allowed, its owner and its group. */
export async function replaceFile(path: string, replacing: Replacing = {}): Promise<Output> {
  const { lastCheck, needsGroup = false, originals = [] } = replacing;
  const failing = (error: unknown): never => {
    throw cannot(`write ${path}`, error);
  };
  const existing = statsOf(path) && statSync(path);
  // A device or a named pipe is written to, and never replaced.
  const isSpecial = existing !== undefined && !existing.isFile();
  const place = existing && !isSpecial ? realPath(path) : path;
  if (existing && !isSpecial) checkSticky(path, place, existing);
  const temporary = format({ dir: dirname(place), base: `.blobcodec-${randomBytes(6).toString("hex")}.tmp` });
  const create = async () => createTemporary(temporary, existing ? 0o600 : newFileMode(originals, dirname(place)));
  const file = await (isSpecial ? open(path, "w") : create()).catch(failing);

  return {
    isTerminal: isSpecial && isatty(file.fd),
    temporary: isSpecial ? undefined : temporary,
    write: (data) => writeAll(file.fd, path, data),
    rewrite: isSpecial ? undefined : (data) => writeAll(file.fd, path, data, 0),
    async close() {
      if (!isSpecial) {
        if (existing) await inherit(file, existing, { name: path, place, temporary, needsGroup });
        await file.sync().catch(failing);
      }
      await file.close().catch(failing);
    },
    publish() {
      if (isSpecial) return;
      deferSignals();
      lastCheck?.();
      try {
        renameSync(temporary, place);
      } catch (error) {
        failing(error);
      }
      unfinished.delete(path);
    },
  };
}
