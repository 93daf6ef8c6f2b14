// How one value is stored. A typed array is just another element, in the host's order,
// so decoding and encoding are the same job in opposite directions.
import type { Column } from "./column-types.js";
import type { BlobError } from "./errors.js";
import type { Settings } from "./options.js";
import type { Backend, ByteOrder, NumberArray, NumberType } from "./types.js";

/** The byte order of this machine's typed arrays. */
export const hostOrder: ByteOrder = new Uint8Array(Uint16Array.of(1).buffer)[0] === 1 ? "le" : "be";

export interface ArrayType {
  new (length: number): NumberArray;
  new (buffer: ArrayBufferLike, byteOffset: number, length?: number): NumberArray;
  readonly name: string;
  readonly BYTES_PER_ELEMENT: number;
}

export interface Element {
  /** For messages, such as `f64le`. */
  readonly name: string;
  readonly type: NumberType;
  readonly order: ByteOrder;
  /** In bytes. For a bit field it is a multiple of an eighth. */
  readonly size: number;
  readonly float: boolean;
  /** An integer's range is `lowest` up to, but without, `end`. Both are exact in float64. */
  readonly lowest: number;
  readonly end: number;
  /** The typed array that it decodes to. */
  readonly Natural: ArrayType;
  readonly wrapping?: Wrapping;
  /** Where one value is a whole record. Such values move as bytes, and are split into their fields at the end. */
  readonly record?: RecordParts;
}

/** A field's place in a record, and what it holds. */
export interface Placed {
  readonly name: string;
  readonly kind: "number" | "array" | "padding" | "text" | "bool" | "wide";
  readonly offset: number;
  readonly size: number;
  readonly element?: Element;
}

/** What the layers below `records/` need of a record. A bundle that makes no record holds none of it. */
export interface RecordParts {
  readonly members: readonly Placed[];
  /** Whether a field is a codec that changes its values. No text can spell such a record. */
  readonly converts: boolean;
  /** Throws for a bad text or bool, in records that start at byte `start` of their cell. Absent if there are no such fields. */
  readonly check: ((bytes: Uint8Array, start: number | undefined, first: number) => void) | undefined;
  /** The error for the record that a splitter stopped at, which is number `index` of its cell and lies at `offset`. */
  refusal(record: Uint8Array, index: number, offset: number | undefined): BlobError;
  splitter(expected: number, backend: Backend): RecordSplitter;
  joiner(settings: Settings): RecordJoiner;
  swapper(backend: Backend): Swapper;
  column(fields: object, rows: Pick<Column, "offsets" | "validity">): Column<object>;
}

/** Takes runs of whole records, and gives one array for each field. */
export interface RecordSplitter {
  /** The records so far. */
  readonly count: number;
  expect(records: number): void;
  /** Returns the number of records, or the place of the first that has a value which its field cannot hold. */
  add(bytes: Uint8Array): number;
  finish(): object;
}

/** Takes one array for each field, and writes records. */
export interface RecordJoiner {
  count(fields: unknown): number;
  /** `target` has room for exactly the records that `count` found. */
  write(fields: unknown, target: Uint8Array): void;
}

/** Changes the endianness of whole groups of `size` bytes, in place. */
export interface Swapper {
  readonly size: number;
  swap(bytes: Uint8Array): void;
}

/** What a count of this element is of, for messages. */
export function unitsOf({ record, size }: Element, name: string): string {
  if (!record) return `${name} values`;
  return size ? `records of ${size} bytes` : "records";
}

/** A way of storing the plain element `inner`. */
interface Wrapping {
  /** After a length word; never infinite or NaN; with each two bytes swapped; or as a bit field, in either order. */
  readonly kind: "framed" | "finite" | "words" | "msb" | "lsb";
  readonly inner: Element;
}

const NATURAL_ARRAYS: Record<NumberType, ArrayType> = {
  u8: Uint8Array,
  i8: Int8Array,
  u16: Uint16Array,
  i16: Int16Array,
  u32: Uint32Array,
  i32: Int32Array,
  u64: BigUint64Array,
  i64: BigInt64Array,
  f32: Float32Array,
  f64: Float64Array,
  u24: Uint32Array,
  i24: Int32Array,
  f16: Float32Array,
  bf16: Float32Array,
};

/** The range of an integer of `bits` bits. */
export function integerRange(bits: number, signed: boolean): { lowest: number; end: number } {
  return signed ? { lowest: -(2 ** (bits - 1)), end: 2 ** (bits - 1) } : { lowest: 0, end: 2 ** bits };
}

function makeElements(): Map<string, Element> {
  const elements = new Map<string, Element>();
  for (const [type, Natural] of Object.entries(NATURAL_ARRAYS) as [NumberType, ArrayType][]) {
    const bits = Number(type.replace(/\D/g, ""));
    const { lowest, end } = integerRange(bits, type[0] === "i");
    for (const order of bits === 8 ? [hostOrder] : (["le", "be"] as const)) {
      const name = bits === 8 ? type : type + order;
      elements.set(name, { name, type, order, size: bits / 8, float: type.includes("f"), lowest, end, Natural });
    }
  }
  return elements;
}

/** The element of each number format, by name. */
export const ELEMENTS: ReadonlyMap<string, Element> = makeElements();

export function elementOf(type: NumberType, order: ByteOrder = hostOrder): Element {
  return (ELEMENTS.get(type) ?? ELEMENTS.get(type + order)) as Element;
}

/** The element of each kind of typed array. */
export const ARRAY_ELEMENTS: ReadonlyMap<ArrayType, Element> = new Map(
  [...ELEMENTS.values()]
    .filter(({ order, size, Natural }) => order === hostOrder && size === Natural.BYTES_PER_ELEMENT)
    .map((element) => [element.Natural, element]),
);

export const BYTE = elementOf("u8");
export const FLOAT32 = elementOf("f32");
export const FLOAT64 = elementOf("f64");

/** The element of the array that `element` decodes to. */
export function naturalOf(element: Element): Element {
  return ARRAY_ELEMENTS.get(element.Natural) as Element;
}
