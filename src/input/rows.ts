import { mistake } from "../core/errors.js";
import { checkRowCount } from "../core/limits.js";

/** A string or a typed array can be iterated too, but is one row where many were wanted. */
export function checkRows(rows: unknown, ...protocols: symbol[]): void {
  if (Array.isArray(rows)) checkRowCount(rows.length);
  const iterable = typeof rows === "object" && rows !== null && protocols.some((protocol) => protocol in rows);
  if (iterable && !ArrayBuffer.isView(rows)) return;
  const error = mistake("rows", "an array or another iterable of rows", rows);
  const result = Object(rows) as Record<string, unknown>;
  const list = ["rows", "results"].find((name) => Array.isArray(result[name]));
  if (list) error.message += ` Pass its ${list}.`;
  else if (typeof result.then === "function") error.message += " Await it first.";
  else if (Symbol.asyncIterator in result) error.message += " It is async: use the call whose name ends in Async.";
  throw error;
}
