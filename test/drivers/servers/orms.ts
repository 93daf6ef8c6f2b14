// The table `items` through each ORM, hooked to a codec as docs/orms.md shows. Each gives `insert` and `update`,
// `select` for the decoded values, and `rows` for results whose cells are still bytes.
// Where an ORM has two ways to write, odd ids take one and even ids the other.
import { eq, sql } from "drizzle-orm";
import * as mysqlCore from "drizzle-orm/mysql-core";
import * as pgCore from "drizzle-orm/pg-core";
import * as sqliteCore from "drizzle-orm/sqlite-core";
import { DataTypes } from "sequelize";
import * as typeorm1 from "typeorm";
import * as typeorm03 from "typeorm-0.3";
import {
  closedAfterTest,
  connectDrizzle,
  connectKnex,
  connectKysely,
  connectSequelize,
  typeormOptions,
} from "./connect.js";

function drizzle(store, { encode, decode }) {
  const [table, integer, customType] = {
    sqlite: [sqliteCore.sqliteTable, sqliteCore.integer, sqliteCore.customType],
    postgres: [pgCore.pgTable, pgCore.integer, pgCore.customType],
    mysql: [mysqlCore.mysqlTable, mysqlCore.int, mysqlCore.customType],
  }[store.kind];
  const samples = customType({ dataType: () => store.blobType, toDriver: encode, fromDriver: decode });
  const items = table("items", { id: integer(), v: samples() });
  const db = connectDrizzle(store);
  return {
    insert: (id, v) => db.insert(items).values({ id, v }),
    update: (id, v) => db.update(items).set({ v }).where(eq(items.id, id)),
    select: async () => (await db.select().from(items).orderBy(items.id)).map(({ v }) => v),
    rows: async () => [
      await db
        .select({ id: items.id, v: sql`${items.v}` })
        .from(items)
        .orderBy(items.id),
    ],
  };
}

function kysely(store, { encode, decode }) {
  const db = connectKysely(store);
  const all = () => db.selectFrom("items").selectAll().orderBy("id").execute();
  return {
    insert: (id, v) =>
      db
        .insertInto("items")
        .values({ id, v: encode(v) })
        .execute(),
    update: (id, v) =>
      db
        .updateTable("items")
        .set({ v: encode(v) })
        .where("id", "=", id)
        .execute(),
    select: async () => (await all()).map(({ v }) => decode(v)),
    rows: async () => [await all()],
  };
}

function knex(store, { encode, decode }) {
  const db = connectKnex(store);
  return {
    insert: (id, v) => db("items").insert({ id, v: encode(v) }),
    update: (id, v) =>
      db("items")
        .where({ id })
        .update({ v: encode(v) }),
    select: async () => (await db("items").orderBy("id").pluck("v")).map(decode),
    rows: async () => [await db("items").orderBy("id")],
  };
}

async function typeorm(store, { encode, decode }, { DataSource, EntitySchema } = typeorm1, more = {}) {
  const schema = (name, transformer) =>
    new EntitySchema({
      name,
      tableName: "items",
      columns: { id: { type: "int", primary: true }, v: { type: store.blobType, nullable: true, transformer } },
    });
  const entities = [schema("Item", { to: encode, from: decode }), schema("BareItem")];
  const source = await new DataSource({ ...typeormOptions(store), ...more, entities }).initialize();
  const items = closedAfterTest(source, "destroy").getRepository("Item");
  const inOrder = { order: { id: "ASC" } };
  return {
    insert: (id, v) => (id % 2 ? items.save({ id, v }) : items.insert({ id, v })),
    update: (id, v) => (id % 2 ? items.save({ id, v }) : items.update(id, { v })),
    select: async () => (await items.find(inOrder)).map(({ v }) => v),
    rows: async () => [
      await items.createQueryBuilder().select(["id", "v"]).orderBy("id").getRawMany(),
      await source.getRepository("BareItem").find(inOrder),
    ],
  };
}

export function sequelizeModel(store, accessors) {
  const attributes = { id: { type: DataTypes.INTEGER, primaryKey: true }, v: { type: DataTypes.BLOB, ...accessors } };
  return connectSequelize(store).define("Item", attributes, { tableName: "items", timestamps: false });
}

function sequelize(store, { encode, decode }) {
  const Item = sequelizeModel(store);
  const all = (options) => Item.findAll({ order: ["id"], ...options });
  return {
    insert: (id, v) => (id % 2 ? Item.bulkCreate([{ id, v: encode(v) }]) : Item.create({ id, v: encode(v) })),
    async update(id, v) {
      if (id % 2) await (await Item.findByPk(id)).update({ v: encode(v) });
      else await Item.update({ v: encode(v) }, { where: { id }, hooks: false });
    },
    select: async () => (await all()).map(({ v }) => decode(v)),
    rows: async () => [await all(), await all({ raw: true })],
  };
}

const EVERY_STORE = ["sqlite", "postgres", "mariadb"];

/** TypeORM 1 has dropped the `mysql` driver. Sequelize's SQLite dialect needs an addon that the tests do without. */
export const ORMS = [
  { name: "Drizzle", open: drizzle, storeNames: EVERY_STORE },
  { name: "Kysely", open: kysely, storeNames: EVERY_STORE },
  { name: "Knex", open: knex, storeNames: EVERY_STORE },
  { name: "TypeORM 1", open: typeorm, storeNames: EVERY_STORE },
  {
    name: "TypeORM 0.3 with `mysql`",
    open: (store, column) => typeorm(store, column, typeorm03, { connectorPackage: "mysql" }),
    storeNames: ["mariadb"],
  },
  { name: "Sequelize 6", open: sequelize, storeNames: ["postgres", "mariadb"] },
];
