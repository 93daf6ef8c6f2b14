// What some bytes plainly are, where that is not numbers. The guard and the diagnosis both go by these signs.
import { latin1 } from "../core/arrays.js";
import type { Element } from "../core/elements.js";
import type { FormatDefinition, ReadContext } from "../formats/definition.js";
import { runtimeInflate, runtimeZlib } from "../formats/inflate.js";
import { asArgument } from "../formats/read.js";
import { mayBeStream } from "../formats/stream-start.js";

/** A stream that inflates past this is taken as one, though its checksum is not reached. */
const MOST_INFLATED = 2 ** 26;

const NPY_MAGIC = "\x93NUMPY";

/** The start of some bytes, one character a byte. */
export const headOf = (bytes: Uint8Array): string => latin1(bytes.subarray(0, 256));

/** Their last character that is no space, or an empty string after a long run of spaces. */
export const lastOf = (bytes: Uint8Array): string => headOf(bytes.subarray(-8)).trimEnd().slice(-1);

export function tryFormat(name: string, { spell }: ReadContext): string {
  return `try ${spell?.(name) ?? name}.`;
}

export function npySign(head: string, context: ReadContext): string | undefined {
  if (!head.startsWith(NPY_MAGIC)) return undefined;
  const [, kind, size] = /descr': '[<>|]([uif])([1248])'/.exec(head) ?? [];
  return `It is a .npy file${kind ? `: ${tryFormat(`npy("${kind}${8 * Number(size)}")`, context)}` : "."}`;
}

/** A whole stream, also after the 4-byte size that Qt and MySQL put first. */
export function streamSign(bytes: Uint8Array, definition: FormatDefinition, context: ReadContext): string | undefined {
  for (const start of [0, 4]) {
    if (!mayBeStream(bytes, start)) continue;
    let fits = true;
    try {
      const zlib = runtimeZlib();
      const part = bytes.subarray(start);
      const stream = zlib ? runtimeInflate(zlib, part, MOST_INFLATED) : context.inflate?.(part, MOST_INFLATED);
      if (!stream || !("used" in stream) || start + stream.used < bytes.length) continue;
      fits = !(
        definition.bare &&
        (stream.bytes.length % definition.element.size || /^(\x93N|[\s!-~]+$)/.test(headOf(stream.bytes)))
      );
    } catch {
      // It is a stream, and a large one.
    }
    const name = `zlib(${fits ? asArgument(definition.name) : "format"})`;
    return `It holds a zlib or gzip stream from byte ${start}. To inflate it, ${tryFormat(start ? `sliced(${name}, 4)` : name, context)}`;
  }
  return undefined;
}

/** Those in the JSON of a Buffer or a typed array. */
const KEYS = /"(type|Buffer|data|\d+)"/g;
const BRACKETED = /^(?=.*\d)(?!.*\d[[{])"?\s*[[{][-+.,:=e\d\s[\]{}"]*$/is;
const BARE = /^(-?(0|[1-9]\d*)(\.\d+)?(e[-+]?\d+)?(, ?|\s*$))+$/i;

/** `head` is the start of a text, and `last` its last character that is no space. */
export function listSign(head: string, last: string, formatName = ""): string | undefined {
  // A long text was cut, perhaps inside a number.
  const text = (head.length < 256 ? head : head.replace(/,[^,]*$/, ""))
    .replace(/^\xef\xbb\xbf/, "")
    .replace(KEYS, "")
    .replace(/nan|inf(inity)?|null/gi, "0");
  const isList = BRACKETED.test(text) ? ']}"'.includes(last) : last !== "," && text.includes(",") && BARE.test(text);
  if (!isList) return undefined;
  if (head.includes('"Buffer"') || head.split(",").every((item) => `${Number(item) & 255}` === (item || "0"))) {
    return "It is a list of bytes as text. Some drivers store a Uint8Array so: bind a Buffer instead.";
  }
  const isPostgres = /^(pg|postgres)/.test(formatName) || /^\s*(\[.*=)?\{[^"]*$/.test(head);
  const send = formatName.startsWith("pg") ? "vector_send" : "array_send";
  return `It is a list of numbers as text. ${isPostgres ? `In Postgres, select ${send}(column) for its bytes.` : "Parse it instead."}`;
}

/** The highest byte of a float holds its sign and most of its exponent. */
export function topByteAt({ size, order }: Element): number {
  return order === "le" ? size - 1 : 0;
}
