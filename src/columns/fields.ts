import { checkAttached } from "../core/arrays.js";
import { BlobError, mistake } from "../core/errors.js";
import type { Format } from "../core/types.js";
import type { FormatDefinition } from "../formats/definition.js";
import { definitionOf, formatsAllowed } from "../formats/numbers.js";
import { BaseColumn, checkIndex } from "./column.js";

export function fieldEntries<Field>(fields: Readonly<Record<string, Field>>): [string, Field][] {
  const entries = typeof fields === "object" && fields !== null && !Array.isArray(fields) ? Object.entries(fields) : [];
  if (entries.length === 0) throw mistake("fields", "an object with at least one field", fields);
  return entries;
}

/** The entries of an object whose order is a layout. */
export function orderedFields<Field>(fields: Readonly<Record<string, Field>>): [string, Field][] {
  const entries = fieldEntries(fields);
  checkUnnumbered(entries.map(([name]) => name));
  return entries;
}

export function checkUnnumbered(names: readonly string[]): void {
  const numbered = names.find((name) => /^(0|[1-9]\d*)$/.test(name));
  if (numbered) throw mistake("A field's name", "no whole number, as JavaScript moves those to the front", numbered);
}

/** The format of a field that is no codec, and none of `others`. */
export function fieldDefinition(name: string, field: unknown, others: string): FormatDefinition {
  try {
    return definitionOf(field as Format);
  } catch {
    throw new TypeError(
      `Field ${name} must be a format, a codec or ${others}. A format must be ${formatsAllowed(field)}`,
    );
  }
}

export function fieldLabel(row: number, name: string): string {
  return `row ${row}, field ${name}`;
}

/** The one number of rows that all fields have. */
export function commonLength(lengths: readonly (readonly [name: string, rows: number])[], unit: string): number {
  const [firstName, rows] = lengths[0] ?? ["", 0];
  const odd = lengths.find(([, length]) => length !== rows);
  if (!odd) return rows;
  const row = Math.min(rows, odd[1]);
  const fault = `${unit} ${row}: field ${odd[0]} has ${odd[1]} rows, but field ${firstName} has ${rows}.`;
  throw new BlobError("BAD_LENGTH", fault, { row });
}

export interface Rows {
  readonly length: number;
  at(row: number): unknown;
}

/** A field's rows in what the caller gave: an array, a typed array or a `Column`. */
export function rowsOf(columns: unknown, name: string): Rows {
  const rows = (columns as Record<string, Rows | undefined> | undefined)?.[name];
  if (typeof rows !== "object" || typeof rows?.at !== "function") {
    throw mistake(`columns.${name}`, "an array or a Column, with that field of every row", rows);
  }
  if (rows.length === 0 && ArrayBuffer.isView(rows)) checkAttached(rows);
  if (rows instanceof BaseColumn) checkIndex(rows);
  return rows;
}
