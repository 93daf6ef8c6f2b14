// The flags that say how to read the bytes, for `decode` and `compare`.
import { type CodecOptions, codec, type Format } from "blobcodec";
import { parseFormat } from "blobcodec/formats";
import type { Call, FlagList } from "./arguments.js";
import { WrongCall } from "./failure.js";

export const DECODING_FLAGS: FlagList = {
  format: ["F", "how the bytes lie, such as f64le or 'zlib(f32be)'"],
  where: ["SQL", "read only the rows that meet this condition"],
  key: ["COLUMN", "order and name the rows by this, not by the rowid"],
  as: ["f32|f64", "convert the values to this float type"],
  scale: ["N", "multiply each value by N"],
  bias: ["N", "then add N"],
  length: ["N", "expect N values in each row, or in the file"],
  shape: ["N,N", "expect these dimensions, where the format stores them"],
  offset: ["N", "skip N bytes before the first value"],
  stride: ["N", "values start N bytes apart"],
  encoding: ["E", "the input is text: hex, base64, bytea, latin1 or base2"],
  nulls: ["nan", "read NULLs inside an array as NaN"],
  "null-rows": ["HOW", "keep, throw, or nan to fill a NULL row with NaN"],
  "no-guard": ["read even what looks like text, zlib or .npy as numbers"],
};

export interface Decoding {
  readonly format: Format;
  readonly options: CodecOptions;
}

/** The library checks the values of the flags, in the `codec` that is made here. */
export function readDecoding(call: Call): Decoding {
  const text = call.text("format");
  if (text === undefined) throw new WrongCall("Give --format. If you do not know it, blobcodec inspect guesses it.");
  if (call.words.length === 1) {
    for (const flag of ["where", "key", "null-rows"]) {
      if (call.flags[flag] !== undefined) throw new WrongCall(`--${flag} is for a table. Give FILE TABLE COLUMN.`);
    }
  }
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
    nullRows: call.text("null-rows"),
    backend: call.text("backend"),
    guard: !call.flags["no-guard"],
  } as CodecOptions;
  const format = parseFormat(text);
  if (options.shape && !storesShape(format)) {
    throw new WrongCall(
      "--shape checks a format that stores one: npy or postgresArray. Give --length to check the count.",
    );
  }
  const { values } = codec(format, { ...options, nullRows: undefined }).decodeColumn([]);
  if (options.nullRows === "nan") {
    if (options.length === undefined)
      throw new WrongCall("--null-rows nan needs --length, the number of values in a row.");
    if (!(values instanceof Float32Array || values instanceof Float64Array))
      throw new WrongCall("--null-rows nan needs a float result. Give --as f32 or --as f64.");
  }
  codec(format, options);
  return { format, options };
}

export function storesShape(format: Format): boolean {
  return typeof format !== "string" && format.dimensions !== undefined;
}

/** Whether a format is values side by side, which can be cut into parts anywhere. */
export function isBare(format: Format): boolean {
  return typeof format === "string" || format.bare === true;
}
