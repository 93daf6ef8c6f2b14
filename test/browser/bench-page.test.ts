import { truncateSync } from "node:fs";
import { join } from "node:path";
import Database from "libsql";
import { describe, expect, it } from "vitest";
import { writeDatabase } from "../package/database.js";
import { folder, openPage, saved } from "./bench-page.js";

const bigEndian = (values) => Buffer.from(Float64Array.from(values).buffer).swap64();
const wave = (length) => Array.from({ length }, (_, index) => 100 * Math.sin(index / 20));

function npyOf(type, bytes) {
  const header = `{'descr': '${type}', 'fortran_order': False, 'shape': (${bytes.length / 8},), }`.padEnd(117);
  return Buffer.concat([Buffer.from(`\x93NUMPY\x01\x00\x76\x00${header}\n`, "latin1"), bytes]);
}

const small = saved("<b>a.bin", Buffer.alloc(160, 3));
const bigEndianNpy = saved("big.npy", npyOf(">f8", bigEndian(wave(1024))));

describe("the built-in data", () => {
  it("is charted by size, with the units and a line on each rival", async () => {
    const { page, press, setFormat, outcome, shows } = await openPage();
    await setFormat("i24le");
    await press("Run");
    expect(await outcome()).toMatch(/^Done: decode, i24le, in Chrome \d+\. Wasm (leads|has)/);
    const lines = await page
      .locator("#chart g")
      .evaluateAll((all) => all.map((line) => `${line.dataset.name} ${line.querySelectorAll("circle").length}`));
    expect(lines).toEqual(["wasm 9", "js 9", "auto 9", "loop 9", "copy 9"]);
    expect(await page.locator("tr").last().innerText()).toMatch(/^4 MiB(\t[\d.]+ .s){5}\t.*wasm/);
    await shows("#chart", /for each KiB/);
    await shows("caption", /for one call/);
    await shows("#legend", /auto: .*default.*copy: a plain copy/s);
  });

  it("comes back when the file is removed", async () => {
    const { page, drop, press, outcome, shows } = await openPage();
    await drop(small);
    await outcome();
    await press("Remove file");
    expect(await page.innerText("#source")).toBe("Data: built in");
    await press("Run");
    await shows("#scope", /^The built-in data/);
  });
});

