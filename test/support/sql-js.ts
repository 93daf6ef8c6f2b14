import { writeFileSync } from "node:fs";
import initSqlJs from "sql.js";

export const openSqlJs = async () => new (await initSqlJs()).Database();

/** The file that the samples of the docs load. */
export async function spectraFile() {
  const db = await openSqlJs();
  const cellOf = (...values) => new Uint8Array(Float64Array.from(values).buffer);
  db.run("create table spectra (id integer primary key, mz blob)");
  db.run("insert into spectra values (7, ?), (8, ?)", [cellOf(53.5, 54), cellOf(360.25)]);
  return db.export();
}

export async function writeSpectra(path) {
  writeFileSync(path, await spectraFile());
  return path;
}
