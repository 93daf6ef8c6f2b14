import type { Codec } from "blobcodec";
import type { Command } from "../arguments.js";
import { codecOf, DECODING_FLAGS, type Decoding, readDecoding } from "../decoding.js";
import { WrongCall, warn } from "../failure.js";
import { Input } from "../files/input.js";
import { checkOutput, isSamePlace, type Output, openOutput } from "../files/output.js";
import { clearProgress, progressBar } from "../progress.js";
import { readValues } from "../sources/file-values.js";
import { openRows } from "../sources/open-rows.js";
import type { Rows } from "../sources/rows.js";
import type { Values } from "../values.js";
import { withKeys } from "../write/keys.js";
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
    keys: ["PATH", "write the keys of the rows here, one a line"],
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
    const [path, keysPath] = [call.text("out"), call.text("keys")];
    if (keysPath !== undefined && !rows) throw new WrongCall("--keys is for a table or --lines. One cell has no keys.");
    if (keysPath !== undefined && isSamePlace(path, keysPath))
      throw new WrongCall("The values and --keys cannot go to the same place.");
    const checkOutputs = (): void => {
      for (const each of [path, keysPath]) checkOutput(each, [input], force);
    };
    checkOutputs();
    if (call.text("to") === undefined && path?.toLowerCase().endsWith(".npy"))
      warn(`${path} will hold CSV. Give --to npy for a NumPy file.`);
    const outputs: Output[] = [];
    const open: Open = async () => {
      const output = await openOutput(path, [input], force);
      const keys = keysPath === undefined ? undefined : await openOutput(keysPath, [input], force);
      outputs.push(output, ...(keys ? [keys] : []));
      const writer = await openWriter(output, rows?.key);
      return { output, writer: keys ? withKeys(writer, keys) : writer };
    };

    await (rows ? writeRows(rows, codecOf(decoding), open) : writeFile(input, decoding, open));
    for (const output of outputs) await output.close();
    // Neither file gets its name unless both can.
    checkOutputs();
    for (const output of outputs) output.publish();
    clearProgress();
  },
};

type Open = () => Promise<{ output: Output; writer: Writer<Values> }>;

async function writeRows(rows: Rows, field: Codec, open: Open): Promise<void> {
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
}

async function writeFile(input: Input, decoding: Decoding, open: Open): Promise<void> {
  const { output, writer } = await open();
  const report = progressBar("bytes", () => input.size, output);
  let shape: readonly number[] | undefined;
  for await (const part of readValues(input, decoding, report)) {
    shape = part.shape;
    if (part.values) await writer.values(part.values, shape);
  }
  await writer.finish(shape);
}
