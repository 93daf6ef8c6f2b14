// Says why no one `npy` format reads rows that all start as NumPy files do.
import { latin1 } from "../core/arrays.js";
import { countOf } from "../formats/header.js";
import { readHeader } from "../formats/npy-header.js";
import type { NumberKind } from "../formats/npy-type.js";
import { valuesOf } from "./runs.js";
import { unlessRefused } from "./text.js";
import type { Warning } from "./warnings.js";

const LONGEST_TYPE = 60;

const warning = (message: string): Warning => ({ code: "OTHER_FORMAT", message });

export function npyWarning(rows: readonly Uint8Array[]): Warning | undefined {
  if (rows.length === 0 || !rows.every((row) => latin1(row.subarray(0, 6)) === "\x93NUMPY")) return undefined;
  const arrays: (NumberKind & { bytes: Uint8Array })[] = [];
  for (const row of rows) {
    const header = unlessRefused(() => readHeader(row));
    if (!header) return warning("This starts as .npy does, but its header is truncated or damaged.");
    const { numbers, descr } = header.contents;
    if (!numbers)
      return warning(
        `This is a .npy array of NumPy's type ${descr.slice(0, LONGEST_TYPE)}, which inspect does not read.`,
      );
    const bytes = row.subarray(header.start);
    const extra = bytes.length - countOf(header.shape) * numbers.parts * numbers.element.size;
    if (extra < 0) return warning("This starts as .npy does, but is truncated.");
    if (extra > 0) return warning("This is a .npy array with other data after it, such as a second array.");
    arrays.push({ ...numbers, bytes });
  }

  const types = [...new Set(arrays.map(({ name }) => name))].sort();
  if (types.length === 1) return undefined;
  const fact = `These are .npy arrays of several types: ${types.join(", ")}.`;
  const fitDoubles = arrays.every(({ name, parts, element, bytes }) => {
    if (name === "bool" || parts > 1) return false;
    return element.float || element.size < 8 || valuesOf(bytes, element).every(Number.isSafeInteger);
  });
  if (!fitDoubles) return warning(`${fact} Read each with the format of its own type.`);
  return {
    ...warning(`${fact} Read them with as: "f64".`),
    suggestion: { format: 'npy("f64")', options: { as: "f64" } },
  };
}
