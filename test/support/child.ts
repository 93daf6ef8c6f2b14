import { execFileSync } from "node:child_process";

/**
 * Runs a module against the built package in a process of its own, and parses the JSON that it prints.
 * With `megabytes`, the system refuses the process more memory than that, touched or not.
 */
export function inChild(source, flags = [], { megabytes, seconds = 200 } = {}) {
  const node = [process.execPath, ...flags, "--input-type=module", "--eval", source];
  const [command, ...args] = megabytes
    ? ["bash", "-c", `ulimit -d ${1024 * megabytes} && exec "$@"`, "-", ...node]
    : node;
  return JSON.parse(execFileSync(command, args, { encoding: "utf8", stdio: "pipe", timeout: 1000 * seconds }));
}
