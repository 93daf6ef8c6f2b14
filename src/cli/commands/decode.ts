import { type Codec, codec, type EncodeOptions, encode, type Format } from "blobcodec";
import { parseFormat } from "blobcodec/formats";
import type { Call, Command } from "../arguments.js";
import { DECODING_FLAGS, type Decoding, isBare, readDecoding } from "../decoding.js";
import { WrongCall } from "../failure.js";
import { readValues } from "../io/file-values.js";
import { Input } from "../io/input.js";
import { checkOutput, type Output, openOutput, refuseBinary } from "../io/output.js";
import { clearProgress, progressBar } from "../io/progress.js";
import { TableColumn } from "../io/table-column.js";
import { binaryWriter } from "../write/binary.js";
import { csvWriter } from "../write/csv.js";
import { npyWriter } from "../write/npy.js";
import type { Writer } from "../write/writer.js";

export const decode: Command = {
  summary: "write the values of a column or a file as CSV, .npy or another format",
  usage: "FILE [TABLE COLUMN] --format F [OPTIONS]",
  flags: {
    ...DECODING_FLAGS,
    to: ["KIND", "csv (the default), npy, or a number format such as f32le"],
    overflow: ["clamp", "clamp the values that the format of --to cannot hold"],
    out: ["PATH", "write here, not to standard output"],
    force: ["replace PATH if it exists"],
    backend: ["B", "auto, wasm or js"],
  },
  example: "blobcodec decode spectra.db entries MassArray --format 'zlib(f64be)' --out masses.csv",

  async run(call) {
    if (call.words.length !== 1 && call.words.length !== 3) throw call.misuse();
    const decoding = readDecoding(call);
    const field = codec(decoding.format, decoding.options);
    const target = readTarget(call);
    const input = new Input(call.words[0]);
    const table = call.words.length === 3 ? await TableColumn.open(input, call) : undefined;
    const force = call.flags.force === true;
    checkOutput(call.text("out"), [input], force);
    const open: Open = async () => {
      const output = await openOutput(call.text("out"), [input], force);
      return { output, writer: await openWriter(target, output, field, table?.key, decoding.options.length) };
    };

    const output = await (table ? writeTable(table, field, open) : writeFile(input, decoding, open));
    await output.close();
    output.publish();
    clearProgress();
  },
};

type Open = () => Promise<{ output: Output; writer: Writer }>;

async function writeTable(table: TableColumn, field: Codec, open: Open): Promise<Output> {
  // A slow query mostly spends its time on the first batch. With no file to remove yet, Ctrl-C ends it at once.
  const batches = table.decoded(field);
  let batch = batches.next();
  const { output, writer } = await open();
  const report = progressBar("rows", () => table.countRows(), output);
  for (let done = 0; !batch.done; batch = batches.next()) {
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
  const { parts, shape } = await readValues(input, decoding, report);
  for await (const values of parts) await writer.values(values, shape);
  await writer.finish(shape);
  return output;
}

type Target = "csv" | "npy" | { format: Format; options: EncodeOptions };

function readTarget(call: Call): Target {
  const to = call.text("to") ?? "csv";
  const options = { overflow: call.text("overflow"), backend: call.text("backend") } as EncodeOptions;
  const kind = to.toLowerCase();
  if (kind === "csv" || kind === "npy") {
    if (options.overflow) throw new WrongCall("--overflow is for --to with a number format.");
    return kind;
  }
  const wrong = `--to must be csv, npy, or a number format such as f32le; got ${JSON.stringify(to)}.`;
  let format: Format;
  try {
    format = parseFormat(to);
  } catch {
    throw new WrongCall(wrong);
  }
  if (!isBare(format)) throw new WrongCall(wrong);
  encode([], format, options);
  return { format, options };
}

async function openWriter(
  target: Target,
  output: Output,
  field: Codec,
  key: string | undefined,
  length?: number,
): Promise<Writer> {
  if (target === "csv") return csvWriter(output);
  refuseBinary(output);
  if (target === "npy") return npyWriter(output, field.decodeColumn([]).values, key, length);
  return binaryWriter(output, target.format, target.options, key ?? "");
}
