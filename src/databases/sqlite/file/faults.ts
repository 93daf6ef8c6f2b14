// A damaged page is no one row's fault, so these errors have no `row`.
import { BlobError } from "../../../core/errors.js";

export function damaged(page: number, fault: string): BlobError {
  return new BlobError("BAD_INPUT", `The database is damaged: page ${page} ${fault}.`);
}

export function truncated(name: string, page: number): BlobError {
  return new BlobError("BAD_LENGTH", `The ${name} is truncated: it ends before page ${page} does.`);
}

export function needsDriver(what: string): TypeError {
  return new TypeError(`${what}, so this needs a driver. Pass a connection in place of the sqliteFile.`);
}
