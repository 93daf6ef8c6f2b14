// What is large or needs a compiler stays out of the root install, in packages that are installed on first use.
import { spawnSync } from "node:child_process";
import { unlessUpToDate } from "./stamp.js";

/** Without what `npm run` adds, which would point a child npm back at this checkout. */
export const CHILD_ENV = Object.fromEntries(
  Object.entries(process.env).filter(([name]) => !/^npm_(package|lifecycle|config_local)|^NODE_PATH/.test(name)),
);

/** Runs `npm ci` in a folder of the checkout, unless its install is up to date with its lock file. */
export function installNested(folder: string): Promise<void> {
  const step = {
    stamp: `${folder}/node_modules/.installed`,
    inputs: [`${folder}/package.json`, `${folder}/package-lock.json`],
    outputs: [],
  };
  return unlessUpToDate(step, () => {
    console.error(`Installing the packages of ${folder}…`);
    const { status } = spawnSync("npm ci", {
      cwd: folder,
      env: CHILD_ENV,
      stdio: ["ignore", "ignore", "inherit"],
      shell: true,
    });
    if (status !== 0) throw new Error(`npm ci failed in ${folder}.`);
  });
}