describe("a file", () => {
  it.each(["decodeColumn", "encode", "encodeColumn", "swapBytes"])("is timed with %s", async (call) => {
    const { page, drop, outcome, sizes } = await openPage();
    await page.selectOption("[name=call]", call);
    await drop(small);
    expect(await outcome()).toMatch(RegExp(`^Done: ${call}, (f64be|2), on <b>a\\.bin`));
    expect(await sizes()).toEqual(["64 B", "160 B"]);
  });

  it.each([
    ["npy(f64)", bigEndianNpy, "8 KiB"],
    ["npy(i64)", saved("ints.npy", npyOf("<i8", Buffer.alloc(800, 1))), "800 B"],
    ["numberList(f32)", saved("a.csv", "1,2,nan\n3,4,5\n"), "24 B"],
  ])("of %s is timed whole, as it is stored", async (format, file, size) => {
    const { page, drop, setFormat, outcome, shows, sizes } = await openPage();
    await setFormat(format);
    await drop(file);
    expect(await outcome()).toMatch(/^Done/);
    expect(await sizes()).toEqual([size]);
    await shows("#scope", /whole file/);
    // A browser's own code could read a little-endian or JSON copy, but neither a big-endian file nor CSV.
    expect((await page.innerText("#legend")).includes("builtIn")).toBe(format === "npy(i64)");
  });

  it.each([
    ["a header", bigEndianNpy, /^Failed: .*is a \.npy file: try npy\("f64"\)/],
    ["a wrong length", saved("nine.bin", Buffer.alloc(9, 3)), /^Failed: Found 9 bytes/],
  ])("with %s is not timed as f64be", async (_, file, message) => {
    const { drop, outcome } = await openPage();
    await drop(file);
    expect(await outcome()).toMatch(message);
  });

  it("of 300 MB is said to be timed in part", async () => {
    const { drop, outcome, shows } = await openPage();
    const file = saved("large.bin", bigEndian(wave(1024)));
    truncateSync(file, 300e6);
    await drop(file);
    expect(await outcome()).toMatch(/^Done/);
    await shows("#scope", /^Only the first 4 MiB of the file's 286 MiB were timed\. Size counts .* typed array/);
  });

  it("stays in use when a later drop is refused", async () => {
    const { drop, dropText, outcome, shows } = await openPage();
    const huge = saved("huge.bin", "");
    truncateSync(huge, 2 ** 30 + 1);
    await drop(small);
    await outcome();
    await dropText("1, 2, 3");
    await shows("[role=alert]", /not a file\. Save/);
    for (const [files, message] of [
      [[folder], /folder\. Open it/],
      [[small, bigEndianNpy], /one file at a time/],
      [[saved("other.db-wal", "")], /together with its database, other\.db/],
      [[saved("empty.bin", "")], /is empty/],
      [[huge], /takes up to/],
    ]) {
      await drop(...files);
      await shows("[role=alert]", message);
    }
    await shows("#source", /<b>a\.bin/);
  });
});

describe("a database", () => {
  it("lists its columns as text, guesses a format, plots the first row and times the load", async () => {
    const db = new Database(join(folder, "named.db"));
    db.exec('create table "<img src=x>" (id integer primary key, "<b>v" blob, hex text)');
    const cell = bigEndian(wave(400));
    db.prepare('insert into "<img src=x>" values (1, null, null), (2, ?, ?)').run([cell, cell.toString("hex")]);
    db.close();
    const { page, drop, press, setFormat, outcome, shows, sizes } = await openPage();
    await setFormat("u8");
    await drop(join(folder, "named.db"));
    await shows("#first-row", /400 values, from -100.0 to 100.0/);
    const names = await page.locator("[name=column] option").allInnerTexts();
    expect(names).toEqual(["<b>v", "id", "hex"].map((column) => `<img src=x>.${column}`));
    expect(await page.inputValue("[name=format]")).toBe("f64be");
    expect((await page.getAttribute("polyline", "points")).split(" ")).toHaveLength(400);
    expect(await page.isVisible("#wal")).toBe(false);

    await setFormat("i16le");
    await shows("#first-row", /1600 values/);
    await press("Run");
    expect(await outcome()).toMatch(/^Done: readColumn, i16le, on <img src=x>\.<b>v of named\.db/);
    await shows("tr", /wasm\tjs\tauto/);
    expect(await sizes()).toEqual(["3.13 KiB"]);

    await page.selectOption("[name=column]", { index: 1 });
    await shows("#first-row", /single numbers/);
    await page.selectOption("[name=column]", { index: 2 });
    await shows("#first-row", /400 values/);

    await setFormat("u8");
    await press("Remove file");
    expect(await page.inputValue("[name=format]")).toBe("f64be");
    expect(await page.innerText("#first-row")).toBe("");
  });

  it("in WAL mode is said to lack rows until its -wal file is given", async () => {
    writeDatabase(folder);
    const { page, drop, press, shows } = await openPage();
    await drop(join(folder, "rows.db"));
    await page.getByText("Rows may be missing").waitFor();
    await press("Run");
    await shows("#scope", /150 rows/);
    await shows("[role=status]", /^Done/);
    await drop(join(folder, "rows.db-wal"));
    await page.getByText("Rows may be missing").waitFor({ state: "hidden" });
    await press("Run");
    await shows("#scope", /300 rows/);
  });
});

describe("a run", () => {
  it("refuses a drop, and can be stopped", async () => {
    const { page, drop, press, setFormat, outcome, shows } = await openPage();
    await page.selectOption("[name=call]", "encode");
    await setFormat("zlib(f64be)");
    await press("Run");
    await shows("table", /64 B/);
    await drop(small);
    await shows("[role=alert]", /Press Stop/);
    expect(page.workers()).toHaveLength(1);
    await press("Stop");
    expect(await outcome()).toBe("Stopped.");
    await expect.poll(() => page.workers(), { timeout: 30_000 }).toEqual([]);
  });

  it("starts again on a second Enter", async () => {
    const { page, drop, outcome, shows } = await openPage();
    await drop(small);
    await outcome();
    await page.focus("#run");
    for (const _ of ["first", "second"]) {
      await page.keyboard.press("Enter");
      await shows("[role=status]", /^Running/);
      expect(await outcome()).toMatch(/^Done/);
    }
  });

  it("swaps by the chosen width after Back", async () => {
    const { page, press, shows } = await openPage();
    // Chromium may not have saved the form of a page that is left at once, and then has nothing to restore.
    async function restoredCall() {
      await page.selectOption("[name=call]", "swapBytes");
      await page.goto("about:blank");
      await page.goBack();
      await shows("[role=status]", /SIMD is available/);
      return page.inputValue("[name=call]");
    }
    await expect.poll(restoredCall, { timeout: 30_000 }).toBe("swapBytes");
    await page.getByLabel("Width").waitFor();
    expect(await page.isVisible("[name=format]")).toBe(false);
    await press("Run");
    await shows("#scope", /that are swapped/);
  });

  it("fails clearly where the clock stands still", async () => {
    const { page, drop, outcome } = await openPage();
    await page.route(/worker\.ts/, async (route) => {
      const response = await route.fetch();
      await route.fulfill({ response, body: `performance.now = () => 7;\n${await response.text()}` });
    });
    await drop(small);
    expect(await outcome()).toMatch(/^Failed: .*clock stands still/);
  });
});
