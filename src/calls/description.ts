// A call's format and options, checked. A codec stands wherever a format does. It carries both for the call to take over.
import { workspaceFor } from "../backends/choose.js";
import { CALLS, type CallName } from "../core/option-table.js";
import { givenOptions, readOptions, type Settings } from "../core/options.js";
import type { Format } from "../core/types.js";
import type { FormatDefinition } from "../formats/definition.js";
import { definitionOf } from "../formats/numbers.js";

export interface Description {
  readonly definition: FormatDefinition;
  readonly settings: Settings;
}

interface CodecDescription extends Description {
  /** The options as they were given. */
  readonly given: readonly [name: string, value: unknown][];
}

/** A registered symbol, since a codec from the ESM build may be given to the CommonJS one. */
export const DESCRIPTION = /* @__PURE__ */ Symbol.for("blobcodec.description");

export function descriptionOf(field: unknown): CodecDescription | undefined {
  return (field as { [DESCRIPTION]?: CodecDescription } | null | undefined)?.[DESCRIPTION];
}

export function describeCodec(definition: FormatDefinition, options: object | undefined): CodecDescription {
  return { definition, settings: readSettings(options, "codec"), given: options ? givenOptions(options) : [] };
}

/** What `call` is to do with a format or a codec. The call's options add to those of a codec. */
export function describeCall(format: unknown, options: object | undefined, call: CallName): Description {
  const own = descriptionOf(format);
  if (!own) return { definition: definitionOf(format as Format), settings: readSettings(options, call) };
  if (options === undefined) return own;
  readSettings(options, call);
  const added = givenOptions(options).filter(([name]) => (CALLS.codec.uses as readonly string[]).includes(name));
  const repeated = added.find(([name]) => own.given.some(([other]) => other === name));
  if (repeated) throw new TypeError(`The option ${repeated[0]} is given both in the codec and in the call.`);
  return describeCodec(own.definition, Object.fromEntries([...own.given, ...added]));
}

/** A call's options, checked. The `"wasm"` backend is refused where it cannot run, even if no value is to move. */
export function readSettings(options: object | undefined, call: CallName): Readonly<Settings> {
  const settings = readOptions(options, call);
  if (settings.backend === "wasm") workspaceFor("wasm");
  return settings;
}
