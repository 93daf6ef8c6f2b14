// Swapping a file again would undo it, and many files cannot be renamed at once. So for as long as the renames of
// --in-place take, each folder has a note, from which a later run can tell the files that are done:
//
//   .blobcodec-JOB.swap    [{ "name": "a.bin", "before": MARK, "after": MARK, "temporary": ".blobcodec-….tmp" }, …]
//
// JOB is a hash of the files and of how they are swapped. A MARK is a file's inode, size and time of writing, which a
// rename keeps. All notes are written before the first rename, and none is removed before the last.
import { createHash } from "node:crypto";
import { closeSync, fsyncSync, openSync, readdirSync, readFileSync, rmSync, statSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { cannot } from "../failure.js";
import { isTemporaryName, replaceFile } from "../files/output.js";

interface Entry {
  readonly name: string;
  readonly before: string;
  readonly after: string;
  readonly temporary: string;
}

interface Note {
  readonly path: string;
  readonly entries: readonly Entry[];
}

export const isNoteName = (name: string): boolean => /^\.blobcodec-[\da-f]{16}\.swap$/.test(name);

function markOf(path: string): string {
  const stats = statSync(path, { bigint: true, throwIfNoEntry: false });
  return stats ? `${stats.ino} ${stats.size} ${stats.mtimeNs}` : "missing";
}

const isEntry = (entry: Partial<Entry>): boolean =>
  [entry.name, entry.before, entry.after].every((text) => typeof text === "string") &&
  isTemporaryName(`${entry.temporary}`);

function readNote(path: string): Note[] {
  try {
    const entries: Entry[] = JSON.parse(readFileSync(path, "utf8"));
    if (!entries.every(isEntry)) throw new Error("it is damaged");
    return [{ path, entries }];
  } catch (error) {
    // Another run in this folder has just ended.
    if ((error as NodeJS.ErrnoException).code === "ENOENT") return [];
    throw cannot(`read ${path}, which lists the files of a swap that was stopped`, error);
  }
}

function notesIn(folder: string): Note[] {
  let names: string[] = [];
  try {
    names = readdirSync(folder);
  } catch {
    // A folder may let its files be used, but not listed.
  }
  return names.filter(isNoteName).flatMap((name) => readNote(join(folder, name)));
}

/** After a power cut, the disk must not have a later step without an earlier one. */
function syncFolder(folder: string): void {
  try {
    const descriptor = openSync(folder, "r");
    try {
      fsyncSync(descriptor);
    } finally {
      closeSync(descriptor);
    }
  } catch {
    // Windows and some file systems cannot.
  }
}

const listed = (paths: readonly string[]): string => paths.map((path) => JSON.stringify(path)).join(", ");

/** The notes of one call. Its files are given by their real paths. */
export class Notes {
  /** The files that an earlier run of this call has swapped. */
  private readonly done = new Map<string, Entry>();
  /** Whether that run was stopped only while it removed its notes. */
  private readonly isComplete: boolean;
  private readonly name: string;
  private readonly folders: readonly string[];

  /** Throws if a stopped run has left some of `files` in a state that this call, described by `how`, cannot finish. */
  constructor(
    private readonly files: readonly string[],
    how: unknown,
  ) {
    const job = createHash("sha256").update(JSON.stringify([how, [...files].sort()]));
    this.name = `.blobcodec-${job.digest("hex").slice(0, 16)}.swap`;
    this.folders = [...new Set(files.map((file) => dirname(file)))];

    const wanted = new Set(files);
    const notes = this.folders
      .flatMap(notesIn)
      .filter(({ path, entries }) => entries.some(({ name }) => wanted.has(join(dirname(path), name))));
    const changed: string[] = [];
    const leftovers: string[] = [];
    for (const { path, entries } of notes) {
      for (const entry of entries) {
        const file = join(dirname(path), entry.name);
        const mark = markOf(file);
        if (mark === entry.after) this.done.set(file, entry);
        else if (mark !== entry.before) changed.push(file);
        if (mark !== entry.after) leftovers.push(join(dirname(path), entry.temporary));
      }
    }

    const isSameCall = notes.every(({ path }) => basename(path) === this.name);
    // Once a file is done, a folder lacks its note only if all were done, or if someone has deleted it.
    const isPartlyRemoved = this.done.size > 0 && notes.length < this.folders.length;
    if (!isSameCall || changed.length > 0 || (isPartlyRemoved && leftovers.length > 0))
      throw this.refusal(notes, changed, !isSameCall && changed.length === 0);
    for (const leftover of leftovers) rmSync(leftover, { force: true });
    this.isComplete = isPartlyRemoved;
  }

  isDone(file: string): boolean {
    return this.isComplete || this.done.has(file);
  }

  /** `temporaries` has the new file for each one that is not done. */
  async write(temporaries: ReadonlyMap<string, string>): Promise<void> {
    // One rename cannot be stopped half way.
    if (this.files.length < 2 || temporaries.size === 0) return;
    const byFolder = new Map(this.folders.map((folder): [string, Entry[]] => [folder, []]));
    for (const [file, entry] of this.done) byFolder.get(dirname(file))?.push(entry);
    for (const [file, temporary] of temporaries) {
      const marks = { before: markOf(file), after: markOf(temporary) };
      byFolder.get(dirname(file))?.push({ name: basename(file), ...marks, temporary: basename(temporary) });
    }
    for (const [folder, entries] of byFolder) {
      const note = await replaceFile(join(folder, this.name));
      await note.write(JSON.stringify(entries));
      await note.close();
      note.publish();
      syncFolder(folder);
    }
  }

  remove(): void {
    for (const folder of this.folders) syncFolder(folder);
    for (const folder of this.folders) rmSync(join(folder, this.name), { force: true });
  }

  private refusal(notes: readonly Note[], changed: readonly string[], canFinish: boolean): Error {
    const done = [...this.done.keys()];
    const sentences = [
      "An earlier swap --in-place of these files has not finished.",
      done.length > 0
        ? `In their folders, only these were swapped: ${listed(done)}.`
        : "It swapped none in their folders.",
      changed.length > 0 && `These have changed since, and may be either: ${listed(changed)}.`,
      canFinish ? "Run that same command again to finish it. Or delete" : "Delete",
      `${listed(notes.map(({ path }) => path))}, and swap only the files that still need it.`,
    ];
    return new Error(sentences.filter(Boolean).join(" "));
  }
}
