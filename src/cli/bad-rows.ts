// `--bad-rows`: whether an export goes on past a row that cannot be decoded.
import { BlobError } from "blobcodec";
import type { Call } from "./arguments.js";
import { messageOf, WrongCall, warn } from "./failure.js";
import { clearProgress } from "./progress.js";
import { counted } from "./text.js";

const MOST_NAMED = 20;

export class BadRows {
  /** The library's option. Absent without the flag. */
  readonly onBadRow: ((error: BlobError) => void) | undefined;
  private readonly hasOffset: boolean;
  private readonly mayBeNull: boolean;
  private count = 0;

  constructor(call: Call) {
    const how = call.text("bad-rows");
    this.hasOffset = call.flags.offset !== undefined;
    this.mayBeNull = call.flags["null-rows"] !== "throw";
    if (how === undefined) return;
    if (how !== "null") throw new WrongCall(`--bad-rows must be null; got ${JSON.stringify(how)}.`);
    if (!this.mayBeNull) throw new WrongCall("--bad-rows null makes NULL rows, which --null-rows throw refuses.");
    this.onBadRow = (error) => {
      if (++this.count > MOST_NAMED) return;
      clearProgress();
      warn(messageOf(error, this.hasOffset));
    };
  }

  /** An error from reading rows, which names the flag if that would get past it. */
  advised(error: unknown): unknown {
    // A NULL key is no fault of the cell.
    const isBadRow = error instanceof BlobError && error.row !== undefined && error.option !== "where";
    if (!isBadRow || this.onBadRow || !this.mayBeNull) return error;
    return new Error(`${messageOf(error, this.hasOffset)} With --bad-rows null, such a row is written as NULL.`);
  }

  reportCount(): void {
    if (this.count > 0) warn(`${counted(this.count, "bad row")} ${this.count === 1 ? "was" : "were"} written as NULL.`);
  }
}
