import { mistake } from "../core/errors.js";

/** A string or a typed array can be iterated too, but is one row where many were wanted. */
export function checkRows(rows: unknown, ...protocols: symbol[]): void {
  const iterable = typeof rows === "object" && rows !== null && protocols.some((protocol) => protocol in rows);
  if (!iterable || ArrayBuffer.isView(rows)) throw mistake("rows", "an array or another iterable of rows", rows);
}
