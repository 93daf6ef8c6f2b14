import Database from "libsql";
import { readColumnCases } from "./sqlite-cases.js";

readColumnCases("libsql", (file) => new Database(file));
