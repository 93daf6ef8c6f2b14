// Advice for a cell that lists numbers. A bundle may hold no `numberList`, so a list is judged here without its parser.
import { type Element, naturalOf } from "../core/elements.js";
import type { Advice } from "../core/errors.js";
import type { ReadContext } from "../formats/definition.js";
import { suggestFormat, wholeFormat } from "../formats/read.js";

/** The items of a list, where `null` is a NULL element. */
export type Items = readonly (number | null)[];

const NUMBER = /-?(\d+(\.\d+)?(e[-+]?\d+)?|inf(inity)?)|nan|null/gi;
const INNERMOST = /\[[^[\]{}]*\]|\{[^[\]{}]*\}/;
/** One column with decimal commas looks like two. */
const DECIMAL_COMMA = /^-?\d+,\d+$/;
const DEEPEST = 9;

/** The items of a text, if `numberList` is sure to read it: JSON, a Postgres array, or lines of equal length. */
export function itemsIn(text: string): Items | undefined {
  let next = 0;
  // Keys that count from 0 are taken out.
  const plain = text.replace(/^(\ufeff|\xef\xbb\xbf)/, "").replace(/(\{\s*)?"(\d+)":/g, (whole, opener = "", key) => {
    if (opener) next = 0;
    return key === `${next++}` ? opener : whole;
  });
  const lines = plain.split("\n").flatMap((line) => line.trim() || []);
  if (lines.every((line) => DECIMAL_COMMA.test(line))) return undefined;
  // Each number becomes 0, each list of those 1, and so on, until one item is left.
  let outline = (/^[[{]/.test(lines[0]) ? plain : `[[${lines.join("],[")}]]`).replace(NUMBER, "0").replace(/\s/g, "");
  for (let depth = 0; outline !== `${depth}`; depth++) {
    const [list = ""] = INNERMOST.exec(outline) ?? [];
    const inside = list.slice(1, -1);
    if (depth === DEEPEST || inside !== `${depth}${`,${depth}`.repeat(inside.length / 2)}`) return undefined;
    outline = outline.replaceAll(list, `${depth + 1}`);
  }
  return plain.match(NUMBER)?.map((item) => (/null/i.test(item) ? null : Number(item)));
}

/** Whether all items are whole numbers from `lowest` up to, but without, `end`. */
export const areWithin = (items: Items, lowest: number, end: number): boolean =>
  items.every((item) => item !== null && item % 1 === 0 && item >= lowest && item < end);

export const mayBeBytes = (items: Items): boolean => areWithin(items, 0, 256) || areWithin(items, -128, 128);

function holds({ float, size, lowest, end }: Element, items: Items): boolean {
  const numbers = items.filter((item) => item !== null);
  if (!float) return areWithin(numbers, lowest, end);
  return size === 8 || numbers.every((item) => Number.isFinite(Math.fround(item)) === Number.isFinite(item));
}

/** Suggests `numberList` if that is sure to give the stored values. Else a sentence names it, for those who know more. */
export function adviseList(items: Items | undefined, element: Element, context: ReadContext, doubted: boolean): Advice {
  if (element.record) return {};
  const natural = naturalOf(element);
  const fits = holds(natural, items ?? []);
  const format = `numberList("${fits ? natural.type : "f64"}")`;
  const { stride, length = items?.length } = context;
  if (doubted || !items || !fits || stride || length !== items.length) {
    return { suggestion: undefined, cure: `If these are the values, use ${wholeFormat(format, context)}.` };
  }
  const advice = suggestFormat(format, context);
  if (!advice.suggestion || !items.includes(null)) return advice;
  return { suggestion: { ...advice.suggestion, options: { nulls: "nan", ...(!element.float && { as: "f64" }) } } };
}
