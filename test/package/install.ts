// Packs the built package once, and installs the tarball in a folder outside the checkout.
import { execFileSync } from "node:child_process";
import { cpSync, mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { CHILD_ENV, installNested } from "../../scripts/nested.js";
import { writeDatabase } from "./database.js";

export function run(cwd, command, ...args) {
  try {
    return execFileSync(command, args, {
      cwd,
      encoding: "utf8",
      stdio: "pipe",
      env: { ...CHILD_ENV, NO_COLOR: "1", DENO_NO_UPDATE_CHECK: "1" },
    });
  } catch (error) {
    throw new Error(`${error.message}\n${error.stdout}`);
  }
}

export const runtime = (name) => resolve("test/package/runtimes/node_modules/.bin", name);
export const linter = (name) => resolve("test/package/linters/node_modules/.bin", name);
export const tool = (name) => resolve("node_modules/.bin", name);

export function newConsumer() {
  const folder = mkdtempSync(join(tmpdir(), "blobcodec-"));
  cpSync("test/package/consumer", folder, { recursive: true });
  writeDatabase(folder);
  return folder;
}

export default async function setup(project) {
  await installNested("test/package/runtimes");
  await installNested("test/package/linters");
  const folder = newConsumer();
  const tarball = join(
    folder,
    run(".", "npm", "pack", "--silent", "--ignore-scripts", "--pack-destination", folder).trim().split("\n").at(-1),
  );
  run(folder, "npm", "install", "--offline", "--ignore-scripts", tarball);
  project.provide("consumer", folder);
  project.provide("tarball", tarball);
  return () => rmSync(folder, { recursive: true });
}
