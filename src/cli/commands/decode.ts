import type { Codec } from "blobcodec";
import type { Command } from "../arguments.js";
import { codecOf, DECODING_FLAGS, type Decoding, readDecoding } from "../decoding.js";
import { readValues } from "../io/file-values.js";
import { Input } from "../io/input.js";
import { checkOutput, type Output, openOutput } from "../io/output.js";
import { clearProgress, progressBar } from "../io/progress.js";
import { openRows, type Rows } from "../io/rows.js";
import type { Values } from "../values.js";
import { readTarget } from "../write/target.js";
import type { Writer } from "../write/writer.js";

export const decode: Command = {
  summary: "write the values of a column or a file as CSV, .npy or another format",
  usage: "FILE [TABLE COLUMN] --format F [OPTIONS]",
  flags: {
    ...DECODING_FLAGS,
    to: ["KIND", "csv (the default), npy, or a number format such as f32le"],
    field: ["NAME", "write one field of a record, as plain numbers"],
    overflow: ["clamp", "clamp the values that the format of --to cannot hold"],
    out: ["PATH", "write here, not to standard output"],
    force: ["replace PATH if it exists"],
    backend: ["B", "auto, wasm or js"],
  },
  example: "blobcodec decode spectra.db entries MassArray --format 'zlib(f64be)' --out masses.csv",

  async run(call) {
    if (call.words.length !== 1 && call.words.length !== 3) throw call.misuse();
    const decoding = readDecoding(call);
    const openWriter = readTarget(call, decoding);
    const input = new Input(call.words[0]);
    const rows = await openRows(input, call, decoding);
    const force = call.flags.force === true;
    checkOutput(call.text("out"), [input], force);
    const open: Open = async () => {
      const output = await openOutput(call.text("out"), [input], force);
      return { output, writer: await openWriter(output, rows?.key) };
    };

    const output = await (rows ? writeRows(rows, codecOf(decoding), open) : writeFile(input, decoding, open));
    await output.close();
    output.publish();
    clearProgress();
  },
};

type Open = () => Promise<{ output: Output; writer: Writer<Values> }>;

async function writeRows(rows: Rows, field: Codec, open: Open): Promise<Output> {
  // A slow query mostly spends its time on the first batch. With no file to remove yet, Ctrl-C ends it at once.
  const batches = rows.decoded(field);
  let batch = await batches.next();
  const { output, writer } = await open();
  const report = progressBar("rows", () => rows.countRows(), output);
  for (let done = 0; !batch.done; batch = await batches.next()) {
    const { keys, cells } = batch.value;
    await writer.rows(keys, cells);
    done += keys.length;
    report(done);
  }
  await writer.finish();
  return output;
}

async function writeFile(input: Input, decoding: Decoding, open: Open): Promise<Output> {
  const { output, writer } = await open();
  const report = progressBar("bytes", () => input.size, output);
  let shape: readonly number[] | undefined;
  for await (const part of readValues(input, decoding, report)) {
    shape = part.shape;
    if (part.values) await writer.values(part.values, shape);
  }
  await writer.finish(shape);
  return output;
}
