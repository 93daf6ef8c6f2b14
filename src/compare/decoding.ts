// The contest of `decode` or `decodeColumn`.
import { decode } from "../calls/decode.js";
import { type Decoder, decoderFor } from "../calls/decoder.js";
import { decodeColumn } from "../columns/decode-column.js";
import { bufferOf, bytesOf, copyInto, newArray, newBytes, totalSize } from "../core/arrays.js";
import type { Column } from "../core/column-types.js";
import { type Element, hostOrder } from "../core/elements.js";
import { nodeBuffer } from "../core/runtime.js";
import type { NumberArray } from "../core/types.js";
import { arrayTypeOf, reordering } from "./built-ins.js";
import { type Call, type Contest, listed, sameValues, spoil } from "./contest.js";
import { READING_LOOPS } from "./generated-loops.js";
import type { Work } from "./race.js";

type Loop = (cell: Uint8Array, values: NumberArray, at: number, stride: number, scale: number, bias: number) => number;

/** The bytes of each cell's values, which the rivals need not look for. */
interface Stored {
  readonly parts: Uint8Array[];
  readonly element: Element;
  readonly stride: number;
}

export function decoding(isColumn: boolean, given: unknown, format: unknown, options: object): Contest {
  const cells = isColumn ? listed(given) : [given];
  const run = (settings: object): unknown =>
    isColumn
      ? ((decodeColumn as Call)(cells, format, settings) as Column).values
      : (decode as Call)(given, format, settings);
  const expected = run({ ...options, backend: "js" });
  const decoder = decoderFor(format, options, undefined);
  const { into, values, bytes } = resultLike(expected, decoder);
  return {
    format: decoder.definition.name,
    rows: cells.length,
    values,
    bytes,
    autoPicks: isColumn ? decoder.columnRunsOn : decoder.runsOn,
    on(backend) {
      const settings = { ...options, backend, into };
      return () => run(settings);
    },
    rivals: rivalsOf(cells.filter(isPresent), decoder, into).rivals,
    agrees(work) {
      spoil(into);
      const result = work();
      return sameValues(into ?? result, expected);
    },
  };
}

/** The size of a result, and an array for all contestants to write to. Records have none. */
export function resultLike(expected: unknown, { to }: Decoder): { into?: NumberArray; values: number; bytes: number } {
  const values = (to.record ? (Object.values(expected as object)[0] ?? []) : (expected as NumberArray)).length;
  return { values, bytes: values * to.size, ...(to.record ? {} : { into: newArray(to, values) }) };
}

export const isPresent = (cell: unknown): boolean => cell !== null && cell !== undefined;

/** The rivals read `inputs` at each call: the text of each cell, or the bytes of its values. */
export function rivalsOf(
  cells: readonly unknown[],
  decoder: Decoder,
  into: NumberArray | undefined,
): { rivals: Contest["rivals"]; inputs: (string | Uint8Array)[] } {
  const { scaled, onBadRow } = decoder.settings;
  const none = { rivals: {}, inputs: [] };
  // The rivals check nothing, so they cannot tell which rows to leave out.
  if (!into || onBadRow) return none;
  if (cells.length > 0 && cells.every((cell) => typeof cell === "string")) {
    const texts = [...cells];
    return scaled ? none : { rivals: { builtIn: fromText(texts, decoder, into) }, inputs: texts };
  }
  const stored = storedIn(cells, decoder);
  return stored ? { rivals: fromBytes(stored, decoder, into), inputs: stored.parts } : none;
}

function fromBytes(stored: Stored, decoder: Decoder, into: NumberArray): Contest["rivals"] {
  const { scaled, scale, bias } = decoder.settings;
  const { parts, element, stride } = stored;
  const loop = READING_LOOPS[`${element.name} ${into.constructor.name} ${scaled ? "scaled" : "plain"}`] as Loop;
  const copyParts = (target: Uint8Array): void => {
    for (let row = 0, at = 0; row < parts.length; at += parts[row++].length) copyInto(target, parts[row], at);
  };
  return {
    loop() {
      for (let row = 0, at = 0; row < parts.length; row++) at = loop(parts[row], into, at, stride, scale, bias);
    },
    builtIn:
      scaled || stride !== element.size ? undefined : (widened(stored, into) ?? staged(copyParts, element, into)),
  };
}

/** Only where the values lie in the cells as plain numbers, of one type. */
function storedIn(cells: readonly unknown[], decoder: Decoder): Stored | undefined {
  if (!decoder.readsInPlace || !cells.every((cell) => ArrayBuffer.isView(cell) || cell instanceof ArrayBuffer))
    return undefined;
  const layouts = cells.map((cell) => decoder.read(cell));
  const element = layouts[0]?.element ?? decoder.definition.element;
  // In a Postgres array, each value follows its length.
  const plain = element.wrapping?.kind === "framed" ? element.wrapping.inner : element;
  const isPlain =
    !plain.wrapping && layouts.every((layout) => layout.element === element && layout.start !== undefined);
  if (!isPlain || !(`${plain.name} ${plain.Natural.name} plain` in READING_LOOPS)) return undefined;
  const parts = layouts.map(({ bytes }) => (plain === element ? bytes : bytes.subarray(element.size - plain.size)));
  return { parts, element: plain, stride: (decoder.settings.stride ?? element.size) | 0 };
}

/** One `set` for each cell, where they are aligned and in the host's order but of another type than the result. */
function widened({ parts, element }: Stored, into: NumberArray): Work | undefined {
  const { size, order } = element;
  const Type = arrayTypeOf(element);
  const isViewable = order === hostOrder && parts.every(({ byteOffset }) => byteOffset % size === 0);
  // A view of a short cell costs more than a copy of it.
  if (!Type || into instanceof Type || !isViewable || totalSize(parts) < 1024 * parts.length) return undefined;
  return () => {
    for (let row = 0, at = 0; row < parts.length; at += parts[row++].length / size)
      copyInto(into, new Type(parts[row].buffer, parts[row].byteOffset, parts[row].length / size), at);
  };
}

/** `fill` lays all stored values side by side. They are swapped there, and converted by `set` if need be. */
function staged(fill: (target: Uint8Array) => void, element: Element, into: NumberArray): Work | undefined {
  const [Type, reorder] = [arrayTypeOf(element), reordering(element)];
  if (!Type || !reorder) return undefined;
  const values = into instanceof Type ? into : new Type(newBytes(into.length * element.size).buffer, 0);
  const bytes = bufferOf(bytesOf(values));
  return () => {
    fill(bytes);
    reorder.call(bytes);
    if (values !== into) copyInto(into, values, 0);
  };
}

function fromText(texts: readonly string[], { definition, settings }: Decoder, into: NumberArray): Work | undefined {
  if (definition.kind === "list") {
    return () => {
      for (let row = 0, at = 0; row < texts.length; row++) {
        const list = JSON.parse(texts[row]);
        copyInto(into, list, at);
        at += list.length;
      }
    };
  }
  const { encoding } = settings;
  if (!nodeBuffer || !encoding || definition.kind !== "bare") return undefined;
  const write = (target: Uint8Array): void => {
    const buffer = bufferOf(target);
    for (let row = 0, at = 0; row < texts.length; row++)
      at += buffer.write(texts[row], at, buffer.length - at, encoding);
  };
  return staged(write, definition.element, into);
}
