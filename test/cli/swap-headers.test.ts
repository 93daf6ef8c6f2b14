// swap and the kinds of file that it knows, and the manual's recipe for a database.
import { readFileSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { resolve } from "node:path";
import { gzipSync } from "node:zlib";
import { describe, expect, it } from "vitest";
import { failure, newFolder } from "./folder.js";

const fitsHeader = (...cards) => {
  const text = [...cards, "END"].map((card) => card.padEnd(80)).join("");
  return text.padEnd(2880 * Math.ceil(text.length / 2880));
};
const IMAGE = ["BITPIX  = 16", "NAXIS   = 1", "NAXIS1  = 4"];
const PIXELS = "abcdefgh".padEnd(2880, "\0");

describe("swap of a known kind of file", () => {
  it.each(["wav", "aiff"])("refuses %s, and gives the flags that swap only its samples", (kind) => {
    const { shell, read } = newFolder();
    shell(`sox -n -r 8000 -b 16 a.${kind} synth 0.1 sine 440; mv a.${kind} a; cp a old
      sox -t ${kind} a -t raw ${kind === "wav" ? "-B" : "-L"} other`);
    const start = read("a").length - read("other").length;
    const advice = new RegExp(`Give --start ${start} to swap only its i16`);
    for (const line of [
      "2 a --in-place",
      "2 a --out to",
      "2 a --in-place --start 2",
      "2 - < a",
      `2 - --start ${start - 2} < a`,
    ])
      expect(shell(`blobcodec swap ${line}`)).toMatchObject({ stdout: "", ...failure(1, advice) });
    for (const flags of ["", "--start 4"])
      expect(shell(`cat a | blobcodec swap 2 - ${flags}`)).toMatchObject({ stdout: "", ...failure(1, advice) });
    expect(shell(`blobcodec swap 2 a --in-place --start ${start}`).status).toBe(0);
    expect(read("a")).toEqual(Buffer.concat([read("old").subarray(0, start), read("other")]));
  });

  it.each([
    ["a long header", fitsHeader("SIMPLE  = T", ...IMAGE, ...Array(1000).fill("COMMENT")), /--start 80640 --end 80648/],
    [
      "an extension",
      fitsHeader("SIMPLE  = T", "BITPIX  = 8", "NAXIS   = 0") + fitsHeader("XTENSION= 'IMAGE'", ...IMAGE),
      /--start 5760/,
    ],
  ])("refuses a start inside a FITS file with %s", (_, header, advice) => {
    const { run, read } = newFolder({ a: header + PIXELS });
    expect(run("swap", "2", "a", "--in-place", "--start", "2880")).toMatchObject(failure(1, advice));
    run("swap", "2", "a", "--in-place", "--start", `${header.length}`);
    expect(`${read("a")}`).toBe(header + PIXELS.replace("abcdefgh", "badcfehg"));
  });

  it("measures the header of sound that no format reads", () => {
    const { shell, read } = newFolder();
    const run = shell("sox -n -r 8000 -e u-law a.wav synth 0.1 sine 440; blobcodec swap 2 a.wav --in-place --start 44");
    expect(run).toMatchObject(failure(1, new RegExp(`header of ${read("a.wav").length - 800} bytes`)));
  });

  it.each(["numpy.arange(6, dtype='>f8').reshape(2, 3)", "numpy.array([(1, 2.5)], dtype='>i4,>f8')"])(
    "gives a command that converts the .npy of %s",
    (array) => {
      const { shell } = newFolder();
      const { stderr } = shell(
        `python3 -c "import numpy; numpy.save('a b', ${array})"; blobcodec swap 4 'a b.npy' --in-place`,
      );
      const check = `import numpy; new = numpy.load('new.npy'); print(new.tolist() == ${array}.tolist())`;
      expect(shell(`${/`(.*)`/.exec(stderr)[1]}; python3 -c "${check}"`).stdout).toBe("True\n");
      expect(shell("blobcodec swap 4 'a b.npy' --in-place --start 64")).toMatchObject(failure(1, /header of 128/));
    },
  );

  it("points to the recipe for a database, and swaps all of one with --start 0", () => {
    const { shell, read, database } = newFolder({ "0.bin": "abcdefgh" });
    database("a.db", "create table t (k, v)");
    const before = read("a.db");
    expect(shell("blobcodec swap 8 . --in-place")).toMatchObject(failure(1, /Convert a SQLite column/));
    for (const flags of ["", "--in-place", "--in-place --start 0"])
      expect(shell(`blobcodec swap 8 a.db t v ${flags}`)).toMatchObject(failure(2, /Convert a SQLite column/));
    expect([read("a.db"), `${read("0.bin")}`]).toEqual([before, "abcdefgh"]);
    expect(shell("blobcodec swap 8 a.db --in-place --start 0")).toMatchObject({ status: 0, stderr: "" });
    expect(read("a.db")).toEqual(before.swap64());
  });

  it("refuses compressed data, and takes numbers that only start like a cell's header", () => {
    const { run } = newFolder({
      a: gzipSync("abcd"),
      b: Buffer.from("000000010000000000000017000000090000000a", "hex"),
    });
    expect(run("swap", "2", "a", "--in-place")).toMatchObject(failure(1, /gzip/));
    expect(run("swap", "4", "b", "--in-place")).toMatchObject({ status: 0, stderr: "" });
  });
});

describe("the recipe for a SQLite column", () => {
  const [recipe] = /^function swapColumn.*?^}/ms.exec(readFileSync("docs/endianness.md", "utf8"));
  const ROWS = `create table spectra (mz); insert into spectra(rowid, mz) values (-1, null), (0, x'');
    with recursive n(i) as (select 1 union all select i + 1 from n where i < 2000)
    insert into spectra(rowid, mz) select 9007199254740992 + i, randomblob(4000) from n`;

  function setUp(rows) {
    const { shell, path, database, list } = newFolder();
    database("a.db", rows);
    const script = `const Database = require(${JSON.stringify(createRequire(import.meta.url).resolve("libsql"))});
      const library = require(${JSON.stringify(resolve("dist/cjs/index.js"))});
      let left = Number(process.argv[2]);
      const swapBytes = (...args) => (--left === 0 && process.kill(process.pid, "SIGKILL"), library.swapBytes(...args));
      ${recipe}
      swapColumn(new Database("a.db"));`;
    writeFileSync(path("recipe.cjs"), script);
    return {
      list,
      convert: (killAt = 0) => shell(`"$NODE" recipe.cjs ${killAt}; echo $?`).stdout.trim(),
      cells: () => shell("sqlite3 a.db 'select quote(mz) from spectra'").stdout,
    };
  }

  it("changes no row if it is killed midway, and swaps each once however often it is run", () => {
    const { convert, cells, list } = setUp(ROWS);
    const before = cells();
    const swapped = before.replace(/(?<=X')\w+/g, (hex) =>
      Buffer.from(hex, "hex").swap64().toString("hex").toUpperCase(),
    );
    expect([convert(1500), list().includes("a.db-journal"), cells() === before]).toEqual(["137", true, true]);
    expect([convert(), cells() === swapped, swapped === before]).toEqual(["0", true, false]);
    expect([convert(), cells() === swapped]).toEqual(["0", true]);
  });

  it.each(["x'010203'", "'abcdefgh'"])("changes no row if a cell is %s", (cell) => {
    const { convert, cells } = setUp(
      `create table spectra (mz); insert into spectra values (x'0102030405060708'), (${cell})`,
    );
    const before = cells();
    expect([convert(), cells()]).toEqual(["1", before]);
  });
});
