import { BlobError } from "blobcodec";

/** A mistake in the arguments, and not in the data. */
export class WrongCall extends Error {}

const SYSTEM_FAULTS: Record<string, string> = {
  ENOENT: "there is no such file or folder",
  ENOTDIR: "there is no such file or folder",
  EISDIR: "it is a folder",
  EACCES: "permission is denied",
  ENOSPC: "the disk is full",
  EROFS: "the disk is read-only",
  EFBIG: "the file would be too large",
};

/** A system's error in plain words. `action` is such as `read a.db`. */
export function cannot(action: string, error: unknown): unknown {
  const { code = "", message } = error as NodeJS.ErrnoException;
  if (code === "EPIPE" || error instanceof WrongCall) return error;
  const Kind = ["ENOENT", "ENOTDIR", "EISDIR"].includes(code) ? WrongCall : Error;
  return new Kind(`Cannot ${action}: ${SYSTEM_FAULTS[code] ?? message}.`);
}

/** The library's advice names options, which are flags here. */
export function withFlags(message: string): string {
  return message
    .replace(
      'encoding: "hex", "base64", "bytea", "latin1" or "base2"',
      "--encoding hex, base64, bytea, latin1 or base2",
    )
    .replace('as: "f32" or "f64"', "--as f32 or --as f64")
    .replace("rows out with where", "rows out with --where, or give another --key")
    .replace(/\b(as|encoding|nulls|overflow): "(\w+)"/g, "--$1 $2")
    .replace("give as to convert", "give --as to convert")
    .replace(/\bnullRows: "nan" needs length/, "--null-rows nan needs --length")
    .replace(/\bnullRows: "nan"/, "--null-rows nan");
}

export function explain(error: unknown): { message: string; status: 1 | 2 } {
  const message = withFlags(error instanceof Error ? error.message : String(error));
  if (error instanceof BlobError) {
    return {
      message: message.includes("The cell does not hold") ? `${message} (--no-guard reads it anyway.)` : message,
      status: 1,
    };
  }
  // The library throws these two for a mistake in the call.
  return {
    message,
    status: error instanceof WrongCall || error instanceof TypeError || error instanceof RangeError ? 2 : 1,
  };
}
