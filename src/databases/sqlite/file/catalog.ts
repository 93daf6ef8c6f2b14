// The tables of a file. They are the rows of one more table, whose root is page 1:
//
//   type | name | tbl_name | rootpage | sql
import { quote } from "../driver.js";
import { type Named, readName } from "../names.js";
import { leavesOf } from "./btree.js";
import { Cursor } from "./cursor.js";
import { type DeclaredColumn, readDeclaration } from "./declaration.js";
import { damaged } from "./faults.js";
import { MetPages, type Pages } from "./pages.js";
import type { StoredRow } from "./record.js";
import { numberAt, sizeOfType } from "./values.js";

export interface FileColumn extends DeclaredColumn, Named {}

export interface FileTable extends Named {
  readonly root: number;
  readonly columns: readonly FileColumn[];
  /** Why it cannot be read from the file, if it cannot. */
  readonly obstacle?: string;
}

const SCHEMA_SQL = "create table sqlite_schema(type text, name text, tbl_name text, rootpage int, sql text)";
const [TYPE, NAME, ROOT, SQL] = [0, 1, 3, 4];

export function readCatalog(pages: Pages): FileTable[] {
  const { pageCount, encoding } = pages.database;
  if (pageCount === 0) return [];
  const tables = [tableOf({ name: "sqlite_schema", isUsable: true }, 1, { name: SCHEMA_SQL, isUsable: true })];
  function visitRow(row: StoredRow): void {
    const bytesIn = (column: number): Uint8Array => {
      const bytes = new Uint8Array(sizeOfType(row.typeOf(column)));
      row.copyColumn(column, bytes, 0);
      return bytes;
    };
    const [type, named] = [readName(bytesIn(TYPE), encoding).name, readName(bytesIn(NAME), encoding)];
    if (type === "index" || type === "trigger") return;
    const isInteger = row.typeOf(ROOT) > 0 && row.typeOf(ROOT) <= 9 && row.typeOf(ROOT) !== 7;
    const root = isInteger ? Number(numberAt(row.typeOf(ROOT), bytesIn(ROOT), 0)) : 1;
    if ((type !== "table" && type !== "view") || root === 1) throw damaged(1, "starts a schema that has a wrong entry");
    tables.push(
      type === "view" ? unreadable(named, "is a view") : tableOf(named, root, readName(bytesIn(SQL), encoding)),
    );
  }
  const met = new MetPages(pageCount);
  new Cursor(leavesOf(pages, 1, met), 1, met, SQL).advance(pages, Infinity, { visitRow });
  return tables;
}

function unreadable(named: Named, obstacle: string): FileTable {
  return { ...named, root: 0, columns: [], obstacle: `${quote(named.name)} ${obstacle}` };
}

function tableOf(named: Named, root: number, { name: sql, isUsable: isAllText }: Named): FileTable {
  if (/^create virtual /i.test(sql)) return unreadable(named, "is a virtual table");
  const declaration = readDeclaration(sql);
  if (!declaration) return unreadable(named, "is declared in a way that sqliteFile does not understand");
  if (!declaration.hasRowid) return unreadable(named, "is a WITHOUT ROWID table");
  const columns = declaration.columns.map((column) => ({
    ...column,
    isUsable: isAllText || !column.name.includes("\ufffd"),
  }));
  return { ...named, root, columns };
}
