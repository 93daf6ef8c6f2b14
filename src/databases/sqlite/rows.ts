// Reading row by row, which is right for every table.
import { BlobError } from "../../core/errors.js";
import type { Collector } from "./collector.js";
import { MAX_COLUMNS } from "./driver.js";
import type { Scan } from "./scan.js";
import { type Row, Selected } from "./selected.js";

type AddRow = (row: Row) => void;

/** Reads up to `most` rows. The scan is left after the last of them, unless there were fewer. */
export function readRows(scan: Scan, collector: Collector, most: number): void {
  const { source, cells } = scan;
  const [key, ...ties] = [source.key, ...(source.tieBreakers ?? [])].map(({ sql, isRowid }, place) => {
    const needsExactText = !isRowid && (most < Infinity || source.damagesText);
    return new Selected(sql, `#key${place}`, needsExactText ? source.encoding : undefined);
  });

  let current: Row;
  const addCell = (field: number): void => collector.addCell(field, cells[field].valueIn(current));
  function add(row: Row): void {
    current = row;
    collector.addKey(key.valueIn(row));
    collector.table.eachField(addCell);
    collector.endRows();
  }

  if (source.tieBreakers || most === Infinity) readTableRows(scan, key, ties, most, add);
  else readViewRows(scan, key, most, add);
}

/** The key and its `ties` tell all rows apart, so a batch can end at any row. A whole view is also read so. */
function readTableRows(scan: Scan, key: Selected, ties: readonly Selected[], most: number, add: AddRow): void {
  const { queries } = scan;
  const terms = [key.expression, ...ties.map(({ expression }) => `${expression} collate binary`)];
  const select = selectClause([key, ...(most < Infinity ? ties : []), ...scan.cells]);
  let left = most;
  let last: Row | undefined;
  for (const stretch of scan.stretches) {
    queries.each(`${select} ${scan.fromWhere(stretch)} order by ${terms} ${queries.limit(left)}`, (row) => {
      last = row;
      left--;
      add(row);
    });
    if (last && left === 0) {
      continueAfterRow(scan, last, [key, ...ties], terms);
      return;
    }
  }
}

/** What sorts after `(a, b) = (1, 2)` is `a = 1 and b > 2`, and then `a > 1`. SQLite seeks only by `a` for a row value. */
function continueAfterRow(scan: Scan, row: Row, columns: readonly Selected[], terms: readonly string[]): void {
  const values = columns.map((column, place) =>
    column.sqlIn(row, (value) => scan.queries.value(`after${place}`, value)),
  );
  const equal = terms.map((term, place) => `${term} = ${values[place]}`);
  scan.stretches = terms
    .map((term, place) => [...equal.slice(0, place), scan.above(term, values[place], place === 0)].join(" and "))
    .reverse();
}

/** Rows that share a key cannot be told apart, so they are fetched together. Those past `most` wait for the next batch. */
function readViewRows(scan: Scan, key: Selected, most: number, add: AddRow): void {
  const { queries, readAhead } = scan;
  const waiting = readAhead.splice(0, most);
  for (const row of waiting) add(row);
  let left = most - waiting.length;
  if (left === 0) return;

  const select = selectClause([key, ...scan.cells]);
  const order = `order by ${key.expression}`;
  const offset = queries.value("offset", BigInt(left - 1));
  const last = queries.only(`select ${key.sql} ${scan.fromWhere()} ${order} limit 1 offset ${offset}`);
  const hasEnd = last !== undefined && key.valueIn(last) !== null;
  const lastKeyAs = (name: string): string => key.sqlIn(last as Row, (value) => queries.value(name, value));
  // The parts of a compound view would each compare with their own affinity, where `order by` uses none.
  const compared = `${scan.source.mayBeCompound() ? "+" : ""}${key.expression}`;
  const orNull = scan.started ? "" : ` or ${compared} is null`;
  const upToLast = hasEnd ? `(${compared} <= ${lastKeyAs("last")}${orNull})` : undefined;
  queries.each(`${select} ${scan.fromWhere(scan.stretches[0], upToLast)} ${order}`, (row) => {
    if (left-- > 0) add(row);
    else readAhead.push(row);
  });
  scan.stretches = [hasEnd ? scan.above(compared, lastKeyAs("after"), false) : "0"];
}

function selectClause(values: readonly Selected[]): string {
  const columns = values.reduce((sum, { width }) => sum + width, 0);
  if (columns > MAX_COLUMNS) {
    const fault = `These fields need ${columns} columns in one query, past SQLite's limit of ${MAX_COLUMNS}.`;
    throw new BlobError("TOO_LARGE", `${fault} A field takes up to two. Read fewer fields in each call.`);
  }
  return `select ${values.map(({ sql }) => sql).join(", ")}`;
}
