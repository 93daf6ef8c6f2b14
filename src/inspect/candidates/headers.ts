// The formats with headers, tried on each sampled row.

import { totalSize } from "../../core/arrays.js";
import { unlessRefused } from "../../core/errors.js";
import { bsonVector } from "../../formats/bson-vector.js";
import type { FormatDefinition, Layout } from "../../formats/definition.js";
import { libsqlVector } from "../../formats/libsql-vector.js";
import { pgvector } from "../../formats/pgvector.js";
import { postgresArray } from "../../formats/postgres-array.js";
import { Lengths } from "../sampling/lengths.js";
import { preview } from "../sampling/preview.js";
import { floatLikelihood } from "../scoring/floats.js";
import { rankNumbers } from "../scoring/numbers.js";
import { statedFormat } from "./npy-rows.js";

export interface Match {
  readonly definition: FormatDefinition;
  readonly confidence: number;
  /** Whether a header that cannot be chance names the values' type. */
  readonly stated?: boolean;
  /** Whether it can be believed inside a file of another format. */
  readonly confirmed?: boolean;
  /** The bytes that it leaves out at the end of a row. */
  readonly tail?: number;
}

/** A bare `libsqlVector("f32")` is `f32le`, and is ranked as that. */
function candidates(first: Uint8Array): [definitions: unknown[], long: boolean][] {
  const npyFormat = statedFormat(first);
  return [
    [npyFormat ? [npyFormat] : [], true],
    [(["f64", "f32", "i64", "i32", "i16"] as const).map(postgresArray), true],
    [(["f32", "f16"] as const).map(pgvector), false],
    [(["f32", "i8", "bit"] as const).map(bsonVector), false],
    [(["f64", "f16", "bf16"] as const).map(libsqlVector), false],
  ];
}

function layoutsIn(rows: readonly Uint8Array[], definition: FormatDefinition): Layout[] | undefined {
  return unlessRefused(() => {
    preview(rows, definition);
    return rows.map((row) => definition.read(row, {}));
  });
}

/** A byte or two can match by chance, so the values must look right too. */
function shortHeaderConfidence({ element }: FormatDefinition, bodies: readonly Uint8Array[]): number {
  const lengths = Lengths.of(bodies);
  const ranked = rankNumbers(bodies, lengths, (size) => lengths.fit(size));
  // Packed bits have no reading of their own. They are noise, in rows of one length.
  if (element.size < 1) return ranked[0].score < 0.5 && lengths.step === 0 ? (bodies.length > 2 ? 0.75 : 0.45) : 0.05;
  const own = ranked.find((other) => other.element.type === element.type && other.element.order === element.order);
  const likely = element.float
    ? own && floatLikelihood(own.values, element) > 0.85 && own.score > 0.8 * ranked[0].score - 0.2
    : own === ranked[0] && own.share > 0.5;
  if (!likely) return 0.05;
  return totalSize(bodies) < 16 ? 0.45 : bodies.length > 2 ? 0.95 : 0.75;
}

export function matchHeaders(rows: readonly Uint8Array[]): Match[] {
  return candidates(rows[0]).flatMap(([definitions, long]) =>
    (definitions as FormatDefinition[]).flatMap((definition) => {
      const bodies = layoutsIn(rows, definition)?.map(({ bytes }) => bytes);
      if (!bodies) return [];
      return { definition, confidence: long ? 0.99 : shortHeaderConfidence(definition, bodies), stated: long };
    }),
  );
}
