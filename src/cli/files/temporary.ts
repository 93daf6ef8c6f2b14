// Temporary files, which are removed when the process ends, unless it is killed outright.
import { spawn } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { type FileHandle, open } from "node:fs/promises";
import { constants, tmpdir } from "node:os";
import { join } from "node:path";

/** Those that a user, a timer or a limit sends, and that end a process unless it listens. */
const SIGNALS = ["SIGINT", "SIGQUIT", "SIGTERM", "SIGHUP", "SIGUSR2", "SIGALRM", "SIGVTALRM", "SIGXCPU"] as const;

/** Reads paths, each ended by a NUL. Its input ends when this process does, and it then removes them. */
const SWEEPER = `
  for (const signal of ${JSON.stringify(SIGNALS)}) process.on(signal, () => {});
  const fs = require("node:fs");
  for (const path of fs.readFileSync(0, "utf8").split("\\0").slice(0, -1))
    fs.rmSync(path, { recursive: true, force: true });`;

const paths = new Set<string>();
/** A file that another thread is still creating would appear after its removal. */
let created: Promise<unknown> | undefined;
let isListening = false;
let mayBlock = false;
let sweepLater: ((path: string) => void) | undefined;

function removeAll(): void {
  for (const path of paths) rmSync(path, { recursive: true, force: true });
}

async function interrupted(signal: NodeJS.Signals): Promise<void> {
  await created;
  removeAll();
  process.off(signal, interrupted);
  try {
    process.kill(process.pid, signal);
  } catch {
    // Windows reports a closed console as SIGHUP, but cannot send that. This is the status that a shell would give.
    process.exit(128 + constants.signals[signal]);
  }
}

/** From now on, a signal waits until the running code does, and the files are removed before the process ends. */
export function deferSignals(): void {
  if (!isListening) for (const signal of SIGNALS) process.on(signal, interrupted);
  isListening = true;
}

/**
 * No listener runs during a query, and nothing but a signal's default action can stop one. So signals are left to end
 * the process at once, and a second process removes the files.
 */
export function expectLongQueries(): void {
  mayBlock = true;
}

function startSweeper(): (path: string) => void {
  // It shares standard error, so whoever reads that to its end has also waited for the removal.
  const sweeper = spawn(process.execPath, ["-e", SWEEPER], {
    stdio: ["pipe", "ignore", "inherit"],
    env: { ...process.env, NODE_OPTIONS: "" },
    detached: true,
    windowsHide: true,
  });
  sweeper.on("error", deferSignals).unref();
  sweeper.stdin?.on("error", deferSignals);
  process.on("exit", () => sweeper.kill("SIGKILL"));
  return (path) => sweeper.stdin?.write(`${path}\0`);
}

function removeAtExit(path: string): void {
  if (paths.size === 0) {
    process.on("exit", removeAll);
    if (mayBlock) sweepLater = startSweeper();
    else deferSignals();
  }
  paths.add(path);
  sweepLater?.(path);
}

export function createTemporary(path: string, mode: number): Promise<FileHandle> {
  removeAtExit(path);
  const file = open(path, "wx", mode);
  created = Promise.allSettled([created, file]).then(() => {});
  return file;
}

export function temporaryPath(): string {
  const folder = mkdtempSync(join(tmpdir(), "blobcodec-"));
  removeAtExit(folder);
  return join(folder, "data");
}
