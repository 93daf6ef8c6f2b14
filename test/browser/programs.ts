import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";

/** The program that an environment variable names, or else the one on the PATH. */
export function findProgram(name, variable) {
  const onPath = process.env.PATH.split(delimiter).map((folder) => join(folder, name));
  const path = process.env[variable] ?? onPath.find((each) => existsSync(each));
  if (!path) throw new Error(`Install ${name}, or set ${variable} to its path.`);
  return path;
}
