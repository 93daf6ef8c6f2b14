// Finds what lies around the values in a cell, layer by layer: a stream, a file or a header. A format is suggested only
// if it accounts for all of the cell, down to values that fit.
import { ELEMENTS, type Element } from "../core/elements.js";
import { type Finding, unlessRefused } from "../core/errors.js";
import { type FormatDefinition, familyOf, isHeadless, type ReadContext, transforms } from "../formats/definition.js";
import { int32At, readCount } from "../formats/header.js";
import { runtimeInflate, runtimeInflateStart, runtimeZlib } from "../formats/inflate.js";
import { asArgument, suggestFormat } from "../formats/read.js";
import { FIXED_CODES, mayBeStream } from "../formats/stream-start.js";
import { signatureOf } from "./signatures.js";
import { areLikely, headOf, listSign } from "./signs.js";

/** The most that is inflated for a look, and how much of a larger stream is read for its start. */
const MOST_INFLATED = 256 * 1024;
const STREAM_START = 256;
const DEEPEST = 3;

interface Layer {
  readonly sign: string;
  /** The format that reads the bytes, if that is sure. */
  readonly format?: string | undefined;
  readonly cure?: string | undefined;
}

interface Search {
  readonly definition: FormatDefinition;
  readonly context: ReadContext;
  readonly depth: number;
  /** Whether signs that real numbers may show count too. */
  readonly weak: boolean;
}

/** With `weak`, the cell has failed already. */
export function layerSign(
  bytes: Uint8Array,
  definition: FormatDefinition,
  context: ReadContext,
  weak: boolean,
): Finding | undefined {
  const layer = layerOf(bytes, { definition, context, depth: 0, weak });
  if (!layer) return undefined;
  const { sign, format, cure } = layer;
  // Few formats take a stride.
  return format && !context.stride
    ? { sign, ...suggestFormat(format, context) }
    : { sign: cure ? `${sign} ${cure}` : sign };
}

function layerOf(bytes: Uint8Array, search: Search): Layer | undefined {
  const head = headOf(bytes);
  const family = familyOf(search.definition);
  // A format says itself what is wrong with a cell of its own kind.
  if (head.startsWith("\x93NUMPY"))
    return family === "npy" && search.depth === 0 ? undefined : npyLayer(head, bytes, search);
  const array = search.weak && (family !== "postgresArray" || search.depth > 0) ? postgresLayer(bytes) : undefined;
  return streamLayer(bytes, search) ?? signatureLayer(bytes, search) ?? array;
}

/** The format for what a layer holds. */
function formatInside(bytes: Uint8Array, outer: Search): string | undefined {
  const search = { ...outer, depth: outer.depth + 1, weak: true };
  if (search.depth > DEEPEST) return undefined;
  const layer = layerOf(bytes, search);
  if (layer) return layer.format;
  const { definition, context } = search;
  if (definition.kind !== "list") {
    const list = listSign(bytes, definition, { length: context.length })?.suggestion;
    // A layer carries no options.
    if (list) return list.options ? undefined : list.format;
    if (signatureOf(bytes) || transforms(definition) || (isHeadless(definition) && mayBeOther(bytes))) return undefined;
  }
  const counted = definition.kind === "bare" ? countLayer(bytes, definition, context) : undefined;
  if (counted) return counted.format;
  const layout = unlessRefused(() => definition.read(bytes, { converting: context.converting, backend: "js" }));
  return layout && layout.count === (context.length ?? layout.count) ? definition.name : undefined;
}

/** Text, or a stream that did not inflate. */
function mayBeOther(bytes: Uint8Array): boolean {
  const isText = bytes.length >= 3 && /^(\xef\xbb\xbf)?[\s!-~]+$/.test(headOf(bytes));
  return isText || mayBeStream(bytes, 0) || mayBeStream(bytes, 4);
}

/** The format of a .npy file of numbers, and the size of one. Only `npy` itself can read a header of records. */
function npyType(head: string): { format?: string; size: number } {
  const [, type = ""] = /^\x93NUMPY.*descr': '[<>|]([ui][1248]|f[248]|c8|c16|b1)'/s.exec(head) ?? [];
  const size = Number(type.slice(1));
  return type ? { format: `npy("${type === "b1" ? "bool" : type[0] + 8 * size}")`, size } : { size };
}

function npyLayer(head: string, bytes: Uint8Array, { definition }: Search): Layer {
  const { format, size } = npyType(head);
  const dimensions = /shape': \(([\d, ]*)\)/.exec(head)?.[1].match(/\d+/g) ?? [];
  const count = dimensions.reduce((product, dimension) => product * Number(dimension), 1);
  const isWhole = bytes.length === head.indexOf("\n", 12) + 1 + count * size;
  const record = definition.kind === "bare" && definition.element.record ? definition.name : "record(…)";
  const cure = head.includes("descr': [") ? `Read it with npy(${record}).` : undefined;
  return { sign: "It is a .npy file.", format: isWhole ? format : undefined, cure };
}

