import Database from "libsql";
import { sqliteConditionCases } from "./sqlite-condition-cases.js";
import { sqliteTextCases } from "./sqlite-text-cases.js";
import { readTableCases } from "./table-cases.js";

for (const cases of [readTableCases, sqliteTextCases, sqliteConditionCases])
  cases("libsql", (file) => new Database(file));
