import Database from "better-sqlite3";
import { sqliteSuite } from "../databases/sqlite-suite.js";

sqliteSuite("better-sqlite3", (file) => new Database(file));
