// The flags that say how to read the bytes, for `decode` and `compare`.
import { type Codec, type CodecOptions, codec, type Format } from "blobcodec";
import { parseFormat } from "blobcodec/formats";
import type { Call, FlagList } from "./arguments.js";
import { WrongCall } from "./failure.js";
import { LINE_FLAGS } from "./files/lines.js";
import { type AnyFormat, isList, recordIn, storesShape } from "./values.js";

export const DECODING_FLAGS: FlagList = {
  format: ["F", "how the bytes lie, such as f64le or 'zlib(f32be)'"],
  ...LINE_FLAGS,
  where: ["SQL", "read only the rows that meet this condition"],
  key: ["COLUMN", "order and name the rows by this, not by the rowid"],
  as: ["f32|f64", "convert the values to this float type"],
  scale: ["N", "multiply each value by N"],
  bias: ["N", "then add N"],
  length: ["N", "expect N values in each row, or in the file"],
  shape: ["N,N", "expect these dimensions, or give them to bare numbers for --to npy"],
  offset: ["N", "skip N bytes before the first value"],
  stride: ["N", "values start N bytes apart"],
  encoding: ["E", "the input is text: hex, base64, bytea, latin1 or base2"],
  nulls: ["nan", "read NULLs inside an array as NaN"],
  "null-rows": ["HOW", "keep, throw, or nan to fill a NULL row with NaN"],
  "no-guard": ["read even what looks like text, zlib or .npy as numbers"],
};

export interface Decoding {
  readonly format: AnyFormat;
  readonly options: CodecOptions;
  /** For the one field of a record that is written. */
  readonly conversion?: Pick<CodecOptions, "as" | "scale" | "bias" | "backend">;
  /** The lines to pass over, if that was said. */
  readonly skip?: number | undefined;
  /** The dimensions of a file or of each row, as far as the flags tell them and the format does not. */
  readonly shape?: readonly number[] | undefined;
}

/** The command learns only at run time whether a format gives numbers or records, and treats either as `Values`. */
export function codecOf({ format, options }: Decoding, changes?: CodecOptions): Codec {
  return codec(format as Format, { ...options, ...changes } as CodecOptions);
}

/** The library checks the values of the flags, in the `codec` that is made here. */
export function readDecoding(call: Call): Decoding {
  const text = call.text("format");
  if (text === undefined) throw new WrongCall("Give --format. If you do not know it, blobcodec inspect guesses it.");
  checkPlace(call);
  const number = (flag: string, given = call.text(flag)): number | undefined => {
    if (given === undefined) return undefined;
    if (given.trim() === "" || Number.isNaN(Number(given)))
      throw new WrongCall(`--${flag} must be a number; got ${JSON.stringify(given)}.`);
    return Number(given);
  };
  const options = {
    as: call.text("as"),
    scale: number("scale"),
    bias: number("bias"),
    length: number("length"),
    shape: call
      .text("shape")
      ?.split(/[,x]/)
      .map((size) => number("shape", size)),
    offset: number("offset"),
    stride: number("stride"),
    encoding: call.text("encoding"),
    nulls: call.text("nulls"),
    nullRows: call.text("null-rows") ?? "keep",
    backend: call.text("backend"),
    guard: !call.flags["no-guard"],
  } as CodecOptions;
  const format = parseFormat(text);
  if (call.flags.skip !== undefined && !call.flags.lines && !options.encoding && !isList(format))
    throw new WrongCall("--skip is for text: give it with --lines, --encoding or a numberList format.");
  const skip = call.wholeNumber("skip");
  const { as, scale, bias, ...others } = options;
  const decoding =
    call.flags.field !== undefined && recordIn(format)
      ? { format, options: others, skip, conversion: { as, scale, bias, backend: options.backend } }
      : { format, options, skip };
  const shaped = options.shape && !storesShape(format) ? withGivenShape(decoding, options.shape, call) : decoding;
  checkOptions(shaped);
  return shaped;
}

/** What `--to` says, or else the name of the output. */
export function outputKind(call: Call): string {
  return call.text("to") ?? (call.text("out")?.toLowerCase().endsWith(".npy") ? "npy" : "csv");
}

function checkPlace({ words, flags }: Call): void {
  const isTable = words.length === 3;
  for (const flag of isTable ? ["lines", "skip"] : ["where", "key", ...(flags.lines ? [] : ["null-rows"])]) {
    if (flags[flag] === undefined) continue;
    throw new WrongCall(
      `--${flag} is for ${isTable ? "a file of text, not a table" : "a table. Give FILE TABLE COLUMN"}.`,
    );
  }
}

/** The library then checks only the count. */
function withGivenShape(decoding: Decoding, shape: readonly number[], call: Call): Decoding {
  if (outputKind(call).toLowerCase() !== "npy") {
    throw new WrongCall(
      "--shape needs --to npy, or a format that stores one: npy, postgresArray or numberList. Give --length to check the count.",
    );
  }
  if (!shape.every((size) => Number.isSafeInteger(size) && size >= 0))
    throw new WrongCall(`--shape must be whole numbers; got ${call.text("shape")}.`);
  const count = shape.reduce((product, size) => product * size, 1);
  const { length = count } = decoding.options;
  if (length !== count) throw new WrongCall(`--shape makes ${count} values, but --length is ${length}.`);
  return { ...decoding, shape, options: { ...decoding.options, shape: undefined, length } };
}

function checkOptions(decoding: Decoding): void {
  const { values } = codecOf(decoding, { nullRows: "keep" }).decodeColumn([]);
  if (decoding.options.nullRows === "nan" && ArrayBuffer.isView(values)) {
    if (decoding.options.length === undefined)
      throw new WrongCall("--null-rows nan needs --length, the number of values in a row.");
    if (!(values instanceof Float32Array || values instanceof Float64Array))
      throw new WrongCall("--null-rows nan needs a float result. Give --as f32 or --as f64.");
  }
  codecOf(decoding);
}
