import type { Command } from "../arguments.js";
import { BadRows } from "../bad-rows.js";
import { codecOf, DECODING_FLAGS, type Decoding, readDecoding } from "../decoding.js";
import { WrongCall } from "../failure.js";
import { Input } from "../files/input.js";
import { checkOutput, isSamePlace, type Output, openOutput } from "../files/output.js";
import { clearProgress, progressBar } from "../progress.js";
import { readValues } from "../sources/file-values.js";
import { refuseColumnNumbers } from "../sources/headings.js";
import { openRows } from "../sources/open-rows.js";
import type { Rows } from "../sources/rows.js";
import { isList, type Values } from "../values.js";
import { withKeys } from "../write/keys.js";
import { readTarget } from "../write/target.js";
import type { Writer } from "../write/writer.js";

const ROW_FLAGS = ["keys", "index", "bad-rows"];

export const decode: Command = {
  summary: "write the values of a column or a file as CSV, .npy or another format",
  usage: "FILE [TABLE COLUMN] --format F [OPTIONS]",
  flags: {
    ...DECODING_FLAGS,
    to: ["KIND", "csv, npy, or a number format such as f32le; csv unless --out ends in .npy"],
    field: ["NAME", "write one field of a record, as plain numbers"],
    overflow: ["clamp", "clamp the values that the format of --to cannot hold"],
    out: ["PATH", "write here, not to standard output"],
    keys: ["PATH", "write the keys of the rows here, one a line"],
    index: ["PATH", "write each row's key, start and length here; binary output is then flat"],
    "bad-rows": ["null", "write a row that cannot be decoded as a NULL row, and go on"],
    force: ["replace PATH if it exists"],
    backend: ["B", "auto, wasm or js"],
  },
  example: "blobcodec decode spectra.db entries MassArray --format 'zlib(f64be)' --out masses.csv",

  async run(call) {
    if (call.words.length !== 1 && call.words.length !== 3) throw call.misuse();
    const decoding = readDecoding(call);
    const badRows = new BadRows(call);
    const openWriter = readTarget(call, decoding);
    const input = new Input(call.words[0]);
    const rows = await openRows(input, call, decoding);
    const forRows = ROW_FLAGS.find((flag) => call.flags[flag] !== undefined);
    if (forRows && !rows)
      throw new WrongCall(`--${forRows} is for a table or --lines. One cell has no keys and no rows.`);
    const force = call.flags.force === true;
    const [path, keysPath, indexPath] = [call.text("out"), call.text("keys"), call.text("index")];
    checkPlaces(path, keysPath, indexPath);
    const checkOutputs = (): void => {
      for (const each of [path, keysPath, indexPath]) checkOutput(each, [input], force);
    };
    checkOutputs();
    const isListFile = call.words.length === 1 && isList(decoding.format) && !decoding.options.encoding;
    if (isListFile && decoding.skip === undefined) await refuseColumnNumbers(input);
    const outputs: Output[] = [];
    const openAt = async (place: string | undefined): Promise<Output> => {
      const output = await openOutput(place, [input], force);
      outputs.push(output);
      return output;
    };
    const open: Open = async () => {
      const output = await openAt(path);
      const keys = keysPath === undefined ? undefined : await openAt(keysPath);
      const index = indexPath === undefined ? undefined : await openAt(indexPath);
      const writer = await openWriter(output, rows?.key, index);
      return { output, writer: keys ? withKeys(writer, keys, rows?.key) : writer };
    };

    await (rows ? writeRows(rows, decoding, badRows, open) : writeFile(input, decoding, open));
    for (const output of outputs) await output.close();
    // No file gets its name unless all can.
    checkOutputs();
    for (const output of outputs) output.publish();
    clearProgress();
    badRows.reportCount();
  },
};

function checkPlaces(values: string | undefined, keys: string | undefined, index: string | undefined): void {
  const refuse = (one: string, other: string): never => {
    throw new WrongCall(`${one} and ${other} cannot go to the same place.`);
  };
  if (keys !== undefined && isSamePlace(values, keys)) refuse("The values", "--keys");
  if (index !== undefined && isSamePlace(values, index)) refuse("The values", "--index");
  if (keys !== undefined && index !== undefined && isSamePlace(keys, index)) refuse("--keys", "--index");
}

type Open = () => Promise<{ output: Output; writer: Writer<Values> }>;

async function writeRows(rows: Rows, decoding: Decoding, badRows: BadRows, open: Open): Promise<void> {
  const batches = rows.decoded(codecOf(decoding, { onBadRow: badRows.onBadRow }));
  const nextBatch = async () => {
    try {
      return await batches.next();
    } catch (error) {
      throw badRows.advised(error);
    }
  };
  // A wrong query or first row is then found before any output is opened.
  let batch = await nextBatch();
  const { output, writer } = await open();
  const report = progressBar("rows", () => rows.countRows(), output);
  for (let done = 0; !batch.done; batch = await nextBatch()) {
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
