// How one value is stored. A typed array is just another element, in the host's order,
// so decoding and encoding are the same job in opposite directions.
import type { ByteOrder, NumberArray, NumberType } from "./types.js";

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
  /** The place of its natural array in `ARRAY_TYPES` and `ARRAY_ELEMENTS`. */
  readonly array: number;
  readonly wrapping?: Wrapping;
}

/** A way of storing the plain element `inner`. */
interface Wrapping {
  /** After a length word; never infinite or NaN; or as a bit field, in one of the two orders. */
  readonly kind: "framed" | "finite" | "msb" | "lsb";
  readonly inner: Element;
}

export const ARRAY_TYPES = [
  Uint8Array,
  Int8Array,
  Uint16Array,
  Int16Array,
  Uint32Array,
  Int32Array,
  BigUint64Array,
  BigInt64Array,
  Float32Array,
  Float64Array,
] as readonly ArrayType[];

const ARRAY_NUMBER_TYPES: readonly NumberType[] = ["u8", "i8", "u16", "i16", "u32", "i32", "u64", "i64", "f32", "f64"];

/** The range of an integer of `bits` bits. */
export function integerRange(bits: number, signed: boolean): { lowest: number; end: number } {
  return signed ? { lowest: -(2 ** (bits - 1)), end: 2 ** (bits - 1) } : { lowest: 0, end: 2 ** bits };
}

function makeElements(): Map<string, Element> {
  const elements = new Map<string, Element>();
  for (const type of [...ARRAY_NUMBER_TYPES, "u24", "i24", "f16", "bf16"] as const) {
    const bits = Number(type.replace(/\D/g, ""));
    const array = ARRAY_NUMBER_TYPES.indexOf(type.replace("24", "32").replace(/b?f16/, "f32") as NumberType);
    const { lowest, end } = integerRange(bits, type[0] === "i");
    for (const order of bits === 8 ? [hostOrder] : (["le", "be"] as const)) {
      const name = bits === 8 ? type : type + order;
      elements.set(name, { name, type, order, size: bits / 8, float: type.includes("f"), lowest, end, array });
    }
  }
  return elements;
}

/** The element of each number format, by name. */
export const ELEMENTS: ReadonlyMap<string, Element> = makeElements();

export function elementOf(type: NumberType, order: ByteOrder = hostOrder): Element {
  return (ELEMENTS.get(type) ?? ELEMENTS.get(type + order)) as Element;
}

export const ARRAY_ELEMENTS: readonly Element[] = ARRAY_NUMBER_TYPES.map((type) => elementOf(type));

export const BYTE = elementOf("u8");
export const FLOAT32 = elementOf("f32");
export const FLOAT64 = elementOf("f64");

/** The element of the array that `element` decodes to. */
export function naturalOf(element: Element): Element {
  return ARRAY_ELEMENTS[element.array];
}
