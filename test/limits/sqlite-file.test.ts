import { copyFileSync, mkdtempSync, rmSync, statSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import Database from "libsql";
import { afterAll, describe, expect, it } from "vitest";
import { inChild, PEAK } from "../support/child.js";

const MIB = 2 ** 20;
const PAGE = 4096;
const folder = mkdtempSync(join(tmpdir(), "blobcodec-"));
afterAll(() => rmSync(folder, { recursive: true }));

/** A table of uneven cells, 128 bytes on average, once with every row in the WAL and once with no WAL. */
function makeFiles(rows) {
  const [plain, logged] = ["plain", "logged"].map((name) => join(folder, `${name}-${rows}.db`));
  const db = new Database(plain);
  db.exec(`pragma synchronous = off; pragma journal_mode = wal; pragma wal_autocheckpoint = 0; create table t (v);
    with recursive n(i) as (select 1 union all select i + 1 from n where i < ${rows})
    insert into t select zeroblob(112 + i % 5 * 8) from n`);
  for (const ending of ["", "-wal"]) copyFileSync(plain + ending, logged + ending);
  db.exec("pragma journal_mode = delete");
  db.close();
  return {
    "a file": { rows, path: plain, size: statSync(plain).size },
    "a large WAL": { rows, path: logged, size: statSync(`${logged}-wal`).size },
  };
}
const SIZES = [100_000, 1_000_000].map(makeFiles);

describe.each(["wasm", "js"])("a SQLite file through a reader, on %s", (backend) => {
  const measure = ({ path }, source) =>
    inChild(
      `import { existsSync, fstatSync, openSync, readSync } from "node:fs";
      import { readBatches, readTable, sqliteFile } from "blobcodec/sqlite";
      ${PEAK}
      let asked = 0;
      function readerOf(path) {
        const fd = openSync(path);
        return { size: fstatSync(fd).size, read: (into, at) => (asked += into.length, readSync(fd, into, 0, into.length, at)) };
      }
      const path = ${JSON.stringify(path)};
      const open = () => sqliteFile(readerOf(path), { wal: existsSync(path + "-wal") ? readerOf(path + "-wal") : null });
      const options = { backend: "${backend}", table: "t", fields: { v: "f64be" } };
      ${source}`,
      // Compiling and sweeping on other threads would move the figures by a megabyte.
      ["--expose-gc", "--single-threaded", "--max-semi-space-size=2"],
    );

  // A WAL is read once more, for its checksums, and its index has an entry for each page.
  describe.each([
    ["a file", { passes: 1, bytesPerPage: 16 }],
    ["a large WAL", { passes: 2, bytesPerPage: 80 }],
  ])("in batches from %s", (kind, { passes, bytesPerPage }) => {
    const [usual, tenfold] = SIZES.map((files) => files[kind]);

    it.each([1000, 10_000])("is asked for bytes in proportion to its size, with %i rows a batch", (batch) => {
      const [few, many] = [usual, tenfold].map((file) => {
        const [rows, asked] = measure(
          file,
          `let rows = 0;
          for (const { v } of readBatches(open(), { ...options, rows: ${batch} })) rows += v.length;
          console.log(JSON.stringify([rows, asked]));`,
        );
        expect(rows).toBe(file.rows);
        return asked / file.size;
      });
      // A batch reads a little past its last row.
      expect(few).toBeGreaterThan(0.9 * passes);
      expect(few).toBeLessThan(passes + 1);
      expect(many).toBeLessThan(1.05 * few);
    });

    it("holds only a few more bytes for each page at ten times the size", () => {
      const [few, many] = [usual, tenfold].map((file) =>
        measure(
          file,
          `const held = () => { gc(); gc(); const { heapUsed, external } = process.memoryUsage(); return heapUsed + external; };
          let [before, most, batches] = [held(), 0, 0];
          for (const _ of readBatches(open(), { ...options, rows: 5000 }))
            if (++batches % 10 === 0) most = Math.max(most, held() - before);
          console.log(most);`,
        ),
      );
      expect(few).toBeGreaterThan(5000 * 128);
      expect(few).toBeLessThan(6 * MIB);
      expect(many - few).toBeLessThan(MIB / 2 + (bytesPerPage * tenfold.size) / PAGE);
    });
  });

  it.each(["a file", "a large WAL"])("holds no second copy of uneven cells read whole from %s", (kind) => {
    const file = SIZES[1][kind];
    const [bytes, growth] = measure(
      file,
      `const before = process.memoryUsage().rss;
      const { v } = readTable(open(), options);
      console.log(JSON.stringify([v.values.byteLength, peak() - before]));`,
    );
    expect(bytes).toBe(128 * file.rows);
    expect(growth).toBeGreaterThan(0.9 * bytes);
    expect(growth).toBeLessThan(1.35 * bytes);
  });
});
