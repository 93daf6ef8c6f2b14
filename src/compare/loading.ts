// The contest of `readColumn`. It has no rivals of ours: only the caller knows how else the rows would be fetched.
import { Decoder } from "../calls/decoder.js";
import { describeCall } from "../calls/description.js";
import type { KeyedColumn } from "../databases/sqlite/read-column.js";
import { readColumn } from "../databases/sqlite/read-column.js";
import { type Contest, sameValues, spoil } from "./contest.js";
import { resultLike } from "./decoding.js";

export function loading(db: unknown, format: unknown, options: object): Contest {
  const run = (settings: object) => (readColumn as (db: unknown, options: object) => KeyedColumn)(db, settings);
  const partsOf = ({ values, offsets, validity, keys }: KeyedColumn) => [values, offsets, validity, keys];
  const expected = run({ ...options, backend: "js" });
  const { definition, settings } = describeCall(format, options, "readColumn");
  const decoder = new Decoder(definition, settings, undefined);
  const { into, values, bytes } = resultLike(expected.values, decoder);
  return {
    format: definition.name,
    rows: expected.length,
    values,
    bytes,
    autoPicks: decoder.columnRunsOn,
    on(backend) {
      const settings = { ...options, backend, into };
      return () => run(settings);
    },
    rivals: {},
    agrees(work) {
      spoil(into);
      return sameValues(partsOf(work() as KeyedColumn), partsOf(expected));
    },
  };
}
