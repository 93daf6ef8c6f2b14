// A file, a pipe or standard input, read in chunks.
import { createReadStream, fstatSync, type Stats, statSync } from "node:fs";
import { writeFile } from "node:fs/promises";
import { cannot, WrongCall } from "../failure.js";
import { temporaryPath } from "./temporary.js";

const CHUNK_BYTES = 256 * 1024;
const SQLITE_MAGIC = "SQLite format 3\0";

export class Input {
  /** For messages. */
  readonly name: string;
  /** Absent for a pipe. */
  readonly size: number | undefined;
  readonly stats: Stats;
  private source: AsyncIterator<Buffer> | undefined;
  /** What `head` has read ahead. */
  private held: Buffer[] = [];
  private heldBytes = 0;

  constructor(readonly path: string) {
    this.name = path === "-" ? "standard input" : path;
    try {
      this.stats = path === "-" ? fstatSync(0) : statSync(path);
    } catch (error) {
      throw cannot(`read ${this.name}`, error);
    }
    if (this.stats.isDirectory()) throw new WrongCall(`Cannot read ${this.name}: it is a folder.`);
    this.size = path !== "-" && this.stats.isFile() ? this.stats.size : undefined;
  }

  /** The first `size` bytes, or all if there are fewer. They are still given by `chunks`. */
  async head(size: number): Promise<Buffer> {
    while (this.heldBytes < size) {
      const chunk = await this.next();
      if (!chunk) break;
      this.held.push(chunk);
      this.heldBytes += chunk.length;
    }
    if (this.held.length !== 1) this.held = [Buffer.concat(this.held)];
    return this.held[0].subarray(0, size);
  }

  async *chunks(): AsyncGenerator<Buffer> {
    yield* this.held.splice(0);
    for (let chunk = await this.next(); chunk; chunk = await this.next()) yield chunk;
  }

  /** The same, each chunk a multiple of `width` bytes. Only the last may be another size. */
  async *groups(width: number): AsyncGenerator<Buffer> {
    let rest: Buffer = Buffer.alloc(0);
    for await (const chunk of this.chunks()) {
      const bytes = rest.length > 0 ? Buffer.concat([rest, chunk]) : chunk;
      const end = bytes.length - (bytes.length % width);
      rest = bytes.subarray(end);
      if (end > 0) yield bytes.subarray(0, end);
    }
    if (rest.length > 0) yield rest;
  }

  async isSqlite(): Promise<boolean> {
    return (await this.head(SQLITE_MAGIC.length)).toString("latin1") === SQLITE_MAGIC;
  }

  /** This, if it is a plain file, and else a temporary copy that is one. */
  async asFile(): Promise<Input> {
    if (this.size !== undefined) return this;
    const path = temporaryPath();
    await writeFile(path, this.chunks());
    return Object.assign(new Input(path), { name: this.name });
  }

  /** Lets go of a pipe that was not read to its end. */
  async close(): Promise<void> {
    await this.source?.return?.();
  }

  private async next(): Promise<Buffer | undefined> {
    try {
      this.source ??= (this.path === "-" ? process.stdin : createReadStream(this.path, { highWaterMark: CHUNK_BYTES }))[
        Symbol.asyncIterator
      ]();
      return (await this.source.next()).value;
    } catch (error) {
      throw cannot(`read ${this.name}`, error);
    }
  }
}
