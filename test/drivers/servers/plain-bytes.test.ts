// Binds the plain Uint8Array of `encode` through each driver and ORM, and holds the docs' table to what is stored.
import { readFileSync } from "node:fs";
import { promisify } from "node:util";
import mysql from "mysql";
import mysql2 from "mysql2/promise";
import mysql314 from "mysql2-3.14/promise";
import postgres from "postgres";
import { createClient } from "redis";
import { expect, it } from "vitest";
import { codec, encode } from "../../../src/index.js";
import { eachBackend } from "../../support/backends.js";
import { fails } from "../../support/bytes.js";
import { closedAfterTest, connectDriver, connectIoredis } from "./connect.js";
import { ORMS } from "./orms.js";
import { openStores } from "./stores.js";

const stores = await openStores();

const VALUES = [1.5, -2];
const RIGHT = [{ hex: "0000c03f000000c0", size: 8 }];
/** Its 20 bytes are a whole number of floats, so only the guard can refuse it. */
const TEXT = "0,0,192,63,0,0,0,192";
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

/** The name in the docs, the store, and how to write one blob there. */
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

/** The docs' table, from each name to what becomes of a plain Uint8Array there. */
const DOCUMENTED = new Map(
  Array.from(
    readFileSync("docs/databases.md", "utf8").matchAll(/^\| (stored|stored as text|refused) +\| (.*?) +\|$/gm),
  ).flatMap(([, outcome, names]) => names.split(", ").map((name) => [name, outcome])),
);

const OUTCOMES = {
  async stored(store, writing) {
    await writing;
    expect(await store.stored()).toEqual(RIGHT);
  },
  async "stored as text"(store, writing, floats) {
    await writing;
    expect(await store.stored()).toEqual([{ hex: Buffer.from(TEXT).toString("hex"), size: TEXT.length }]);
    const [cell] = await store.cells();
    fails(() => floats.decode(cell), "BAD_INPUT", { message: /bytes as text.*Buffer/ });
  },
  async refused(store, writing) {
    await expect(writing).rejects.toThrow(/Unknown column '0'|must be of type "string \| Buffer"/);
    expect(await store.stored()).toEqual([]);
  },
};

it("the docs' table names exactly the drivers that are tried", () => {
  expect(new Set(DOCUMENTED.keys())).toEqual(new Set(WRITERS.map(([name]) => name)));
});

eachBackend("binding", (o, test) => {
  for (const [name, storeName, write] of WRITERS) {
    const outcome = DOCUMENTED.get(name);
    test.early(
      `through ${name} on ${storeName}, a Uint8Array is ${outcome} and a codec's Buffer is stored`,
      async () => {
        const store = stores[storeName];
        const floats = codec("f32le", o);
        await store.reset();
        await OUTCOMES[outcome](store, write(store, encode(VALUES, "f32le", o)), floats);
        await store.reset();
        await OUTCOMES.stored(store, write(store, floats.encode(VALUES)));
      },
    );
  }
});
