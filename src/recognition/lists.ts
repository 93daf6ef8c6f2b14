// Advice for a cell that lists numbers. A bundle may hold no `numberList`, so a list is judged here without its parser.
import { latin1 } from "../core/arrays.js";
import { type Element, FLOAT64, naturalOf } from "../core/elements.js";
import { type Advice, type Explanation, unlessRefused } from "../core/errors.js";
import { type FormatDefinition, familyOf, type ReadContext } from "../formats/definition.js";
import { suggestFormat, wholeFormat } from "../formats/read.js";

/** The items of a list, where `null` is a NULL element. */
export type Items = readonly (number | null)[];

const NUMBER = /-?(\d+(\.\d+)?(e[-+]?\d+)?|inf(inity)?)|nan|null/gi;
/** One column with decimal commas looks like two. */
const DECIMAL_COMMA = /^-?\d+,\d+$/;
const DEEPEST = 9;
/** A longer list is named, but not read through for a suggestion. */
export const LONGEST_READ = 2 ** 24;

/** Whether an outline such as `[[0,0],[0,0]]`, which has a 0 for each number, is one array with no empty or uneven list. */
function isRectangular(outline: string): boolean {
  const depth = outline.search(/[^[{]/);
  if (depth < 1 || depth > DEEPEST) return false;
  const openers = outline.slice(0, depth);
  // For each level: the commas so far in its open list, and those in its first list.
  const commas = Array<number>(depth).fill(0);
  const firstCommas: number[] = [];
  let level = -1;
  let wantsItem = true;
  for (let at = 0; at < outline.length; at++) {
    const mark = outline[at];
    if (wantsItem && level < depth - 1) {
      if (mark !== openers[++level]) return false;
      commas[level] = 0;
    } else if (wantsItem) {
      if (mark !== "0") return false;
      wantsItem = false;
    } else if (mark === ",") {
      commas[level]++;
      wantsItem = true;
    } else {
      firstCommas[level] ??= commas[level];
      if (mark !== (openers[level] === "[" ? "]" : "}") || commas[level] !== firstCommas[level]) return false;
      if (--level < 0) return at === outline.length - 1;
    }
  }
  return false;
}

/** The items of a text, if `numberList` is sure to read it: JSON, a Postgres array, or lines of equal length. */
function itemsIn(text: string): Items | undefined {
  let next = 0;
  // Keys that count from 0 are taken out.
  const plain = text.replace(/^(\ufeff|\xef\xbb\xbf)/, "").replace(/(\{\s*)?"(\d+)":/g, (whole, opener = "", key) => {
    if (opener) next = 0;
    return key === `${next++}` ? opener : whole;
  });
  const lines = plain.split("\n").flatMap((line) => line.trim() || []);
  if (lines.every((line) => DECIMAL_COMMA.test(line))) return undefined;
  const bracketed = /^[[{]/.test(lines[0]) ? plain : `[[${lines.join("],[")}]]`;
  if (!isRectangular(bracketed.replace(NUMBER, "0").replace(/\s/g, ""))) return undefined;
  // SQLite spells infinity 9e999. Any other number past float64 is refused.
  if (/\de\+?(3[1-9]\d|309|[4-9]\d\d|\d{4})/i.test(plain.replace(/\b9(e|\.0e\+)999\b/g, ""))) return undefined;
  return plain.match(NUMBER)?.map((item) => (/null/i.test(item) ? null : Number(item)));
}

/** The items of a typed array's JSON whose keys are in another order, as after they were sorted as text. */
function shuffledItemsIn(text: string): Items | undefined {
  try {
    const entries = /^\s*\{\s*"/.test(text) ? Object.entries(JSON.parse(text)) : [];
    const isList =
      entries.length > 0 && entries.every(([key, item], at) => key === `${at}` && typeof item === "number");
    return isList ? entries.map(([, item]) => item as number) : undefined;
  } catch {
    return undefined;
  }
}

/** Whether all items are whole numbers from `lowest` up to, but without, `end`. */
const areWithin = (items: Items, lowest: number, end: number): boolean =>
  items.every((item) => item !== null && item % 1 === 0 && item >= lowest && item < end);

export const mayBeBytes = (items: Items): boolean => areWithin(items, 0, 256) || areWithin(items, -128, 128);

/** Postgres gives its values as lists, so under its formats a list is bytes only if those have the right header. */
const readsAsBytes = (items: Items, definition: FormatDefinition | undefined): boolean =>
  mayBeBytes(items) &&
  unlessRefused(() => definition?.read(Uint8Array.from(items as number[]), { backend: "js" })) !== undefined;

function holds({ float, size, lowest, end }: Element, items: Items): boolean {
  const numbers = items.filter((item) => item !== null);
  if (!float) return areWithin(numbers, lowest, end);
  return size === 8 || numbers.every((item) => Number.isFinite(Math.fround(item)) === Number.isFinite(item));
}

/** Suggests `numberList` if that is sure to give the stored values. Else a sentence names it, for those who know more. */
function adviseValues(items: Items | undefined, element: Element, context: ReadContext, doubted: boolean): Advice {
  if (element.record) return {};
  const natural = naturalOf(element);
  const fits = holds(natural, items ?? []);
  // The highest 64-bit integers round up, as JS numbers, to one past the range.
  const mayFit = fits || (natural.size === 8 && items?.includes(natural.end));
  const format = `numberList("${mayFit ? natural.type : "f64"}")`;
  const { stride, length = items?.length } = context;
  if (doubted || !items || !fits || stride || length !== items.length) {
    return { suggestion: undefined, cure: `If these are the values, use ${wholeFormat(format, context)}.` };
  }
  const advice = suggestFormat(format, context);
  if (!advice.suggestion || !items.includes(null)) return advice;
  return { suggestion: { ...advice.suggestion, options: { nulls: "nan", ...(!element.float && { as: "f64" }) } } };
}

/** The other things that whole numbers may be. `list` is the code that gives them as an array. */
function otherReading(
  items: Items,
  list: string,
  definition: FormatDefinition | undefined,
  isText: boolean,
): string | undefined {
  const { size, wrapping } = definition?.element ?? FLOAT64;
  const fills = (width: number): boolean => definition?.kind !== "bare" || (width * items.length) % size === 0;
  const [signed, unsigned] = [areWithin(items, -(2 ** 15), 2 ** 15), areWithin(items, 0, 2 ** 16)];
  const registers = `They may be 16-bit registers: pass encode(${list}, "${unsigned ? "u" : "i"}16be").`;
  if (wrapping?.kind === "words" && areWithin(items, -(2 ** 15), 2 ** 16))
    return signed || unsigned ? registers : "They may be 16-bit registers.";
  if (mayBeBytes(items)) {
    const Bytes = areWithin(items, 0, 256) ? "Uint8Array" : "Int8Array";
    return fills(1) ? `They may be bytes: pass ${Bytes}.from(${list}).` : "";
  }
  return !isText && unsigned && size > 2 && (!definition || fills(2)) ? registers : undefined;
}

const joined = (...sentences: (string | undefined)[]): string | undefined =>
  sentences.filter(Boolean).join(" ") || undefined;

/** For an array, or an object with keys from 0, that a format of bytes has refused. */
export function adviseOnItems(
  items: Items,
  list: string,
  definition: FormatDefinition | undefined,
  context: ReadContext,
): Advice {
  const { element = FLOAT64 } = definition ?? {};
  if (element.record) return {};
  const isPostgres = familyOf(definition) === "postgresArray";
  const other =
    isPostgres && !readsAsBytes(items, definition) ? undefined : otherReading(items, list, definition, false);
  // Such a JS number may have been rounded already, so no list of integers takes it.
  const isUnsafe = !element.float && items.some((item) => Math.abs(item ?? 0) > Number.MAX_SAFE_INTEGER);
  const advice = adviseValues(items, element, context, other !== undefined || !definition || isUnsafe);
  return {
    ...advice,
    cure: joined(advice.cure, other ?? (isPostgres ? "For the bytes, select array_send(column)." : "")),
  };
}

/** `isEncoded` says that the caller gave an `encoding`, under which no format would read a list. */
export function adviseOnListText(
  cell: string | Uint8Array,
  definition: FormatDefinition | undefined,
  context: ReadContext,
  isEncoded = false,
): Explanation {
  const sign = "It is a list of numbers as text.";
  const text = typeof cell === "string" ? cell.slice(0, LONGEST_READ) : latin1(cell.subarray(0, LONGEST_READ));
  const head = text.slice(0, 256);
  const inOrder = cell.length > LONGEST_READ ? undefined : itemsIn(text);
  const items = inOrder ?? shuffledItemsIn(text);
  const family = familyOf(definition);
  const isPostgres = family === "postgresArray" || family === "pgvector";
  const isBare = head.split(",").every((item) => `${Number(item) & 255}` === (item || "0"));
  if (head.includes('"Buffer"'))
    return { sign: "It is a list of bytes as text, as JSON makes of a Buffer. Parse it first." };
  if (isBare && !isPostgres && (!items || mayBeBytes(items)))
    return { sign: "It is a list of bytes as text. Some drivers store a Uint8Array so: bind a Buffer instead." };

  const list = inOrder
    ? `decode(cell, ${wholeFormat('numberList("i32")', context)})`
    : "Object.values(JSON.parse(text))";
  const other =
    items && (!isPostgres || readsAsBytes(items, definition)) ? otherReading(items, list, definition, true) : undefined;
  const advice = definition && adviseValues(inOrder, definition.element, context, isEncoded || other !== undefined);
  // `numberList` wants the keys in order, as JSON.parse puts them.
  const cure = items && !inOrder && advice?.cure ? `${advice.cure.slice(0, -1)} on JSON.parse(text).` : advice?.cure;
  const send = `In Postgres, select ${family === "pgvector" ? "vector" : "array"}_send(column) for its bytes.`;
  return { sign, ...advice, cure: joined(cure, other, isPostgres || /^\s*(\[.*=)?\{[^"]*$/.test(head) ? send : "") };
}
