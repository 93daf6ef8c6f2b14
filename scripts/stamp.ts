// A stamp is a file that holds the hash of a finished step's inputs, so that the step is not done twice.
import { createHash } from "node:crypto";
import { existsSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";

function filesIn(path: string): string[] {
  if (!existsSync(path)) return [];
  if (!statSync(path).isDirectory()) return [path];
  return readdirSync(path)
    .sort()
    .flatMap((name) => filesIn(join(path, name)));
}

function hashOf(paths: string[]): string {
  const hash = createHash("sha256");
  for (const file of paths.flatMap(filesIn)) {
    const bytes = readFileSync(file);
    hash.update(`${file}\0${bytes.length}\0`).update(bytes);
  }
  return hash.digest("hex");
}

interface Step {
  stamp: string;
  /** Files and folders that the step reads. */
  inputs: string[];
  /** Files and folders that it writes. It is done again if one of them is changed or removed. */
  outputs: string[];
}

export async function unlessUpToDate({ stamp, inputs, outputs }: Step, work: () => unknown): Promise<void> {
  // Hashed before the work, so that an edit made during it counts as a change.
  const inputHash = hashOf(inputs);
  const state = (): string => `${inputHash} ${hashOf(outputs)}\n`;
  if (existsSync(stamp) && readFileSync(stamp, "utf8") === state()) return;
  rmSync(stamp, { force: true });
  await work();
  writeFileSync(stamp, state());
}
