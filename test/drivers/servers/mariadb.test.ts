import mysql from "mysql2/promise";
import { afterAll, describe, expect } from "vitest";
import { startMariadb } from "../../../scripts/servers.js";
import { sliced, zlib } from "../../../src/entries/formats.js";
import { decode, decodeColumn, decodeColumnAsync, encode } from "../../../src/index.js";
import { runSamples } from "../../docs/samples.js";
import { eachBackend } from "../../support/backends.js";
import { bufferOf } from "../../support/bytes.js";

const server = await startMariadb();
const connection = await mysql.createConnection(server.config);
afterAll(async () => {
  await connection.end();
  await server.stop();
});

eachBackend("MariaDB through mysql2", (o, test) => {
  // A point in well-known binary is five bytes and then two little-endian doubles.
  test("reads the doubles that we write, and writes doubles that we read, on both protocols", async () => {
    const text = `select st_y(st_pointfromwkb(concat(x'0101000000', ?))) as y, substr(st_aswkb(point(0.1e0, -7)), 6) as cell,
      to_base64(repeat(substr(st_aswkb(point(1, 2)), 6), 9)) as wrapped`;
    for (const method of ["query", "execute"]) {
      const [[row]] = await connection[method](text, [bufferOf(encode([3, 0.3], "f64le", o))]);
      expect([row.y, ...decode(row.cell, "f64le", o)]).toEqual([0.3, 0.1, -7]);
      expect([...decode(row.wrapped, "f64le", { ...o, encoding: "base64" })]).toEqual(Array(9).fill([1, 2]).flat());
    }
  });

  test("reads 5,000 rows of COMPRESS, some of which end in a dot", async () => {
    const text = "select compress(substr(st_aswkb(point(seq / 7e0, -1e0 * seq)), 6)) as cell from seq_1_to_5000";
    const cells = (await connection.query(text))[0].map(({ cell }) => cell);
    expect(cells.filter((cell) => cell.toString("latin1").endsWith(" .")).length).toBeGreaterThan(0);
    const { values } = decodeColumn(cells, sliced(zlib("f64le"), 4), o);
    expect([...values]).toEqual(cells.flatMap((_, row) => [(row + 1) / 7, -(row + 1)]));
  });

  test("streams a column", async () => {
    const text = "select if(seq = 2, null, unhex(lpad(hex(seq), 6, '0'))) as cell from seq_1_to_5000";
    const cells = async function* () {
      for await (const { cell } of connection.connection.query(text).stream()) yield cell;
    };
    const column = await decodeColumnAsync(cells(), "u24be", o);
    expect([column.length, column.at(1), column.at(4999)[0]]).toEqual([5000, null, 5000]);
  });
});

describe("the recipes", () => {
  runSamples({ mysql2: () => ({ connection }) });
});
