// The `descr` of a .npy header: a type such as '<f8', or a list of fields such as [('id', '<i4'), ('xy', '<f4', (2,))].
// Padding is a field with no name, of the type '|V4'.
import { BYTE, ELEMENTS, type Element, type Placed } from "../../core/elements.js";
import { describe } from "../../core/errors.js";
import { countOf, roundUp } from "../header.js";
import { fieldNameText } from "../read.js";
import { type Literal, stringLiteral, Tuple, tupleLiteral } from "./python-literal.js";

export interface NumberKind {
  /** The argument of `npy` that reads it. */
  readonly name: string;
  readonly element: Element;
  /** The values in one item: 2 for a complex number. */
  readonly parts: number;
}

export interface RecordKind {
  /** Without the padding. */
  readonly fields: readonly Placed[];
  readonly size: number;
}

/** Bytes of 0 or 1. */
export const BOOLEAN: Element = { ...BYTE, name: "bool", end: 2 };

const ORDERS: Record<string, string> = { "<": "le", ">": "be" };

export function numberKind(descr: Literal): NumberKind | undefined {
  const [, mark, kind, digits] = (typeof descr === "string" && /^([<>|=]?)([buifc])(16|[1248])$/.exec(descr)) || [];
  if (kind === "b" && digits === "1") return { name: "bool", element: BOOLEAN, parts: 1 };
  const parts = kind === "c" ? 2 : 1;
  const bits = (8 * Number(digits)) / parts;
  const element = ELEMENTS.get(`${kind === "c" ? "f" : kind}${bits}${bits === 8 ? "" : ORDERS[mark]}`);
  if (!element || (kind === "c" && bits < 32)) return undefined;
  return { name: kind === "c" ? `c${2 * bits}` : element.type, element, parts };
}

export function numberDescr({ element, parts }: Omit<NumberKind, "name">): string {
  const { type, size, order } = element;
  const kind = element === BOOLEAN ? "b" : parts === 2 ? "c" : type[0];
  return `'${size === 1 ? "|" : order === "le" ? "<" : ">"}${kind}${parts * size}'`;
}

/** `undefined` unless a record can hold every field. A complex number, or an array of any shape, is a flat array. */
export function recordKind(descr: Literal): RecordKind | undefined {
  if (!Array.isArray(descr)) return undefined;
  const fields: Placed[] = [];
  let offset = 0;
  for (const entry of descr) {
    const [label, type, shape] = entry instanceof Tuple && entry.items.length <= 3 ? entry.items : [];
    // A name may come after a title.
    const name = label instanceof Tuple ? label.items[1] : label;
    const count = shape === undefined ? 1 : countOf(dimensionsIn(shape) ?? [0]);
    if (typeof name !== "string" || typeof type !== "string" || count === 0) return undefined;
    const [, kind, bytes] = (shape === undefined && /^[<>|=]?([SV])([1-9]\d{0,8})$/.exec(type)) || [];
    const number = numberKind(type);
    const size = number ? count * number.parts * number.element.size : Number(bytes);
    if (kind === "S") fields.push({ name, kind: "text", offset, size });
    else if (number?.element === BOOLEAN && shape === undefined) fields.push({ name, kind: "bool", offset, size });
    else if (number) {
      const element = number.element === BOOLEAN ? BYTE : number.element;
      fields.push({
        name,
        kind: shape === undefined && number.parts === 1 ? "number" : "array",
        offset,
        size,
        element,
      });
    } else if (kind !== "V" || name !== "") return undefined;
    offset += size;
  }
  return fields.length > 0 && offset <= 2 ** 32 ? { fields, size: offset } : undefined;
}

export function dimensionsIn(shape: Literal | undefined): number[] | undefined {
  return shape instanceof Tuple && shape.items.every(Number.isSafeInteger) ? ([...shape.items] as number[]) : undefined;
}

/** The fields and the gaps between them, in order. */
function withGaps({ fields, size }: RecordKind): (Placed | number)[] {
  const ends = [0, ...fields.map((field) => field.offset + field.size)];
  const parts = [...fields.flatMap((field, place) => [field.offset - ends[place], field]), size - ends[fields.length]];
  return parts.filter((part) => part !== 0);
}

/** Throws a `TypeError` for a field that NumPy has no type for. */
export function recordDescr(record: RecordKind): string {
  const entries = withGaps(record).map((field) => {
    if (typeof field === "number") return `('', '|V${field}')`;
    const { name, kind, size, element } = field;
    if (name === "" || kind === "wide" || element?.size === 3 || element?.type === "bf16") {
      throw new TypeError(
        `NumPy has no type for the field ${describe(name)}${element ? `, which is ${element.name}` : ""}.`,
      );
    }
    const type = element ? numberDescr({ element, parts: 1 }) : kind === "bool" ? "'|b1'" : `'|S${size}'`;
    return tupleLiteral([
      stringLiteral(name),
      type,
      ...(element && kind === "array" ? [tupleLiteral([size / element.size])] : []),
    ]);
  });
  return `[${entries.join(", ")}]`;
}

/** The source text of the record with these fields, unless their names rule one out. */
export function recordText(record: RecordKind): string | undefined {
  const names = new Set(record.fields.map(({ name }) => name));
  if (names.size < record.fields.length || [...names].some((name) => /^(0|[1-9]\d*)?$/.test(name))) return undefined;
  const parts = withGaps(record);
  const isAligned = parts.length > record.fields.length && hasCLayout(record);
  const entries = (isAligned ? record.fields : parts).map((field, place) => {
    if (typeof field !== "number") return `${fieldNameText(field.name)}: ${fieldText(field)}`;
    let name = `gap${place}`;
    while (names.has(name)) name += "_";
    return `${name}: padding(${field})`;
  });
  return `record({ ${entries.join(", ")} }, { layout: "${isAligned ? "c" : "packed"}" })`;
}

function fieldText({ kind, size, element }: Placed): string {
  if (!element) return kind === "bool" ? '"bool"' : `text(${size})`;
  return kind === "array" ? `array("${element.name}", ${size / element.size})` : `"${element.name}"`;
}

function hasCLayout({ fields, size }: RecordKind): boolean {
  const aligns = fields.map(({ element }) => element?.size ?? 1);
  const ends = [0, ...fields.map((field) => field.offset + field.size)];
  const isPlaced = fields.every(({ offset }, place) => offset === roundUp(ends[place], aligns[place]));
  return isPlaced && size === roundUp(ends[fields.length], Math.max(...aligns));
}

/** How the records in a file differ from those wanted, if they do. */
export function recordDifference(found: RecordKind, wanted: RecordKind): string | undefined {
  const spell = (field: Placed | undefined): string =>
    field ? `${JSON.stringify(field.name)}, ${fieldText(field)} at byte ${field.offset}` : "none";
  for (let place = 0; place < Math.max(found.fields.length, wanted.fields.length); place++) {
    const [theirs, ours] = [found, wanted].map(({ fields }) => spell(fields[place]));
    if (theirs !== ours) return `its field ${place} is ${theirs}, but the record's is ${ours}`;
  }
  return found.size === wanted.size ? undefined : `its records have ${found.size} bytes, not ${wanted.size}`;
}