const POSTGRES_TYPES: Record<number, string> = { 701: "f64", 700: "f32", 20: "i64", 23: "i32", 21: "i16" };

function postgresLayer(bytes: Uint8Array): Layer | undefined {
  const dimensions = int32At(bytes, 0) >>> 0;
  const type = dimensions <= 6 && int32At(bytes, 4) >>> 1 === 0 && POSTGRES_TYPES[int32At(bytes, 8)];
  if (!type) return undefined;
  let count = Math.min(dimensions, 1);
  for (let axis = 0; axis < dimensions; axis++) count *= int32At(bytes, 12 + 8 * axis);
  const isWhole = bytes.length === 12 + 8 * dimensions + count * (4 + Number(type.slice(1)) / 8);
  const format = `postgresArray("${type}")`;
  return {
    sign: "It starts as a Postgres array does.",
    format: isWhole ? format : undefined,
    cure: `That is ${format}.`,
  };
}

/** A whole stream, also after the 4-byte size that Qt and MySQL put first. */
function streamLayer(bytes: Uint8Array, search: Search): Layer | undefined {
  for (const start of [0, 4]) {
    const inside = mayBeStream(bytes, start) && insideStream(bytes.subarray(start), search);
    if (!inside) continue;
    const around = (name: string): string => (start ? `sliced(zlib(${name}), ${start})` : `zlib(${name})`);
    const format = inside.format && around(asArgument(inside.format));
    return {
      sign: `It holds a zlib or gzip stream from byte ${start}.`,
      format,
      cure: `To inflate it, try ${around("format")}.`,
    };
  }
  return undefined;
}

/** `undefined` if it is no stream, or if there is no inflater to tell. */
function insideStream(stream: Uint8Array, search: Search): Pick<Layer, "format"> | undefined {
  const zlib = runtimeZlib();
  const inflate = zlib
    ? (part: Uint8Array, limit: number) => runtimeInflate(zlib, part, limit)
    : search.context.inflate;
  try {
    const whole = inflate?.(stream, MOST_INFLATED);
    if (!whole || !("used" in whole) || whole.used < stream.length) return undefined;
    return { format: formatInside(whole.bytes, search) };
  } catch {
    // It is too large to reach its checksum. Only in a block of fixed codes can a few repeated numbers go on that long.
    if (stream[0] !== 0x1f && ((stream[2] >> 1) & 3) === FIXED_CODES) return undefined;
    const start = zlib && runtimeInflateStart(zlib, stream.subarray(0, STREAM_START));
    return { format: start && formatStarting(start, search) };
  }
}

/** The format for contents of which only the start is known. */
function formatStarting(start: Uint8Array, { definition }: Search): string | undefined {
  const { format } = npyType(headOf(start));
  if (format) return format;
  // A header among integers would not show.
  const isBare = definition.kind === "bare" && definition.element.float && start.length >= 64;
  return isBare && areLikely(start, definition.element) && !mayBeOther(start) && !signatureOf(start)
    ? definition.name
    : undefined;
}

function signatureLayer(bytes: Uint8Array, search: Search): Layer | undefined {
  const signature = signatureOf(bytes);
  if (!signature || signature.weak) return undefined;
  const { name, advice, values } = signature;
  const sign = `It is ${name}.`;
  if (!values) return { sign, cure: advice };
  const { start, tail, format } = values;
  const inside = format ?? formatInside(bytes.subarray(start, bytes.length - tail), search);
  return { sign, format: inside && `sliced(${asArgument(inside)}, ${start}${tail ? `, -${tail}` : ""})` };
}

const COUNTS = ["u32be", "u32le", "u64be", "u64le", "u16be", "u16le"].map((name) => ELEMENTS.get(name) as Element);

/** Among floats a wide count is sure. Among integers, and in 16 bits, it may be a value. */
export function countLayer(
  bytes: Uint8Array,
  { name, element }: FormatDefinition,
  { length }: ReadContext,
): Layer | undefined {
  for (const prefix of COUNTS) {
    const count = readCount(bytes, 0, prefix);
    const values = bytes.subarray(prefix.size);
    // pgvector puts two more bytes after its count.
    if (count > 0 && prefix.name === "u16be" && count * element.size === values.length - 2)
      return { sign: "It may start with a count." };
    if (!(count > 0) || count * element.size !== values.length || count !== (length ?? count)) continue;
    if (!areLikely(values, element)) return { sign: "It may start with a count." };
    const format = `counted(${asArgument(name)}, "${prefix.name}")`;
    const sign = "It starts with its number of values.";
    return element.float && prefix.size >= 4
      ? { sign, format }
      : { sign, cure: `If that is no chance, use ${format}.` };
  }
  return undefined;
}
