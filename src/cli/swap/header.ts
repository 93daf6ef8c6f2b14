// A file of a kind that we know no longer opens once its header is swapped. Such a swap must be asked for.
import { closeSync, openSync, readSync } from "node:fs";
import { unlessRefused } from "../../core/errors.js";
import { npyFormatOf, readHeader } from "../../formats/npy/header.js";
import type { Finding } from "../../recognition/finding.js";
import { findings } from "../../recognition/recognise.js";
import { findContents, headerSize, isMeasurable } from "../containers/container.js";
import { cannot, WrongCall } from "../failure.js";
import type { Input } from "../files/input.js";
import { shellWord, withoutQuotes } from "../text.js";

/** Enough to tell the kinds whose header can be measured. A pipe is not kept waiting for more. */
const SIGNATURE_BYTES = 16;
/** How much is read in search of a header's end, in turn. The first is also what a file is recognised by. */
const HEAD_SIZES = [2 ** 16, 2 ** 22, 2 ** 27];

const COLUMN_RECIPE = 'To swap a column, see "Convert a SQLite column" in the package\'s docs/endianness.md.';

/** A weak sign of a file, such as TIFF's four bytes, is worth a question. The headers of cells are too like numbers. */
function kindOf(head: Uint8Array, { size = Number.MAX_SAFE_INTEGER }: Input): Finding | undefined {
  for (const finding of findings(head, ({ kind }) => kind === "file" || kind === "format" || kind === "stream", {
    size,
  }))
    if (finding.kind === "file" || !finding.weak) return finding;
  return undefined;
}

/** `Input.head` would keep the bytes and the descriptor, for each of many files. */
async function headOf(input: Input, size: number): Promise<Buffer> {
  if (input.size === undefined) return input.head(size);
  try {
    const head = Buffer.allocUnsafe(Math.min(size, input.size));
    const descriptor = openSync(input.path, "r");
    const count = readSync(descriptor, head);
    closeSync(descriptor);
    return head.subarray(0, count);
  } catch (error) {
    throw cannot(`read ${input.name}`, error);
  }
}

/** The start of the input, with all of its header if that can be measured. */
async function wholeHeader(input: Input, finding: Finding): Promise<Buffer> {
  let head: Buffer = Buffer.alloc(0);
  for (const size of HEAD_SIZES) {
    head = await headOf(input, size);
    if (head.length < size || !isMeasurable(finding) || headerSize(finding, head) !== undefined) break;
  }
  return head;
}

/** The flags that swap only the values, where the header tells where those are. */
function rangeAdvice(input: Input, finding: Finding, head: Buffer): string | undefined {
  const { size = Number.MAX_SAFE_INTEGER } = input;
  const contents = findContents(head, size);
  if (typeof contents === "object") {
    // A pipe's header may have no true length.
    const end = input.size !== undefined && contents.end < size ? ` --end ${contents.end}` : "";
    return `Give --start ${contents.start}${end} to swap only its ${contents.format} values.`;
  }
  const { start = headerSize(finding, head), tail = 0 } = finding.values ?? {};
  if (start === undefined) return undefined;
  return `Its data begins at --start ${start}${tail > 0 ? `, and stops at --end ${size - tail}` : ""}.`;
}

function npyAdvice({ name, path }: Input, head: Buffer): string | undefined {
  const format = unlessRefused(() => npyFormatOf(readHeader(head).contents));
  if (!format) return undefined;
  // Only the temporary copy of a pipe has a name that is not its path.
  const file = name === path ? shellWord(path.replace(/^-/, "./-")) : "-";
  const command = `blobcodec decode ${file} --format ${shellWord(withoutQuotes(format))} --to npy --out new.npy`;
  return `To copy its values to a new one, run \`${command}\`.`;
}

function adviceOn(input: Input, finding: Finding, head: Buffer): string | undefined {
  if (finding.container === "sqlite") return COLUMN_RECIPE;
  return finding.stated?.family === "npy" ? npyAdvice(input, head) : rangeAdvice(input, finding, head);
}

function refusal(input: Input, finding: Finding, head: Buffer): Error {
  const advice = adviceOn(input, finding, head);
  const fault = `${input.name} is ${finding.name}, and swapping all of it would destroy its header.`;
  const fallback = "--start N leaves the first N bytes as they are.";
  return new Error(`${fault} ${advice ?? fallback} --start 0 swaps all of it anyway.`);
}

/** Refuses a known kind of file without `start`, and a `start` inside its header. */
export async function checkHeader(input: Input, start: number | undefined): Promise<void> {
  const isPipe = input.size === undefined;
  if (start === 0 || (isPipe && start === undefined)) return;
  const finding = kindOf(await headOf(input, isPipe ? SIGNATURE_BYTES : HEAD_SIZES[0]), input);
  if (!finding) return;
  const head = await wholeHeader(input, finding);
  if (start === undefined) throw refusal(input, finding, head);
  const size = headerSize(finding, head) ?? 0;
  if (start >= size) return;
  const fault = `${input.name} is ${finding.name}, and --start ${start} is inside its header of ${size} bytes.`;
  const advice = adviceOn(input, finding, head);
  throw new Error(advice ? `${fault} ${advice}` : fault);
}

/** A pipe without `start` is swapped as it arrives, so it is judged by the first bytes that came. */
export function checkFirstBytes(input: Input, bytes: Buffer): void {
  const finding = kindOf(bytes, input);
  if (finding) throw refusal(input, finding, bytes);
}

/** For the words FILE TABLE COLUMN, which the other commands take. */
export async function refuseColumn(input: Input): Promise<void> {
  if (input.size !== undefined && kindOf(await headOf(input, SIGNATURE_BYTES), input)?.container === "sqlite")
    throw new WrongCall(`${input.name} is a SQLite database, and swap takes only files. ${COLUMN_RECIPE}`);
}
