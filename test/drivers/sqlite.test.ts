import Database from "better-sqlite3";
import { readColumnCases } from "../databases/sqlite-cases.js";
import { sqliteTextCases } from "../databases/sqlite-text-cases.js";
import { readTableCases } from "../databases/table-cases.js";

readColumnCases("better-sqlite3", (file) => new Database(file));
readTableCases("better-sqlite3", (file) => new Database(file));
sqliteTextCases("better-sqlite3", (file) => new Database(file));
