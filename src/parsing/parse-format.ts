import { ELEMENTS, hostOrder } from "../core/elements.js";
import { describe, mistake } from "../core/errors.js";
import type { RecordFormat } from "../core/record-types.js";
import type { Format } from "../core/types.js";
import { bits } from "../formats/bits.js";
import { bsonVector } from "../formats/bson-vector.js";
import { libsqlVector } from "../formats/libsql-vector.js";
import { npy } from "../formats/npy/npy.js";
import { numberList } from "../formats/number-list/number-list.js";
import { formatsMeant } from "../formats/numbers.js";
import { pgvector } from "../formats/pgvector.js";
import { postgresArray } from "../formats/postgres-array.js";
import { counted } from "../formats/wrappers/counted.js";
import { sliced } from "../formats/wrappers/sliced.js";
import { wordSwapped } from "../formats/wrappers/word-swapped.js";
import { zlib } from "../formats/zlib/zlib.js";
import { array, padding } from "../records/fields.js";
import { record } from "../records/record.js";
import { cstring, text as fixedText, prefixedText } from "../records/text.js";
import { badFormatText, parseTerm, type Term } from "./syntax.js";

type Maker = (...args: never[]) => unknown;
/** A `"type"` is a type's name, or a record. */
type Argument = "format" | "type" | "value" | "fields";
type Makers = Record<string, readonly [Maker, ...Argument[]]>;

/** Each maker checks its own arguments. Here is only what kind of term each one is. */
const MAKERS: Makers = {
  bits: [bits, "value", "value"],
  bsonVector: [bsonVector, "type"],
  counted: [counted, "format", "format"],
  libsqlVector: [libsqlVector, "type"],
  npy: [npy, "type"],
  numberList: [numberList, "type"],
  pgvector: [pgvector, "type"],
  postgresArray: [postgresArray, "type"],
  record: [record, "fields", "value"],
  sliced: [sliced, "format", "value", "value"],
  wordSwapped: [wordSwapped, "format"],
  zlib: [zlib, "format", "value"],
};

const FIELD_MAKERS: Makers = {
  array: [array, "format", "value"],
  cstring: [cstring],
  padding: [padding, "value"],
  prefixedText: [prefixedText, "format"],
  text: [fixedText, "value"],
};

/**
 * The format that a text spells. For a record, its fields' types are not known until it runs. It runs no code from the
 * text.
 *
 * @throws {TypeError} If the text spells no format. The message says where it goes wrong.
 * @example
 * const point = parseFormat("record({ x: u8, y: u8 }, { layout: packed })");
 * codec(point).decode(Uint8Array.of(1, 2)); // → { x: Uint8Array [1], y: Uint8Array [2] }
 */
export function parseFormat(text: `${string}record(${string}`): RecordFormat;
/**
 * The format that a `name` or a guess of `inspect` spells. Quotes are optional, case does not matter, and NumPy's `<f8`
 * will do for `f64le`. It runs no code from the text.
 *
 * @throws {TypeError} If the text spells no format. The message says where it goes wrong.
 * @example
 * codec(parseFormat("sliced(u16be, 1)")).decode(Uint8Array.of(9, 0, 1)); // → Uint16Array [1]
 */
export function parseFormat(text: string): Format;
export function parseFormat(text: string): unknown {
  if (typeof text !== "string") throw mistake("A format's text", "a string", text);
  return formatOf(parseTerm(text), text);
}

function formatOf(term: Term, text: string): unknown {
  const { at, word, args } = term;
  if (!args && ELEMENTS.has(numberName(word))) return numberName(word);
  const name = makerNamed(word, MAKERS);
  if (name) return made(name, MAKERS, term, text);
  throw badFormatText(
    text,
    at,
    /^transformed$/i.test(word) ? "transformed takes functions, and so has no text." : unknown(word),
  );
}

const makerNamed = (word: string, makers: Makers): string | undefined =>
  Object.keys(makers).find((known) => known.toLowerCase() === word.toLowerCase());

function made(name: string, makers: Makers, { at, args }: Term, text: string): unknown {
  const [make, ...kinds] = makers[name];
  if (!args) throw badFormatText(text, at, `${name} needs its arguments, in parentheses.`);
  if (args.length > kinds.length) throw badFormatText(text, args[kinds.length].at, `${name} takes no more arguments.`);
  const values = args.map((arg, place) => {
    const kind = kinds[place];
    if (kind === "fields" && arg.entries) return fieldsOf(arg.entries, text);
    if (kind === "type" && !arg.args) return numberName(arg.word);
    return kind === "format" || kind === "type" ? formatOf(arg, text) : plainValue(arg, text);
  });
  try {
    return make(...(values as never[]));
  } catch (error) {
    throw badFormatText(text, at, (error as Error).message);
  }
}

function fieldsOf(entries: NonNullable<Term["entries"]>, text: string): object {
  const fields = new Map<string, unknown>();
  for (const [name, term] of entries) {
    if (fields.has(name)) throw badFormatText(text, term.at, `the field ${describe(name)} comes twice.`);
    const maker = makerNamed(term.word, FIELD_MAKERS);
    if (!maker && term.args) throw badFormatText(text, term.at, `a field cannot be ${describe(term.word)}.`);
    fields.set(name, maker ? made(maker, FIELD_MAKERS, term, text) : numberName(term.word));
  }
  return Object.fromEntries(fields);
}

/** In lower case, or translated from NumPy's spelling. Without a byte order, `i8` and `u8` are ours: one byte. */
function numberName(word: string): string {
  const name = word.trim().toLowerCase();
  const [, mark, kind, size] = /^([<>=|]?)([uif])([1248])$/.exec(name) ?? [];
  if (size === "1" && kind !== "f") return `${kind}8`;
  const order = { "<": "le", ">": "be", "=": hostOrder }[mark];
  return order ? `${kind}${8 * Number(size)}${order}` : name;
}

function plainValue({ at, word, args, entries }: Term, text: string): unknown {
  if (args) throw badFormatText(text, at, "expected a value, but found a format.");
  if (entries) return Object.fromEntries(entries.map(([name, term]) => [name, plainValue(term, text)]));
  const lower = word.toLowerCase();
  if (lower === "true" || lower === "false") return lower === "true";
  return /^[-+]?\d/.test(word) && !Number.isNaN(Number(word)) ? Number(word) : lower;
}

function unknown(word: string): string {
  const meant = formatsMeant(word);
  const known = [...ELEMENTS.keys(), ...Object.keys(MAKERS).map((name) => `${name}(…)`)].join(", ");
  return `${describe(word)} is no format. ${meant ? `Did you mean ${meant}?` : `The formats are ${known}.`}`;
}
