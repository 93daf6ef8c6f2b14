// The formats with headers, tried on each sampled row.
import { BYTE } from "../core/elements.js";
import { BlobError } from "../core/errors.js";
import type { FormatDefinition, Layout } from "../formats/definition.js";
import { bsonVector, libsqlVector, npy, pgvector, postgresArray } from "../formats/index.js";
import { readAs } from "./numbers.js";
import { preview } from "./preview.js";
import { runsOf } from "./sample.js";

interface Match {
  readonly definition: FormatDefinition;
  readonly confidence: number;
}

/** A bare `libsqlVector("f32")` is `f32le`, and is ranked as that. */
function candidates(): [definitions: unknown[], long: boolean][] {
  return [
    [
      (["u8", "i8", "u16", "i16", "u32", "i32", "u64", "i64", "f16", "f32", "f64"] as const).map((type) => npy(type)),
      true,
    ],
    [(["f64", "f32", "i64", "i32", "i16"] as const).map(postgresArray), true],
    [(["f32", "f16"] as const).map(pgvector), false],
    [(["f32", "i8", "bit"] as const).map(bsonVector), false],
    [(["f64", "f16", "bf16"] as const).map(libsqlVector), false],
  ];
}

function layoutsIn(rows: readonly Uint8Array[], definition: FormatDefinition): Layout[] | undefined {
  try {
    preview(rows, definition);
    return rows.map((row) => definition.read(row, {}));
  } catch (error) {
    if (error instanceof BlobError) return undefined;
    throw error;
  }
}

/** `bareScore` is the best score that the rows reach as bare numbers. */
export function matchHeaders(rows: readonly Uint8Array[], bareScore: number): Match[] {
  return candidates().flatMap(([definitions, long]) =>
    (definitions as FormatDefinition[]).flatMap((definition) => {
      const layouts = layoutsIn(rows, definition);
      if (!layouts) return [];
      if (long) return { definition, confidence: 0.99 };
      // A byte or two can match by chance, so the values must look right too.
      const runs = runsOf(layouts.map(({ bytes }) => bytes));
      const size = runs.reduce((sum, run) => sum + run.length, 0);
      // Packed bits have no reading of their own, and are judged as bytes.
      const { score, likelihood } = readAs(runs, definition.element.size < 1 ? BYTE : definition.element);
      const likely = likelihood > 0.85 && (rows.length > 2 || score > 0.8 * bareScore - 0.2);
      return { definition, confidence: !likely ? 0.2 : size < 16 ? 0.45 : rows.length > 2 ? 0.95 : 0.8 };
    }),
  );
}
