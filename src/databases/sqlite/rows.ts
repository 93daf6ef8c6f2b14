// Reading row by row, which is right for every table.
import type { Collector } from "./collector.js";
import { limitClause, type Scan } from "./scan.js";
import { type Row, Selected } from "./selected.js";

/** Reads up to `most` rows. The scan is left after the last of them, unless there were fewer. */
export function readRows(scan: Scan, collector: Collector, most: number): void {
  const { sql, source, filter, cells } = scan;
  const { key: keyColumn, tieBreakers, encoding } = source;
  const resumes = most < Infinity;
  const [key, ...ties] = [keyColumn, ...(tieBreakers ?? [])].map(
    ({ sql, isRowid }, place) => new Selected(sql, `key${place}`, isRowid ? undefined : encoding),
  );
  // A view's rows that share a key must come in the same order in each batch. Those that still tie are alike.
  const tieOrder = (tieBreakers || !resumes ? ties : cells).map(({ expression }) => `${expression} collate binary`);
  const order = [key.expression, ...tieOrder].join(", ");
  const selected = [key, ...(resumes ? ties : []), ...cells].map(({ sql }) => sql).join(", ");
  const query = `select ${selected} ${scan.fromWhere()} order by ${order} ${limitClause(most, scan.skip)}`;

  let last: Row | undefined;
  let count = 0;
  sql.openOnce<Row, void>(query, filter.params, (next) => {
    for (let row = next(); row; row = next(), count++) {
      last = row;
      collector.addKey(key.valueIn(row));
      for (let field = 0; field < cells.length; field++) collector.addCell(field, cells[field].valueIn(row));
      collector.endRows();
    }
  });
  if (!last || count < most) return;

  const lastKey = key.literalIn(last);
  const fromLastKey = `${key.expression} >= ${lastKey}`;
  if (keyColumn.isRowid) scan.continueAfter(BigInt(lastKey));
  else if (tieBreakers) {
    const lastTies = ties.map((tie) => tie.literalIn(last as Row));
    scan.continueWhere(`${fromLastKey} and (${order}) > (${[lastKey, ...lastTies].join(", ")})`);
  } else {
    // Only SQLite knows which keys its collation takes as equal, so it counts the rows before the last key.
    const counting = `select count(*) as n ${scan.fromWhere(`${key.expression} < ${lastKey}`)}`;
    const earlier = sql.openOnce<{ n: bigint }, number>(counting, filter.params, (next) => Number(next()?.n));
    scan.continueWhere(fromLastKey, scan.skip + count - earlier);
  }
}
