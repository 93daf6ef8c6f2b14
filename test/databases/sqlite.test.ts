import Database from "libsql";
import { readColumnCases } from "./sqlite-cases.js";
import { sqliteTextCases } from "./sqlite-text-cases.js";
import { readTableCases } from "./table-cases.js";

readColumnCases("libsql", (file) => new Database(file));
readTableCases("libsql", (file) => new Database(file));
sqliteTextCases("libsql", (file) => new Database(file));
