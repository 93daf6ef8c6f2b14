import { hexdump } from "blobcodec/inspect";
import type { Command } from "../arguments.js";
import { Input } from "../io/input.js";
import { print, STANDARD_OUTPUT } from "../io/output.js";
import { clearProgress, progressBar } from "../io/progress.js";

const LINE_BYTES = 16;

export const dump: Command = {
  summary: "print a hex dump",
  usage: "FILE",
  flags: {},
  example: "blobcodec dump cell.bin | head",

  async run(call) {
    if (call.words.length !== 1) throw call.misuse();
    const input = new Input(call.words[0]);
    const report = progressBar("bytes", () => input.size, STANDARD_OUTPUT);
    let done = 0;
    for await (const bytes of input.groups(LINE_BYTES)) {
      // `hexdump` counts each chunk's offsets from 0.
      const lines = hexdump(bytes).replace(/^\w+/gm, (offset) =>
        (done + Number.parseInt(offset, 16)).toString(16).padStart(8, "0"),
      );
      await print(`${lines}\n`);
      done += bytes.length;
      report(done);
    }
    clearProgress();
  },
};
