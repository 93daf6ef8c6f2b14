import { toBytes } from "../calls/to-bytes.js";
import { BlobError, oneOf } from "../core/errors.js";
import { checkLimit, MAX_TEXT } from "../core/limits.js";
import type { RecordLayout } from "../core/record-types.js";
import type { BlobInput } from "../core/types.js";
import { hexByte } from "../formats/header.js";
import { type Struct, structOf, walk } from "../records/layout.js";

const ROW_BYTES = 16;
/** With a one-byte record, every byte gets a line. */
const MAX_DUMP = 4 * 2 ** 20;

/**
 * A hex dump: lines of an offset, up to 16 bytes, and their ASCII. With a `record`, each field and gap has labelled
 * lines.
 *
 * @throws {BlobError} `BAD_INPUT` for what is no blob, `BAD_TEXT` for a bad `\x` string, or `TOO_LARGE` past 4 MiB
 * or for a text that would pass 500,000,000 characters.
 * @throws {TypeError} For a wrong option.
 * @example
 * hexdump(Uint8Array.of(104, 105, 0)).replace(/ +/g, " "); // → "00000000 68 69 00 |hi.|"
 */
export function hexdump(blob: BlobInput, options?: { record?: RecordLayout | undefined }): string {
  for (const name in options) oneOf("An option's name", name, ["record"]);
  const bytes = toBytes(blob);
  checkLimit("The size in bytes of the blob to dump", bytes.length, MAX_DUMP);
  const struct = options?.record === undefined ? undefined : structOf(options.record);
  const widest = line(0, new Uint8Array(0)).length + "  \n".length;
  let length = 0;
  eachLine(bytes, struct, (_start, _end, label) => {
    length += widest + label.length;
  });
  checkLimit("The text's length", length, MAX_TEXT);
  const lines: string[] = [];
  eachLine(bytes, struct, (start, end, label) =>
    lines.push(`${line(start, bytes.subarray(start, end))}  ${label}`.trimEnd()),
  );
  return lines.join("\n");
}

function eachLine(
  bytes: Uint8Array,
  struct: Struct | undefined,
  visit: (start: number, end: number, label: string) => void,
): void {
  let done = 0;
  const dumpTo = (end: number, label: string): void => {
    for (; done < end; done = Math.min(done + ROW_BYTES, end)) visit(done, Math.min(done + ROW_BYTES, end), label);
  };
  if (!struct) {
    dumpTo(bytes.length, "");
    return;
  }
  const names = new Map(struct.members.map((member) => [member, printable(member.name)]));
  try {
    walk(bytes, struct, (member, row, at, size) => {
      dumpTo(at, "(padding)");
      dumpTo(at + size, `[${row}].${names.get(member)}${member.kind === "padding" ? " (padding)" : ""}`);
    });
    dumpTo(bytes.length, bytes.length % (struct.size ?? 1) === 0 ? "(padding)" : "(padding, cut short)");
  } catch (error) {
    // A dump is for finding out why a layout does not fit, so it shows the rest.
    if (!(error instanceof BlobError)) throw error;
    const gapEnd = error.offset ?? 0;
    if (gapEnd < bytes.length) dumpTo(gapEnd, "(padding)");
    dumpTo(bytes.length, "(cut short)");
  }
}

/** A control character in a name would break its line, or act on the terminal. */
const printable = (name: string): string =>
  name.replace(
    /[\p{Cc}\p{Bidi_Control}\u2028\u2029]/gu,
    (sign) => `\\u${sign.charCodeAt(0).toString(16).padStart(4, "0")}`,
  );

function line(offset: number, bytes: Uint8Array): string {
  const ascii = Array.from(bytes, (byte) => (byte >= 32 && byte < 127 ? String.fromCharCode(byte) : ".")).join("");
  const hex = Array.from(bytes, hexByte).join(" ");
  return `${offset.toString(16).padStart(8, "0")}  ${hex.padEnd(3 * ROW_BYTES - 1)}  ${`|${ascii}|`.padEnd(ROW_BYTES + 2)}`;
}
