import { readColumnCases } from "./sqlite-cases.js";
import { sqliteConditionCases } from "./sqlite-condition-cases.js";
import { sqliteTextCases } from "./sqlite-text-cases.js";
import { readTableCases } from "./table-cases.js";

/** All tests of the SQLite readers. `open(file)` gives a handle of the driver. */
export function sqliteSuite(driver, open) {
  for (const cases of [readColumnCases, readTableCases, sqliteTextCases, sqliteConditionCases]) cases(driver, open);
}
