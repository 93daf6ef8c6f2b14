import { spawnSync } from "node:child_process";

/** Gives what the tool printed. If it fails, shows that and ends the build. */
function run(script: string, args: string[]): string {
  const { status, stdout } = spawnSync(process.execPath, [`node_modules/${script}`, ...args], {
    encoding: "utf8",
    stdio: ["ignore", "pipe", "inherit"],
  });
  if (status === 0) return stdout;
  console.error(stdout);
  process.exit(status ?? 1);
}

export const asc = (...args: string[]): string => run("assemblyscript/bin/asc.js", args);
export const tsc = (...args: string[]): string => run("typescript/bin/tsc", args);
