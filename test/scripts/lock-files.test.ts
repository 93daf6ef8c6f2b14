import { readFileSync } from "node:fs";
import { expect, it } from "vitest";

const FOLDERS = [
  ".",
  "bench/peers",
  "test/drivers",
  "test/package/linters",
  "test/package/next",
  "test/package/runtimes",
  "test/versions",
];
const read = (file) => JSON.parse(readFileSync(file, "utf8"));

it.each(FOLDERS)("the lock file of %s has its package's version, and names no registry", (folder) => {
  const { version, packages } = read(`${folder}/package-lock.json`);
  expect(version).toBe(read(`${folder}/package.json`).version);
  expect(Object.keys(packages).filter((name) => "resolved" in packages[name])).toEqual([]);
});
