// Connects each ORM to a store, until the calling test ends.
import Database from "better-sqlite3";
import { drizzle as drizzleSqlite } from "drizzle-orm/better-sqlite3";
import { drizzle as drizzleMysql } from "drizzle-orm/mysql2";
import { drizzle as drizzlePostgres } from "drizzle-orm/node-postgres";
import { Redis } from "ioredis";
import knex from "knex";
import { Kysely, MysqlDialect, PostgresDialect, SqliteDialect } from "kysely";
import mysql2 from "mysql2";
import pg from "pg";
import { Sequelize } from "sequelize";
import { onTestFinished } from "vitest";

export function closedAfterTest(connection, method) {
  onTestFinished(() => connection[method]());
  return connection;
}

export function connectDriver({ kind, config }) {
  if (kind === "sqlite") return closedAfterTest(new Database(config.filename), "close");
  if (kind === "postgres") return closedAfterTest(new pg.Pool(config), "end");
  return closedAfterTest(mysql2.createPool(config).promise(), "end").pool;
}

export function connectDrizzle(store) {
  const drizzle = { sqlite: drizzleSqlite, postgres: drizzlePostgres, mysql: drizzleMysql }[store.kind];
  return drizzle(connectDriver(store));
}

export function connectKysely(store) {
  const Dialect = { sqlite: SqliteDialect, postgres: PostgresDialect, mysql: MysqlDialect }[store.kind];
  return new Kysely({
    dialect: new Dialect({ [store.kind === "sqlite" ? "database" : "pool"]: connectDriver(store) }),
  });
}

export function connectKnex({ kind, config }) {
  const client = { sqlite: "better-sqlite3", postgres: "pg", mysql: "mysql2" }[kind];
  return closedAfterTest(knex({ client, connection: { ...config }, useNullAsDefault: true }), "destroy");
}

export function connectSequelize({ kind, config: { user, socketPath, ...rest } }) {
  const options = { ...rest, dialect: kind, username: user, dialectOptions: { socketPath }, logging: false };
  return closedAfterTest(new Sequelize(options), "close");
}

export function typeormOptions({ kind, config: { filename, user, ...rest } }) {
  return kind === "sqlite" ? { type: "better-sqlite3", database: filename } : { ...rest, type: kind, username: user };
}

export const connectIoredis = ({ config }) => closedAfterTest(new Redis(config.socket), "quit");
