import Database from "libsql";
import { sqliteSuite } from "./sqlite-suite.js";

sqliteSuite("libsql", (file) => new Database(file));
