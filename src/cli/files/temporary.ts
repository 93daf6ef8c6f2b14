// Temporary files, which are removed when the process ends, unless it is killed outright.
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";

/** Those that a user, a timer or a limit sends, and that end a process unless it listens. */
const SIGNALS = ["SIGINT", "SIGQUIT", "SIGTERM", "SIGHUP", "SIGUSR2", "SIGALRM", "SIGVTALRM", "SIGXCPU"] as const;

const paths = new Set<string>();

function removeAll(): void {
  for (const path of paths) rmSync(path, { recursive: true, force: true });
}

function interrupted(signal: NodeJS.Signals): void {
  removeAll();
  process.off(signal, interrupted);
  process.kill(process.pid, signal);
}

/** Until now a signal could end the process at once, even in the middle of a long query. */
export function removeAtExit(path: string): void {
  if (paths.size === 0) {
    process.on("exit", removeAll);
    for (const signal of SIGNALS) process.on(signal, interrupted);
  }
  paths.add(path);
}

export function temporaryPath(): string {
  const folder = mkdtempSync(join(tmpdir(), "blobcodec-"));
  removeAtExit(folder);
  return join(folder, "data");
}
