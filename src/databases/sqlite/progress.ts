import { mistake } from "../../core/errors.js";
import type { ProgressOptions } from "../../core/types.js";

const PROGRESS_ROWS = 4096;
const PROGRESS_BYTES = 256 * 1024;

/** Counts what has been read, over all batches, and reports it now and then. */
export class Progress {
  rows = 0;
  private bytes = 0;
  private reported = { rows: -1, bytes: 0 };

  constructor(private readonly onProgress: ProgressOptions["onProgress"]) {
    if (onProgress && typeof onProgress !== "function") throw mistake("onProgress", "a function", onProgress);
  }

  advance(rows: number, moreBytes: number): void {
    this.rows = rows;
    this.bytes += moreBytes;
    if (rows - this.reported.rows > PROGRESS_ROWS || this.bytes - this.reported.bytes >= PROGRESS_BYTES) this.finish();
  }

  finish(): void {
    if (this.reported.rows === this.rows && this.reported.bytes === this.bytes) return;
    this.reported = { rows: this.rows, bytes: this.bytes };
    this.onProgress?.({ ...this.reported });
  }
}
