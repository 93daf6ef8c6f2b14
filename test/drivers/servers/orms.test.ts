import { describe, expect } from "vitest";
import { codec, decodeRows } from "../../../src/index.js";
import { runSamples } from "../../docs/samples.js";
import { eachBackend } from "../../support/backends.js";
import { hex } from "../../support/bytes.js";
import { referenceEncode } from "../../support/reference.js";
import { connectDrizzle, connectIoredis, connectSequelize, typeormOptions } from "./connect.js";
import { ORMS, sequelizeModel } from "./orms.js";
import { openStores } from "./stores.js";

const stores = await openStores();

// Big-endian, so that a typed array that bypassed the codec would not store the right bytes by luck.
const FORMAT = "f64be";
const INSERTED = [[0.1, -0, 1e300], Float64Array.of(1.5), null, null, [], [], [7], [8]];
const UPDATED = [Float64Array.of(-2, Infinity), [3, 4], [5], Float64Array.of(6), [9], [10], null, null];

const listed = (rows) => Array.from(rows, (row) => row && [...row]);
const asStored = (row) =>
  row ? { hex: hex(referenceEncode(row, FORMAT).bytes), size: 8 * row.length } : { hex: null, size: null };

for (const { name, open, storeNames } of ORMS) {
  eachBackend(name, (o, test) => {
    for (const storeName of storeNames) {
      test(`inserts, updates and selects the exact bytes, and NULL, on ${storeName}`, async () => {
        const store = stores[storeName];
        const samples = codec(FORMAT, o);
        await store.reset();
        const items = await open(store, samples);
        for (const [write, rows] of [
          [items.insert, INSERTED],
          [items.update, UPDATED],
        ]) {
          for (const [index, row] of rows.entries()) await write(index + 1, row);
          expect(await store.stored()).toEqual(rows.map(asStored));
          expect(await items.select()).toEqual(rows.map((row) => row && Float64Array.from(row)));
          for (const result of await items.rows()) {
            const { id, v } = decodeRows(result, { id: "value", v: samples });
            expect([id, listed(v)]).toEqual([[1, 2, 3, 4, 5, 6, 7, 8], listed(rows)]);
          }
        }
      });
    }
  });
}

eachBackend("a codec in a Sequelize attribute's own accessors", (o, test) => {
  test.early("is bypassed by an update without hooks or validation, as the docs warn", async () => {
    const samples = codec(FORMAT, o);
    const Item = sequelizeModel(stores.postgres, {
      get() {
        return samples.decode(this.getDataValue("v"));
      },
      set(values) {
        this.setDataValue("v", samples.encode(values));
      },
    });
    for (const option of ["hooks", "validate"]) {
      await stores.postgres.reset();
      await Item.create({ id: 1, v: [7] });
      await Item.update({ v: Float64Array.of(0.5, 2) }, { where: { id: 1 }, [option]: false });
      expect((await stores.postgres.cells()).map(String)).toEqual(["0.5,2"]);
    }
  });
});

eachBackend("ioredis", (o, test) => {
  test("sets, replaces and gets the exact bytes, and a missing key is null", async () => {
    const samples = codec(FORMAT, o);
    const redis = connectIoredis(stores.redis);
    await stores.redis.reset();
    for (const row of [[0.1, -0, 1e300], [], Float64Array.of(-2)]) {
      await redis.set("a", samples.encode(row));
      expect(await stores.redis.stored()).toEqual([asStored(row)]);
      expect(samples.decode(await redis.getBuffer("a"))).toEqual(Float64Array.from(row));
    }
    expect(samples.decode(await redis.getBuffer("missing"))).toBe(null);
    expect(listed(samples.decodeColumn(await redis.mgetBuffer("missing", "a")))).toEqual([null, [-2]]);
  });

  test("gives hashes that decodeRows reads, a missing field being NULL", async () => {
    const samples = codec(FORMAT, o);
    const redis = connectIoredis(stores.redis);
    await stores.redis.reset();
    await redis.hset("a", { v: samples.encode([0.5, 2]) });
    await redis.hset("b", { other: 1 });
    const hashes = [await redis.hgetallBuffer("a"), await redis.hgetallBuffer("b")];
    expect(listed(decodeRows(hashes, { v: samples }).v)).toEqual([[0.5, 2], null]);
  });

  test.early("stores null as an empty string, which only `length` tells from a row", async () => {
    const redis = connectIoredis(stores.redis);
    await stores.redis.reset();
    await redis.set("a", codec(FORMAT, o).encode(null));
    expect(await stores.redis.stored()).toEqual([asStored([])]);
    const cell = await redis.getBuffer("a");
    expect(() => codec(FORMAT, { ...o, length: 2 }).decode(cell)).toThrow(/0 bytes/);
  });
});

async function emptied(store) {
  await store.drop();
  return store;
}

describe("the recipes", () => {
  runSamples({
    drizzle: async () => ({ db: connectDrizzle(await emptied(stores.postgres)) }),
    typeorm: async () => ({ options: typeormOptions(await emptied(stores.mariadb)) }),
    sequelize: async () => ({ sequelize: connectSequelize(await emptied(stores.postgres)) }),
  });
});
