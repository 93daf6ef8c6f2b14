// Where the bytes of a file come from.
import { tagOf } from "../../../core/arrays.js";
import { binaryBytes } from "../../../core/binary.js";
import { mistake, wholeNumber } from "../../../core/errors.js";

/** A file that is read in parts. */
export interface SqliteFileReader {
  /** The file's size in bytes. */
  readonly size: number;
  /** Fills `into` from that position of the file, and returns the number of bytes. It must not keep `into`. */
  readonly read: (into: Uint8Array, position: number) => number;
}

export interface FileSource {
  /** What messages call it. */
  readonly name: string;
  readonly size: number;
  /** The whole file, if it was given as bytes. */
  readonly bytes?: Uint8Array;
  /** Returns how many bytes the file had for `into`. */
  read(into: Uint8Array, position: number): number;
}

const NO_PATHS =
  " sqliteFile opens no file, since JavaScript cannot take SQLite's locks. Pass the bytes of a file that no program is" +
  " writing, or read a live database through its connection.";

export function fileSource(given: unknown, argument: string, name: string): FileSource {
  const bytes = binaryBytes(given);
  if (bytes) return { name, size: bytes.length, bytes, read: (into, position) => copyPart(bytes, into, position) };
  const reader = given as SqliteFileReader;
  if (typeof reader?.read !== "function") throw noFile(given, argument);
  return {
    name,
    size: wholeNumber(`The size of ${argument}`, reader.size),
    read(into, position) {
      const count = reader.read(into, position);
      if (Number.isInteger(count) && count >= 0 && count <= into.length) return count;
      throw mistake("The result of read", "the number of bytes that it has read, at once", count);
    },
  };
}

function copyPart(bytes: Uint8Array, into: Uint8Array, position: number): number {
  const part = bytes.subarray(position, position + into.length);
  into.set(part);
  return part.length;
}

function noFile(given: unknown, argument: string): Error {
  const error = mistake(argument, "bytes, or a reader with size and read", given);
  if (typeof given === "string" || tagOf(given) === "URL") error.message += NO_PATHS;
  else if (typeof (given as Blob | undefined)?.arrayBuffer === "function")
    error.message += " Await its arrayBuffer() first.";
  return error;
}

/** The first bytes of a file: `size` of them, or all that it has. */
export function headOf(source: FileSource, size: number): Uint8Array {
  const head = new Uint8Array(Math.min(size, source.size));
  return head.length === 0 ? head : head.subarray(0, source.read(head, 0));
}
