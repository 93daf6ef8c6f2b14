// The files that the words of a call stand for, and their places under --out.
import { existsSync, lstatSync, mkdirSync, readdirSync, statSync } from "node:fs";
import { basename, dirname, resolve, sep } from "node:path";
import { cannot, WrongCall } from "../failure.js";
import { Input } from "../files/input.js";
import { checkTypedName, exactName, realPath } from "../files/names.js";
import { checkOutput, isTemporaryName } from "../files/output.js";
import { modeFrom } from "../files/ownership.js";
import { isNoteName } from "./notes.js";

export interface Source {
  readonly input: Input;
  /** The same for each name of a plain file, but for its hard links. */
  readonly real: string;
  /** The folders that it was found in, from the one that was named downwards. Empty if it was named itself. */
  readonly folders: readonly string[];
}

/** `join` would take `link/..` for this folder, and make a bare - of `./-`. */
const inside = (folder: string, name: string): string =>
  folder.endsWith("/") || folder.endsWith(sep) ? folder + name : folder + sep + name;

function isFolder(path: string): boolean {
  return path !== "-" && existsSync(path) && statSync(path).isDirectory();
}

function namesIn(folder: string): Buffer[] {
  try {
    return readdirSync(folder, "buffer").sort(Buffer.compare);
  } catch (error) {
    throw cannot(`read ${folder}`, error);
  }
}

function* filesBelow(folder: string, above: readonly string[]): Generator<[path: string, folders: string[]]> {
  const folders = [...above, folder];
  for (const name of namesIn(folder)) {
    const path = exactName(Buffer.concat([Buffer.from(inside(folder, "")), name]));
    // A run that was killed leaves these.
    if (isTemporaryName(basename(path)) || isNoteName(basename(path))) continue;
    const stats = lstatSync(path);
    if (stats.isDirectory()) yield* filesBelow(path, folders);
    else if (stats.isFile()) yield [path, folders];
    else {
      const kind = stats.isSymbolicLink() ? "a symbolic link" : "a special file";
      throw new WrongCall(`${path} is ${kind}, and a folder may hold only plain files. No file was written.`);
    }
  }
}

/** A file may be named twice, also through a link, and is then listed once. */
export function findSources(paths: readonly string[], printing: boolean): Source[] {
  const sources = new Map<string, Source>();
  for (const given of paths) {
    checkTypedName(given);
    for (const [path, folders] of isFolder(given) ? filesBelow(given, []) : [[given, []] as const]) {
      const input = new Input(path, { printing });
      const real = input.size === undefined ? path : realPath(path);
      if (!sources.has(real)) sources.set(real, { input, real, folders });
    }
  }
  return [...sources.values()];
}

/** The next run would take the outputs for inputs. */
export function checkOutside(out: string, paths: readonly string[]): void {
  let existing = out;
  while (!existsSync(existing) && dirname(existing) !== existing) existing = dirname(existing);
  const real = inside(realPath(existing), out.slice(out.startsWith(existing) ? existing.length : 0));
  const outer = paths.find(
    (path) => isFolder(path) && inside(resolve(real), "").startsWith(inside(realPath(path), "")),
  );
  if (outer !== undefined) throw new WrongCall(`--out ${out} is inside ${outer}, the folder that is being swapped.`);
}

/** The folders from `out` down to a source's place. Each stands for the source's folder of the same depth. */
function foldersUnder(out: string, { folders }: Source): string[] {
  const made = [out];
  for (const folder of folders.slice(1)) made.push(inside(made[made.length - 1], basename(folder)));
  return made;
}

/** Where each source goes, once it is known that all can. */
export function placesUnder(
  out: string,
  sources: readonly Source[],
  inputs: readonly Input[],
  force: boolean,
): string[] {
  const takenBy = new Map<string, string>();
  for (const source of sources)
    for (const [depth, folder] of foldersUnder(out, source).entries()) takenBy.set(folder, source.folders[depth]);
  return sources.map((source) => {
    const { name, path } = source.input;
    const place = inside(foldersUnder(out, source).at(-1) as string, basename(path));
    if (takenBy.has(place)) throw new WrongCall(`${takenBy.get(place)} and ${name} would both become ${place}.`);
    takenBy.set(place, name);
    checkOutput(place, inputs, force);
    return place;
  });
}

function makeFolder(path: string, original: string | undefined): void {
  try {
    if (isFolder(path)) return;
    mkdirSync(dirname(path), { recursive: true });
    // Files that anyone may read can be private by their folder alone.
    const mode = original === undefined ? 0o777 : modeFrom(original, statSync(original), dirname(path));
    mkdirSync(path, { recursive: true, mode });
  } catch (error) {
    throw cannot(`make the folder ${path}`, error);
  }
}

export function makeFolders(out: string, sources: readonly Source[]): void {
  for (const source of sources)
    for (const [depth, folder] of foldersUnder(out, source).entries()) makeFolder(folder, source.folders[depth]);
}
