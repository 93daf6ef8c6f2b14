// Takes the length of every row, and the contents of a bounded few.

import { toBytes } from "../../calls/to-bytes.js";
import { checkRowCount } from "../../core/limits.js";
import type { BlobInput } from "../../core/types.js";
import { headBytes } from "../../recognition/cells.js";
import { type DigitEncoding, digitsIn, ENCODINGS, spelledBytes } from "../../recognition/digits.js";
import { streamStart } from "./compression.js";
import { Lengths } from "./lengths.js";
import { listedValues } from "./lists.js";
import { spelledLength } from "./text.js";

const MOST_ROWS = 64;
/** The first few rows of each kind are always taken. */
const ROWS_PER_KIND = 3;
/** No further text is decoded after this many characters. */
const TEXT_BUDGET = 2 ** 21;

/** Rows that are not empty, and the lengths of all the rows that they stand for. */
export interface Rows {
  readonly rows: readonly Uint8Array[];
  readonly lengths: Lengths;
}

interface Sample extends Rows {
  /** What the rows that were strings turned out to hold. Postgres's `\x` form needs no encoding, and has none. */
  readonly text: DigitEncoding | "plain" | undefined;
  /** Whether the strings look like numbered ids, although they spell bytes. */
  readonly areIds?: boolean | undefined;
  /** The cells as they came, where they spell no bytes: plain text, or lists that a driver has parsed. */
  readonly plain?: readonly unknown[] | undefined;
}

/** Keeps items spread evenly over however many come: each time it fills, every other goes and the step doubles. */
class Thinning<Item> {
  items: Item[] = [];
  private seen = 0;
  private step = 1;

  offer(make: () => Item): void {
    if (this.seen++ % this.step === 0) this.items.push(make());
    if (this.items.length < MOST_ROWS) return;
    this.items = this.items.filter((_, index) => index % 2 === 0);
    this.step *= 2;
  }
}

function cellsOf(input: unknown): Iterable<unknown> {
  const iterable =
    typeof input === "object" && input !== null && Symbol.iterator in input && !ArrayBuffer.isView(input);
  return iterable && !(Array.isArray(input) && typeof input[0] === "number") ? (input as Iterable<unknown>) : [input];
}

export function takeSample(input: unknown): Sample {
  const cells = cellsOf(input);
  if (Array.isArray(cells)) checkRowCount(cells.length);
  const lengths = new Lengths();
  const textLengths = { base2: new Lengths(), hex: new Lengths(), base64: new Lengths() };
  const blobs = new Thinning<Uint8Array>();
  const texts = new Thinning<string>();
  const parsed = new Thinning<unknown>();
  // One compressed row among thousands of raw ones changes the format, and so does the reverse.
  const firsts: Uint8Array[] = [];
  const seen = { raw: 0, compressed: 0 };

  for (const cell of cells) {
    if (cell === null || cell === undefined || cell === "" || cell === "\\x") continue;
    if (typeof cell === "string") {
      texts.offer(() => cell);
      for (const encoding of ENCODINGS) textLengths[encoding].add(spelledLength(cell, encoding));
      continue;
    }
    const bytes = bytesUnlessList(cell);
    if (!bytes) {
      parsed.offer(() => cell);
      continue;
    }
    if (bytes.length === 0) continue;
    // An iterator may reuse its buffer.
    const keep = (): Uint8Array => (Array.isArray(cells) ? bytes : new Uint8Array(bytes));
    const kind = streamStart(bytes) === undefined ? "raw" : "compressed";
    if (seen[kind]++ < ROWS_PER_KIND) firsts.push(keep());
    else blobs.offer(keep);
    lengths.add(bytes.length);
  }

  const rows = [...firsts, ...blobs.items];
  if (parsed.items.length > 0) return { rows: [], lengths, text: "plain", plain: [...parsed.items, ...texts.items] };
  if (texts.items.length === 0) return { rows, lengths, text: undefined };
  const spelled = readTexts(texts.items, textLengths);
  lengths.include(spelled.lengths);
  return {
    rows: [...rows, ...spelled.rows],
    lengths,
    text: spelled.text,
    areIds: spelled.areIds,
    plain: spelled.plain && [...rows, ...spelled.plain],
  };
}

function bytesUnlessList(cell: unknown): Uint8Array | undefined {
  try {
    return toBytes(cell as BlobInput);
  } catch (error) {
    if (listedValues(cell)) return undefined;
    throw error;
  }
}

/** `byDigits` has the lengths of all rows in each encoding, as the numbers of their characters give them. */
function readTexts(texts: readonly string[], byDigits: Record<DigitEncoding, Lengths>): Sample {
  const marked = texts.every((text) => text.startsWith("\\x"));
  const digits = digitsIn(texts);
  const encoding = marked ? "hex" : digits?.isValid && digits.encoding;
  const plain = (): Sample => {
    const rows = texts.map(headBytes);
    return { rows, lengths: Lengths.of(rows), text: "plain", plain: texts };
  };
  if (!encoding) return plain();

  const rows: Uint8Array[] = [];
  let unbroken = true;
  let spent = 0;
  for (const text of texts) {
    const bytes = spelledBytes(text, encoding);
    if (!bytes) return plain();
    if (bytes.length > 0) rows.push(bytes);
    unbroken &&= bytes.length === spelledLength(text, encoding);
    spent += text.length;
    if (spent > TEXT_BUDGET) break;
  }
  const lengths = unbroken ? byDigits[encoding] : Lengths.of(rows);
  return { rows, lengths, text: marked ? undefined : encoding, areIds: digits?.areIds };
}
