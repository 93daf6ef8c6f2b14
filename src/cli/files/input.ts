// A file, a pipe or standard input, read in chunks.
import { closeSync, createReadStream, fstatSync, openSync, readSync, type Stats, statSync } from "node:fs";
import { checkLimit, MAX_BYTES } from "../../core/limits.js";
import { cannot, WrongCall } from "../failure.js";
import { checkStandardOutput, exactStats } from "./same-file.js";
import { temporaryPath } from "./temporary.js";
import { writeAll } from "./write.js";

const CHUNK_BYTES = 256 * 1024;
const GROUP_BYTES = 2 ** 20;
const SQLITE_MAGIC = "SQLite format 3\0";

export class Input {
  /** For messages. */
  readonly name: string;
  /** Absent for a pipe. */
  readonly size: number | undefined;
  readonly stats: Stats;
  private descriptor: number | undefined;
  private hasEnded = false;
  private source: AsyncIterator<Buffer> | undefined;
  /** What `head` has read ahead. */
  private held: Buffer[] = [];
  private heldBytes = 0;

  /** `printing` is whether the command may write to standard output, which must then be another file. */
  constructor(
    readonly path: string,
    { printing = true } = {},
  ) {
    this.name = path === "-" ? "standard input" : path;
    try {
      this.stats = path === "-" ? fstatSync(0) : statSync(path);
    } catch (error) {
      throw cannot(`read ${this.name}`, error);
    }
    if (this.stats.isDirectory()) throw new WrongCall(`Cannot read ${this.name}: it is a folder.`);
    if (printing) checkStandardOutput(this.name, [exactStats(path)]);
    this.size = path !== "-" && this.stats.isFile() ? this.stats.size : undefined;
  }

  /** The first `size` bytes, or all if there are fewer. They are still given by `chunks`. */
  async head(size: number): Promise<Buffer> {
    while (this.heldBytes < size) {
      checkLimit(`The bytes held of ${this.name}`, Math.min(size, this.size ?? this.heldBytes), MAX_BYTES);
      const chunk = await this.next();
      if (!chunk) break;
      this.held.push(chunk);
      this.heldBytes += chunk.length;
    }
    if (this.held.length > 1) this.held = [Buffer.concat(this.held)];
    return (this.held[0] ?? Buffer.alloc(0)).subarray(0, size);
  }

  /** `onBytes` is told how many have been given. */
  async *chunks(onBytes?: (done: number) => void): AsyncGenerator<Buffer> {
    const next = async (): Promise<Buffer | undefined> => this.held.shift() ?? this.next();
    for (let done = 0, chunk = await next(); chunk; chunk = await next()) {
      done += chunk.length;
      onBytes?.(done);
      yield chunk;
    }
  }

  /**
   * The next `most` bytes, in chunks of whole groups of `width` bytes. Only the last may be a part of a group. Each
   * overwrites the one before.
   */
  async *groups(width: number, most = Infinity): AsyncGenerator<Buffer> {
    const buffer = Buffer.allocUnsafeSlow(Math.min(Math.max(GROUP_BYTES, width), most));
    let rest = 0;
    for (let left = most, size = 1; left > 0 && size > 0; left -= size) {
      size = await this.read(buffer.subarray(rest, Math.min(buffer.length, rest + left)));
      const end = rest + size - ((rest + size) % width);
      if (end > 0) yield buffer.subarray(0, end);
      rest = end > 0 ? buffer.copy(buffer, 0, end, rest + size) : rest + size;
    }
    if (rest > 0) yield buffer.subarray(0, rest);
  }

  async isSqlite(): Promise<boolean> {
    return (await this.head(SQLITE_MAGIC.length)).toString("latin1") === SQLITE_MAGIC;
  }

  /** This, if it is a plain file, and else a temporary copy that is one. */
  async asFile(): Promise<Input> {
    if (this.size !== undefined) return this;
    const path = temporaryPath();
    const copy = openSync(path, "wx");
    for await (const bytes of this.groups(1)) await writeAll(copy, `a temporary copy of ${this.name}`, bytes);
    closeSync(copy);
    return Object.assign(new Input(path, { printing: false }), { name: this.name });
  }

  /** Throws if another program has written to this plain file, or replaced it, since it was first looked at. */
  checkUnchanged(): void {
    const { stats } = this;
    const now = statSync(this.path, { throwIfNoEntry: false });
    // A program can put back the time of the last write, but not `ctime`. Replacing another hard link changes that too.
    const marks = ["dev", "ino", "size", "mtimeMs", ...(stats.nlink === 1 ? (["ctimeMs"] as const) : [])] as const;
    if (marks.some((mark) => now?.[mark] !== stats[mark]))
      throw new Error(`${this.name} has changed since it was read, and so is not replaced.`);
  }

  /** Lets go of a pipe that was not read to its end. */
  async close(): Promise<void> {
    await this.source?.return?.();
  }

  /** Fills the start of `target`, and returns how much of it. */
  private async read(target: Buffer): Promise<number> {
    if (this.stats.isFile() && this.held.length === 0) return this.readFile(target);
    const chunk = this.held.shift() ?? (await this.next());
    if (chunk && chunk.length > target.length) this.held.unshift(chunk.subarray(target.length));
    return chunk?.copy(target) ?? 0;
  }

  /** A plain file never keeps a read waiting, so it needs no stream. */
  private readFile(target: Buffer): number {
    try {
      if (this.hasEnded) return 0;
      this.descriptor ??= this.path === "-" ? 0 : openSync(this.path, "r");
      const size = readSync(this.descriptor, target);
      this.hasEnded = size === 0;
      if (this.hasEnded && this.descriptor !== 0) closeSync(this.descriptor);
      return size;
    } catch (error) {
      throw cannot(`read ${this.name}`, error);
    }
  }

  private async next(): Promise<Buffer | undefined> {
    if (this.stats.isFile()) {
      const chunk = Buffer.allocUnsafeSlow(CHUNK_BYTES);
      const size = this.readFile(chunk);
      return size > 0 ? chunk.subarray(0, size) : undefined;
    }
    try {
      this.source ??= (this.path === "-" ? process.stdin : createReadStream(this.path))[Symbol.asyncIterator]();
      return (await this.source.next()).value;
    } catch (error) {
      throw cannot(`read ${this.name}`, error);
    }
  }
}
