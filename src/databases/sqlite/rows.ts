// Reading row by row, which is right for every table.
import type { Collector } from "./collector.js";
import { limitClause, type Scan } from "./scan.js";
import { type Row, Selected } from "./selected.js";

/** Reads up to `most` rows. The scan is left after the last of them, unless there were fewer. */
export function readRows(scan: Scan, collector: Collector, most: number): void {
  const { sql, source, filter, cells } = scan;
  const [key, ...ties] = [source.key, ...(source.tieBreakers ?? [])].map(
    ({ sql: column, isRowid }, place) =>
      new Selected(
        column,
        `#key${place}`,
        !isRowid && (most < Infinity || source.damagesText) ? source.encoding : undefined,
      ),
  );
  const terms = [key.expression, ...ties.map(({ expression }) => `${expression} collate binary`)];
  const order = terms.join(", ");
  const select = `select ${[key, ...(most < Infinity ? ties : []), ...cells].map(({ sql }) => sql).join(", ")}`;
  let left = most;
  let last: Row | undefined;

  const addCell = (field: number): void => collector.addCell(field, cells[field].valueIn(last as Row));

  function add(row: Row): void {
    last = row;
    left--;
    collector.addKey(key.valueIn(row));
    collector.table.eachField(addCell);
    collector.endRows();
  }

  function read(query: string): void {
    sql.openOnce<Row, void>(query, filter.params, (next) => {
      for (let row = next(); row; row = next()) {
        if (left > 0) add(row);
        else scan.readAhead.push(row);
      }
    });
  }

  if (source.tieBreakers || most === Infinity) {
    for (const stretch of scan.stretches)
      if (left > 0) read(`${select} ${scan.fromWhere(stretch)} order by ${order} ${limitClause(left)}`);
    if (!last || left > 0) return;
    const literals = [key, ...ties].map((term) => term.literalIn(last as Row));
    if (source.key.isRowid) scan.continueAfter(BigInt(literals[0]));
    else scan.stretches = stretchesAfter(scan, terms, literals);
    return;
  }

  // Rows of a view that share a key are fetched together, and those that the batch has no room for are kept.
  for (const row of scan.readAhead.splice(0, most)) add(row);
  if (left === 0) return;
  const from = `${scan.fromWhere()} order by ${order}`;
  const lastRow = sql.firstOnce<Row>(`select ${key.sql} ${from} limit 1 offset ${left - 1}`, filter.params);
  const lastKey = lastRow && key.valueIn(lastRow) !== null ? key.literalIn(lastRow) : undefined;
  // The parts of a compound view would each compare with their own affinity, where `order by` uses none.
  // Without a plan any view is taken for one, which costs only the use of an index.
  const isCompound =
    !source.canExplain() ||
    sql.explain(`select * from ${source.table}`, []).some((line) => /COMPOUND|UNION|MERGE/.test(line));
  const compared = `${isCompound ? "+" : ""}${key.expression}`;
  const upToLast = lastKey && `(${compared} <= ${lastKey}${scan.started ? "" : ` or ${compared} is null`})`;
  read(`${select} ${scan.fromWhere(scan.stretches[0], upToLast)} order by ${order}`);
  scan.stretches = [lastKey ? scan.above(compared, lastKey) : "0"];
}

/** What sorts after `(a, b) = (1, 2)` is `a = 1 and b > 2`, and then `a > 1`. SQLite seeks only by `a` for a row value. */
function stretchesAfter(scan: Scan, terms: readonly string[], values: readonly string[]): string[] {
  const equal = terms.map((term, place) => `${term} = ${values[place]}`);
  return terms
    .map((term, place) => [...equal.slice(0, place), scan.above(term, values[place])].join(" and "))
    .reverse();
}
