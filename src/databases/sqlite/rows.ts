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
        `key${place}`,
        !isRowid && (most < Infinity || source.damagesText) ? source.encoding : undefined,
      ),
  );
  const order = [key.expression, ...ties.map(({ expression }) => `${expression} collate binary`)].join(", ");
  const select = `select ${[key, ...(most < Infinity ? ties : []), ...cells].map(({ sql }) => sql).join(", ")}`;
  let left = most;
  let last: Row | undefined;

  function add(row: Row): void {
    last = row;
    left--;
    collector.addKey(key.valueIn(row));
    for (let field = 0; field < cells.length; field++) collector.addCell(field, cells[field].valueIn(row));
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
    read(`${select} ${scan.fromWhere()} order by ${order} ${limitClause(most)}`);
    if (!last || left > 0) return;
    const literals = [key, ...ties].map((term) => term.literalIn(last as Row));
    if (source.key.isRowid) scan.continueAfter(BigInt(literals[0]));
    else scan.continueWhere(`${key.expression} >= ${literals[0]} and (${order}) > (${literals.join(", ")})`);
    return;
  }

  // Nothing tells apart a view's rows that share a key, so all of them are read at once, and the surplus is kept.
  for (const row of scan.readAhead.splice(0, most)) add(row);
  if (left === 0) return;
  const from = `${scan.fromWhere()} order by ${order}`;
  const lastRow = sql.openOnce<Row, Row | undefined>(
    `select ${key.sql} ${from} limit 1 offset ${left - 1}`,
    filter.params,
    (next) => next(),
  );
  const lastKey = lastRow && key.valueIn(lastRow) !== null ? key.literalIn(lastRow) : undefined;
  // The parts of a compound view would each compare with their own affinity, where `order by` uses none.
  // Without a plan any view is taken for one, which costs only the use of an index.
  const isCompound =
    !source.canExplain ||
    sql.explain(`select * from ${source.table}`, []).some((line) => /COMPOUND|UNION|MERGE/.test(line));
  const compared = `${isCompound ? "+" : ""}${key.expression}`;
  read(
    `${select} ${scan.fromWhere(lastKey && `(${compared} <= ${lastKey}${scan.started ? "" : ` or ${compared} is null`})`)} order by ${order}`,
  );
  scan.continueWhere(lastKey ? `${compared} > ${lastKey}` : "0");
}
