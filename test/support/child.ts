import { execFileSync } from "node:child_process";

/** Runs a module against the built package in a process of its own, and parses the JSON that it prints. */
export function inChild(source, flags = []) {
  const args = [...flags, "--input-type=module", "--eval", source];
  return JSON.parse(execFileSync(process.execPath, args, { encoding: "utf8", stdio: "pipe", timeout: 100_000 }));
}
