// One list of numbers from text that arrives in pieces.
import { newArray } from "../core/arrays.js";
import { BlobError, describe } from "../core/errors.js";
import { checkLimit, MAX_TEXT } from "../core/limits.js";
import type { NumberArray } from "../core/types.js";
import type { ListFormat } from "../formats/definition.js";
import { checkCount } from "../formats/read.js";
import type { Decoder } from "./decoder.js";
import { transformStream } from "./transform-stream.js";

/** What `createDecodeStream` gives for a `numberList`. */
export interface ListStream<Values> extends TransformStream<string, Values> {
  /** The dimensions of the text, once the stream has ended. */
  readonly shape: readonly number[];
}

/** A quote may also end a key, whose colon must come in the same piece. */
const FIELD_END = /[\w.\])}][ \t\r\n,;\])}]|[\w.]"(?=[,;]|\s+[^\s:])/y;

/** The last place at which the parser can pause: where a number or a list is known to end. It is 0 if there is none. */
function lastPause(text: string): number {
  for (let at = text.length - 2; at >= 0; at--) {
    FIELD_END.lastIndex = at;
    if (FIELD_END.test(text)) return at + (text[at + 1] === '"' ? 2 : 1);
  }
  return 0;
}

export function listStream(format: ListFormat, decoder: Decoder): ListStream<NumberArray> {
  const parser = format.parser(decoder.context);
  let rest = "";
  let shape: readonly number[] = [0];

  function read(piece: string, isLast: boolean, controller: TransformStreamDefaultController<NumberArray>): void {
    const layout = parser.parse(piece, isLast);
    const whole = { ...layout, count: (layout.first ?? 0) + layout.count };
    if (isLast) decoder.checkShape(checkCount(whole, format, { length: decoder.settings.length }));
    shape = whole.shape ?? [whole.count];
    decoder.checkNulls(layout);
    const values = newArray(decoder.to, layout.count);
    decoder.write(layout, values, 0);
    if (values.length > 0) controller.enqueue(values);
  }

  const stream = transformStream<string, NumberArray>({
    transform(chunk, controller) {
      if (typeof chunk !== "string") {
        const fault = `A list is streamed as strings; got ${describe(chunk)}. Pipe bytes through a TextDecoderStream.`;
        throw new BlobError("BAD_INPUT", fault);
      }
      checkLimit("The length of a text without a number's end", rest.length + chunk.length, MAX_TEXT);
      const pause = lastPause(chunk);
      if (pause > 0) read(rest + chunk.slice(0, pause), false, controller);
      rest = pause > 0 ? chunk.slice(pause) : rest + chunk;
    },
    flush: (controller) => read(rest, true, controller),
  });
  return Object.defineProperty(stream, "shape", { get: () => shape }) as ListStream<NumberArray>;
}
