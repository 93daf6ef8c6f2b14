import Database from "better-sqlite3";
import { readColumnCases } from "../databases/sqlite-cases.js";

readColumnCases("better-sqlite3", (file) => new Database(file));
