// Rows that start as NumPy files do: the format that one states, or why no one format reads them all.
import { unlessRefused } from "../../core/errors.js";
import type { FormatDefinition } from "../../formats/definition.js";
import { npyFormatOf, npySize, readHeader } from "../../formats/npy/header.js";
import type { NumberKind } from "../../formats/npy/type.js";
import { definitionOf } from "../../formats/numbers.js";
import { parseFormat } from "../../parsing/parse-format.js";
import { recognise } from "../../recognition/recognise.js";
import { valuesOf } from "../sampling/runs.js";
import type { Warning } from "../warnings.js";

const LONGEST_TYPE = 60;

const warning = (message: string): Warning => ({ code: "OTHER_FORMAT", message });

/** The format that a row's header states, if it is a .npy file and there is one. */
export function statedFormat(row: Uint8Array): FormatDefinition | undefined {
  const text = unlessRefused(() => npyFormatOf(readHeader(row).contents));
  try {
    return text ? definitionOf(parseFormat(text)) : undefined;
  } catch {
    // A header can list more than the text of a format may.
    return undefined;
  }
}

export function npyWarning(rows: readonly Uint8Array[]): Warning | undefined {
  if (rows.length === 0 || !rows.every((row) => recognise(row, ["format"])?.stated?.family === "npy")) return undefined;
  const arrays: { name: string; numbers: NumberKind | undefined; bytes: Uint8Array }[] = [];
  for (const row of rows) {
    const header = unlessRefused(() => readHeader(row));
    if (!header) return warning("This starts as .npy does, but its header is truncated or damaged.");
    const { numbers, descr } = header.contents;
    const size = statedFormat(row) && npySize(header);
    if (descr.startsWith("'|O")) return warning("This is a .npy array of pickled objects. Load it in Python.");
    if (!size)
      return warning(
        `This is a ${descr.startsWith("[") ? "structured " : ""}.npy array of NumPy's type ${descr.slice(0, LONGEST_TYPE)}, which inspect does not read.`,
      );
    const bytes = row.subarray(header.start);
    const extra = row.length - size;
    if (extra < 0) return warning("This starts as .npy does, but is truncated.");
    if (extra > 0) return warning("This is a .npy array with other data after it, such as a second array.");
    arrays.push({ name: numbers?.name ?? descr, numbers, bytes });
  }

  const types = [...new Set(arrays.map(({ name }) => name))].sort();
  if (types.length === 1) return undefined;
  const fact = `These are .npy arrays of several types: ${types.map((type) => type.slice(0, LONGEST_TYPE)).join(", ")}.`;
  const fitDoubles = arrays.every(({ name, numbers, bytes }) => {
    if (!numbers || name === "bool" || numbers.parts > 1) return false;
    const { element } = numbers;
    return element.float || element.size < 8 || valuesOf(bytes, element).every(Number.isSafeInteger);
  });
  if (!fitDoubles) return warning(`${fact} Read each with the format of its own type.`);
  return {
    ...warning(`${fact} Read them with as: "f64".`),
    suggestion: { format: 'npy("f64")', options: { as: "f64" } },
  };
}
