// Binds what `encode` gives through each driver and ORM. Several would store a plain Uint8Array as text.
import { promisify } from "node:util";
import mysql from "mysql";
import mysql2 from "mysql2/promise";
import mysql314 from "mysql2-3.14/promise";
import postgres from "postgres";
import { createClient } from "redis";
import { expect } from "vitest";
import { encode } from "../../../src/index.js";
import { eachBackend } from "../../support/backends.js";
import { closedAfterTest, connectDriver, connectIoredis } from "./connect.js";
import { ORMS } from "./orms.js";
import { openStores } from "./stores.js";

const stores = await openStores();

const VALUES = [1.5, -2];
const RIGHT = [{ hex: "0000c03f000000c0", size: 8 }];
const INSERT = "insert into items values (1, ?)";

const mysql2Method = (driver, method) => async (store, sql, params) =>
  closedAfterTest(await driver.createConnection(store.config), "end")[method](sql, params);

function mysqlQuery(store, sql, params) {
  const connection = closedAfterTest(mysql.createConnection(store.config), "destroy");
  return promisify(connection.query).call(connection, sql, params);
}

const asParameter = (query) => (store, blob) => query(store, INSERT, [blob]);
const inObjectOrList = (name, query) => [
  [name, "mariadb", (store, blob) => query(store, "insert into items set ?", [{ id: 1, v: blob }])],
  [name, "mariadb", (store, blob) => query(store, "insert into items values ?", [[[1, blob]]])],
];

/** The client's name, the store, and how to write one blob there. */
const WRITERS = [
  ["better-sqlite3", "sqlite", (store, blob) => connectDriver(store).prepare(INSERT).run(blob)],
  ["pg", "postgres", (store, blob) => connectDriver(store).query("insert into items values (1, $1)", [blob])],
  [
    "postgres.js",
    "postgres",
    (store, blob) => closedAfterTest(postgres(store.config), "end")`insert into items values (1, ${blob})`,
  ],
  ["mysql2 3.27", "mariadb", asParameter(mysql2Method(mysql2, "query"))],
  ["mysql2 3.27", "mariadb", asParameter(mysql2Method(mysql2, "execute"))],
  ...inObjectOrList("mysql2 3.27", mysql2Method(mysql2, "query")),
  ["mysql2 3.14's `execute`", "mariadb", asParameter(mysql2Method(mysql314, "execute"))],
  ["mysql2 3.14's `query` (as a lone `?`)", "mariadb", asParameter(mysql2Method(mysql314, "query"))],
  ...inObjectOrList("mysql2 3.14's `query` (in `set ?` or `values ?`)", mysql2Method(mysql314, "query")),
  ["`mysql` (as a lone `?`)", "mariadb", asParameter(mysqlQuery)],
  ...inObjectOrList("`mysql` (in `set ?` or `values ?`)", mysqlQuery),
  ["ioredis", "redis", (store, blob) => connectIoredis(store).set("a", blob)],
  [
    "redis",
    "redis",
    async (store, blob) => closedAfterTest(await createClient(store.config).connect(), "close").set("a", blob),
  ],
  ...ORMS.flatMap(({ name, open, storeNames }) =>
    storeNames.map((storeName) => [
      name,
      storeName,
      async (store, blob) => (await open(store, { encode: () => blob, decode: (cell) => cell })).insert(2, VALUES),
    ]),
  ),
];

eachBackend("what encode gives", (o, test) => {
  for (const [name, storeName, write] of WRITERS) {
    test.early(`is stored as bytes through ${name} on ${storeName}`, async () => {
      const store = stores[storeName];
      await store.reset();
      await write(store, encode(VALUES, "f32le", o));
      expect(await store.stored()).toEqual(RIGHT);
    });
  }
});
