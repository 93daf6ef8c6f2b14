import { parseFormat } from "blobcodec/formats";
import { hexdump } from "blobcodec/inspect";
import type { RecordLayout } from "blobcodec/records";
import type { Command } from "../arguments.js";
import { WrongCall } from "../failure.js";
import { Input } from "../files/input.js";
import { STANDARD_OUTPUT } from "../files/output.js";
import { print } from "../files/write.js";
import { clearProgress, progressBar } from "../progress.js";
import { recordIn } from "../values.js";

const LINE_BYTES = 16;
/** Larger records, and those whose size varies, are dumped from the whole file. */
const LONGEST_STREAMED = 2 ** 16;
/** A line's offset, its bytes in hex and as text, and the number of its record. */
const LINE_START = /^(\w+)(?:(.{71}\[)(\d+))?/gm;

export const dump: Command = {
  summary: "print a hex dump",
  usage: "FILE [--format RECORD]",
  flags: { format: ["RECORD", "label the fields of this record"] },
  example: "blobcodec dump peaks.bin --format 'record({mz: f64le, height: f32le}, {layout: packed})' | head",

  async run(call) {
    if (call.words.length !== 1) throw call.misuse();
    const record = readRecord(call.text("format"));
    const input = new Input(call.words[0]);
    const size = record ? (record.size ?? Infinity) : LINE_BYTES;
    const report = progressBar("bytes", () => input.size, STANDARD_OUTPUT);
    let done = 0;
    for await (const bytes of size <= LONGEST_STREAMED ? input.groups(size) : [await input.head(Infinity)]) {
      // `hexdump` counts each chunk's offsets and records from 0.
      const lines = hexdump(bytes, { record }).replace(LINE_START, (_, offset, middle, place) => {
        const start = (done + Number.parseInt(offset, 16)).toString(16).padStart(8, "0");
        return middle ? `${start}${middle}${done / size + Number(place)}` : start;
      });
      if (bytes.length > 0) await print(`${lines}\n`);
      done += bytes.length;
      report(done);
    }
    clearProgress();
  },
};

function readRecord(text: string | undefined): RecordLayout | undefined {
  if (text === undefined) return undefined;
  const format = parseFormat(text);
  const record = recordIn(format);
  if (record !== (format as unknown)) throw new WrongCall("dump takes a record as --format, with nothing around it.");
  return record;
}
