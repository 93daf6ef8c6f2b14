// The flags that say what to write, and the writer that they call for.
import { BlobError, decode, type EncodeOptions, encode, type Format } from "blobcodec";
import { parseFormat } from "blobcodec/formats";
import type { Call } from "../arguments.js";
import { codecOf, type Decoding, outputKind } from "../decoding.js";
import { WrongCall } from "../failure.js";
import { type Output, refuseBinary } from "../files/output.js";
import { isBare, type Records, recordIn, type Values } from "../values.js";
import { binaryWriter } from "./binary.js";
import { csvWriter } from "./csv.js";
import { type ChosenField, chooseField, converting, fieldWriter } from "./field.js";
import { withIndex } from "./keys.js";
import { naturalFormat, npyWriter } from "./npy.js";
import { columnNames, recordCsvWriter } from "./record-csv.js";
import { isNullRow, rowLabel, type Writer } from "./writer.js";

/** `key` names the keys of the rows, and is absent for a file's values. `index` is the file of `--index`. */
type OpenWriter = (output: Output, key: string | undefined, index: Output | undefined) => Promise<Writer<Values>>;

export function readTarget(call: Call, decoding: Decoding): OpenWriter {
  const options = { overflow: call.text("overflow"), backend: call.text("backend") } as EncodeOptions;
  const to = readKind(outputKind(call), options);
  if (to === "csv" && call.flags.index !== undefined)
    throw new WrongCall("--index is for --to npy or a number format. Each line of CSV has its own key.");
  const record = recordIn(decoding.format);
  // One record of zeros shows the name and the type of each field.
  const sample = record && (decode(new Uint8Array(record.size ?? 0), record) as Records);
  const name = call.text("field");
  const field = name === undefined ? undefined : chooseField(name, sample, decoding);
  const open = writerFor({ to, options, sample, field }, call, decoding);
  if (!field) return open;
  return async (output, key, index) => converting(await open(output, key, index), field, key) as Writer<Values>;
}

interface Target {
  readonly to: ReturnType<typeof readKind>;
  readonly options: EncodeOptions;
  readonly sample: Records | undefined;
  readonly field: ChosenField | undefined;
}

function writerFor({ to, options, sample, field }: Target, call: Call, decoding: Decoding): OpenWriter {
  const record = recordIn(decoding.format);
  const ofField = (writer: Writer): Writer<Values> => (field ? fieldWriter(writer, field) : writer) as Writer<Values>;

  if (to === "csv") {
    return async (output, key) => {
      if (field?.width) return recordCsvWriter(output, [field.name]);
      if (field || !sample) return ofField(csvWriter(output));
      return recordCsvWriter(output, Object.keys(sample), columnNames(sample, key));
    };
  }
  if (record && !field && to !== "npy")
    throw new WrongCall("A number format holds one field of a record. Give --field, or else --to csv or npy.");
  const item = record && !field ? record : naturalFormat(field?.sample ?? codecOf(decoding).decodeColumn([]).values);
  const { shape, options: given } = decoding;
  const cures = [
    "Give --index PATH to mark it",
    ...(call.flags.lines ? [] : ["leave it out with --where"]),
    ...(record ? [] : ["fill it with --null-rows nan and --length"]),
  ];
  return async (output, key, index) => {
    refuseBinary(output);
    const plan = { item, key, shape, length: given.length, width: field?.width, isFlat: index !== undefined };
    const writer = ofField(to === "npy" ? await npyWriter(output, plan) : binaryWriter(output, to, options, key));
    return index ? withIndex(writer, index, field?.width) : refusingNull(writer, key ?? "", cures.join(", or "));
  };
}

function readKind(to: string, options: EncodeOptions): "csv" | "npy" | Exclude<Format, "csv" | "npy"> {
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
  if (!isBare(format) || recordIn(format)) throw new WrongCall(wrong);
  encode([], format, options);
  return format;
}

/** A NULL row would vanish from binary output. */
function refusingNull(writer: Writer<Values>, keyName: string, cure: string): Writer<Values> {
  let done = 0;
  return {
    ...writer,
    rows(keys, column) {
      const row = column.validity ? keys.findIndex((_, row) => isNullRow(column, row)) : -1;
      const fault = row >= 0 && `${rowLabel(done + row, keyName, keys[row])} is NULL, which binary output cannot show.`;
      if (fault) throw new BlobError("NULL_ELEMENT", `${fault} ${cure}.`);
      done += keys.length;
      return writer.rows(keys, column);
    },
  };
}
