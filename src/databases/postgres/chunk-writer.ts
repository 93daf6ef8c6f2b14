import { newBytes } from "../../core/arrays.js";
import type { Bytes } from "../../core/types.js";

const CHUNK_BYTES = 64 * 1024;

/** Output of unknown length, as a list of chunks that each own an exact buffer. */
export class ChunkWriter {
  private readonly chunks: Bytes[] = [];
  private readonly open = newBytes(CHUNK_BYTES);
  private used = 0;

  /** The next `size` bytes, which the caller fills before it asks for more. */
  room(size: number): Uint8Array {
    if (this.used + size > CHUNK_BYTES) this.flush();
    if (size > CHUNK_BYTES) return this.chunks[this.chunks.push(newBytes(size)) - 1];
    this.used += size;
    return this.open.subarray(this.used - size, this.used);
  }

  finish(): Bytes[] {
    this.flush();
    return this.chunks;
  }

  private flush(): void {
    if (this.used > 0) this.chunks.push(this.open.slice(0, this.used));
    this.used = 0;
  }
}
