import { ELEMENTS, hostOrder } from "../core/elements.js";
import { describe, mistake } from "../core/errors.js";
import type { Format, NumberFormat } from "../core/types.js";
import { bits } from "./bits.js";
import { bsonVector } from "./bson-vector.js";
import { counted } from "./counted.js";
import { libsqlVector } from "./libsql-vector.js";
import { npy } from "./npy.js";
import { formatsMeant } from "./numbers.js";
import { pgvector } from "./pgvector.js";
import { postgresArray } from "./postgres-array.js";
import { sliced } from "./sliced.js";
import { badFormatText, parseTerm, type Term } from "./syntax.js";
import { wordSwapped } from "./word-swapped.js";
import { zlib } from "./zlib.js";

type Maker = (...args: never[]) => Format;

/** Each maker checks its own arguments. Here is only what kind of term each one is. */
const MAKERS: Record<string, readonly [Maker, ...("format" | "type" | "value")[]]> = {
  bits: [bits, "value", "value"],
  bsonVector: [bsonVector, "type"],
  counted: [counted, "format", "format"],
  libsqlVector: [libsqlVector, "type"],
  npy: [npy, "type"],
  pgvector: [pgvector, "type"],
  postgresArray: [postgresArray, "type"],
  sliced: [sliced, "format", "value", "value"],
  wordSwapped: [wordSwapped, "format"],
  zlib: [zlib, "format", "value"],
};

/**
 * The format that a `name` or a guess of `inspect` spells. Quotes are optional, case does not matter, and NumPy's
 * `<f8` will do for `f64le`. It runs no code from the text.
 *
 * @example parseFormat("zlib(sliced(f32le, 4), { optional: true })")
 */
export function parseFormat(text: string): Format {
  if (typeof text !== "string") throw mistake("A format's text", "a string", text);
  return formatOf(parseTerm(text), text);
}

function formatOf(term: Term, text: string): Format {
  const { at, word, args } = term;
  const fault = (what: string): TypeError => badFormatText(text, at, what);
  if (!args && ELEMENTS.has(numberName(word))) return numberName(word) as NumberFormat;
  const name = Object.keys(MAKERS).find((known) => known.toLowerCase() === word.toLowerCase());
  if (!name)
    throw fault(/^transformed$/i.test(word) ? "transformed takes functions, and so has no text." : unknown(word));
  const [make, ...kinds] = MAKERS[name];
  if (!args) throw fault(`${name} needs its arguments, in parentheses.`);
  if (args.length > kinds.length) throw badFormatText(text, args[kinds.length].at, `${name} takes no more arguments.`);
  const values = args.map((arg, place) => {
    if (kinds[place] === "format") return formatOf(arg, text);
    return kinds[place] === "type" && !arg.args ? numberName(arg.word) : plainValue(arg, text);
  });
  try {
    return make(...(values as never[]));
  } catch (error) {
    throw fault((error as Error).message);
  }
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
