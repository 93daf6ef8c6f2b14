// The SQLite readers' suite, on the driver that SQLITE_DRIVER names. versions.test.ts runs it in each runtime.
import { createRequire } from "node:module";
import { sqliteSuite } from "../databases/sqlite-suite.js";

const driver = process.env.SQLITE_DRIVER;
const exported = createRequire(import.meta.url)(driver);
const Database = exported.DatabaseSync ?? exported.Database ?? exported;

// Without `strict`, Bun wants the sign of a named parameter in its name.
sqliteSuite(driver, (file) => (globalThis.Bun ? new Database(file, { strict: true }) : new Database(file)));
