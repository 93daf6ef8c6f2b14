// Call-wide options are meant for a stream's arrays, but they reach its ids too. So where there are several numeric
// fields, an option that would change an integer field's lone value is refused.

import { Decoder } from "../../calls/decoder.js";
import type { Description } from "../../calls/description.js";
import { Encoder } from "../../calls/encoder.js";
import { BlobError, restate } from "../../core/errors.js";
import { DEFAULTS } from "../../core/options.js";
import type { NumberArray } from "../../core/types.js";
import type { Room } from "../../input/to-bytes.js";

const CURE = "Give the option in a codec, for the field that needs it.";

/** Gives a function that checks a cell and passes it on, if `as` could round the field. */
export function roundingCheck({ definition, settings }: Description): ((cell: Uint8Array) => Uint8Array) | undefined {
  const { kind, element } = definition;
  if (kind !== "bare" || element.float || element.size < 4 || settings.as !== "f32") return undefined;
  const exact = new Decoder(definition, { ...DEFAULTS, backend: settings.backend });
  const value = new element.Natural(1);
  return (cell) => {
    if (cell.length !== element.size) return cell;
    const [stored] = exact.decode(cell, value) as NumberArray;
    const rounded = Math.fround(Number(stored));
    if (BigInt(rounded) === BigInt(stored)) return cell;
    throw new BlobError("OUT_OF_RANGE", `as: "f32" would round ${stored} to ${BigInt(rounded)}. ${CURE}`, { index: 0 });
  };
}

/** Gives the way to encode a field's lone values, if `overflow` could clamp them. */
export function unclampedWriter({
  definition,
  settings,
}: Description): ((values: unknown, room: Room) => unknown) | undefined {
  if (definition.kind !== "bare" || definition.element.float || !settings.clamp) return undefined;
  const strict = new Encoder(definition, { ...settings, clamp: false });
  return (values, room) => {
    try {
      return strict.encode(values, room);
    } catch (error) {
      if (!(error instanceof BlobError) || error.option !== "overflow") throw error;
      const fault = `${error.fault} With several numeric fields, overflow does not clamp a lone integer.`;
      throw restate(error, fault, { cure: CURE });
    }
  };
}
