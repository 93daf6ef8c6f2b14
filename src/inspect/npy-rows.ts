// Says why no one `npy` format reads rows that all start as NumPy files do.
import { latin1 } from "../core/arrays.js";
import { countOf } from "../formats/header.js";
import { type Header, readHeader } from "../formats/npy-header.js";
import { valuesOf } from "./runs.js";
import { unlessRefused } from "./text.js";
import type { Warning } from "./warnings.js";

/** A type that NumPy has and no format here does: complex, bool, bytes, text, times, or a long double. */
const OTHER_TYPE = /descr['"]\s*:\s*['"]([<>|](?:[cbSUVMm]\d+(?:\[\w+\])?|f1[26]))['"]/;

const warning = (message: string): Warning => ({ code: "OTHER_FORMAT", message });

export function npyWarning(rows: readonly Uint8Array[]): Warning | undefined {
  if (rows.length === 0 || !rows.every((row) => latin1(row.subarray(0, 6)) === "\x93NUMPY")) return undefined;
  const headers: Header[] = [];
  for (const row of rows) {
    const header = unlessRefused(() => readHeader(row));
    if (!header) {
      const type = OTHER_TYPE.exec(latin1(row.subarray(0, 128)))?.[1];
      if (type) return warning(`This is a .npy array of NumPy's type ${type}, which blobcodec does not read.`);
      return warning("This starts as .npy does, but its header is truncated or damaged.");
    }
    const extra = row.length - header.start - countOf(header.shape) * header.element.size;
    if (extra < 0) return warning("This starts as .npy does, but is truncated.");
    if (extra > 0) return warning("This is a .npy array with other data after it, such as a second array.");
    headers.push(header);
  }

  const types = [...new Set(headers.map(({ element }) => element.type))].sort();
  if (types.length === 1) return undefined;
  const fact = `These are .npy arrays of several types: ${types.join(", ")}.`;
  const fitsDoubles = ({ element, start }: Header, row: number): boolean =>
    element.float || element.size < 8 || valuesOf(rows[row].subarray(start), element).every(Number.isSafeInteger);
  if (!headers.every(fitsDoubles)) return warning(`${fact} No one type holds all their values.`);
  return {
    ...warning(`${fact} Read them with as: "f64".`),
    suggestion: { format: 'npy("f64")', options: { as: "f64" } },
  };
}
