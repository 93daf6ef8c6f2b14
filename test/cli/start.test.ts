import { spawnSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { deflateSync } from "node:zlib";
import Database from "libsql";
import { afterAll, describe, expect, it } from "vitest";

const folder = mkdtempSync(join(tmpdir(), "blobcodec-"));
const file = join(folder, "mine #1 100%25?.db");
const db = new Database(file);
db.exec(`create table "my spectra" (id integer primary key, mz blob);
  insert into "my spectra" (mz) values (x'3ff8000000000000c000000000000000'), (null), (x'4008000000000000')`);
const wave = Float32Array.from({ length: 300 }, (_, index) => Math.sin(index / 9) + 2);
const sized = Buffer.concat([Buffer.from("000004b0", "hex"), deflateSync(wave)]);
db.exec("create table traces (name text primary key, raw, packed, sized) without rowid");
db.prepare("insert into traces values ('a', ?, ?, ?)").run(wave, deflateSync(wave), sized);
db.close();
afterAll(() => rmSync(folder, { recursive: true }));

const start = (...args) =>
  spawnSync(process.execPath, ["--import", "tsx", "scripts/start.ts", ...args], { encoding: "utf8" });

describe("npm start", () => {
  it("shows the three uses, each with a verdict that its table bears out", () => {
    const { status, stdout } = start();
    const [written, ...uses] = stdout.split("\n\n");
    expect([status, written]).toEqual([0, expect.stringMatching(/5,000 rows of 200.*f64be: all values match/s)]);
    expect(uses.map((use) => use.split(".")[0])).toEqual([
      "A BLOB column to a Float64Array",
      "A batch swap",
      "24-bit samples",
    ]);
    for (const use of [uses[0], uses[2]]) {
      const [, auto, driver, ratio] =
        /from the file:\n {2}wasm.*? js .*? auto +([\d.]+).*? driver +([\d.]+).*? ([\d.]+)× as fast as driver.*from memory/s.exec(
          use,
        );
      expect(Math.abs(driver / auto - ratio)).toBeLessThan(0.06 + 0.02 * ratio);
    }
    for (const screen of uses) {
      expect(screen.trimEnd().split("\n").length).toBeLessThanOrEqual(24);
      const use = screen.split("from memory:").at(-1);
      const times = new Map(
        Array.from(use.matchAll(/^ {2}(\w+) +([\d.]+) .s /gm), ([, name, time]) => [name, Number(time)]),
      );
      const [, first, second] = /Verdict: (?:.* between )?(\w+) (?:and|is .* as) (\w+)\./.exec(use);
      const best = Math.min(...["js", "loop", "builtIn"].map((name) => times.get(name) ?? Infinity));
      expect(times.get(first === "wasm" ? second : first)).toBe(best);
      if (!use.includes("too close")) expect(times.get(first)).toBeLessThan(times.get(second));
    }
  });

  it("reads a column of the user's database, and leaves the file as it was", () => {
    const before = readFileSync(file);
    expect(start(file, "my spectra", "mz", "f64be").stdout).toMatch(/3 rows, 3 values.*\[1\.5, -2\].*NULL/s);
    expect(readFileSync(file).equals(before)).toBe(true);
  });

  it("lists the BLOB columns, each with a guess and a preview, and reads one without a rowid", () => {
    expect(start(file).stdout).toMatch(
      /my spectra\.mz.*traces\.raw:.*\s+f32le.*\[2, 2\.11.*packed:.*\s+zlib\("f32le"\)/s,
    );
    expect(start(file, "traces", "raw", "f32le").stdout).toMatch(/300 values\s+name a: \[2, /);
  });

  it("reads a column in the format that it guessed, even one that cannot be encoded", () => {
    const { stdout } = start(file);
    for (const column of ["packed", "sized"]) {
      const [, format] = new RegExp(`traces\\.${column}:.*\\s+(.*), confidence`).exec(stdout);
      expect(start(file, "traces", column, format)).toMatchObject({
        status: 0,
        stdout: expect.stringMatching(/300 values\s+name a: \[2, 2\.11.*GB\/s/s),
      });
    }
  });

  it.each([
    [[file, "spectra", "mz", "f64be"], /my spectra/],
    [[file, "my spectra", "mass", "f64be"], /"id", "mz"/],
    [[file, "my spectra", "mz", "double"], /"f64le" or "f64be"/],
    [[join(folder, "absent.db"), "t", "c", "u8"], /absent\.db.*no such file/],
    [[file, "my spectra"], /Usage/],
  ])("answers a wrong name with the right ones: %#", (args, message) => {
    expect(start(...args)).toMatchObject({ status: 1, stderr: expect.stringMatching(message) });
  });
});
