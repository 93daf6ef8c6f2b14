import { execFileSync } from "node:child_process";

/**
 * Runs a module against the built package in a process of its own, and parses the JSON that it prints.
 * With `megabytes`, the system refuses the process more memory than that, touched or not. That needs Linux and bash.
 */
export function inChild(source, flags = [], { megabytes, seconds = 200 } = {}) {
  const node = [process.execPath, ...flags, "--input-type=module", "--eval", source];
  const [command, ...args] = megabytes
    ? ["bash", "-c", `ulimit -d ${1024 * megabytes} && exec "$@"`, "-", ...node]
    : node;
  return JSON.parse(execFileSync(command, args, { encoding: "utf8", stdio: "pipe", timeout: 1000 * seconds }));
}

/**
 * Source text that defines `peak()` in a child: the most bytes that it has had resident. `maxRSS` will not do, since
 * a child starts with its parent's. It needs Linux.
 */
export const PEAK = `const peak = () =>
  1024 * /VmHWM:\\s*(\\d+)/.exec(process.getBuiltinModule("fs").readFileSync("/proc/self/status", "utf8"))[1];`;
