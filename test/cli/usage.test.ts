import { readFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { f64be, failure, newFolder } from "./folder.js";

describe("the command line", () => {
  it("prints the package's version", () => {
    expect(newFolder().run("--version").stdout).toBe(`${JSON.parse(readFileSync("package.json")).version}\n`);
  });

  it.each(["inspect", "decode", "swap", "compare", "dump"])("lists %s, whose help has an example", (name) => {
    const { run } = newFolder();
    expect(run("--help").stdout).toContain(`\n  ${name} `);
    const { status, stdout } = run(name, "--help");
    expect([status, stdout]).toEqual([0, expect.stringContaining(`Example:\n  blobcodec ${name} `)]);
    const manual = readFileSync("docs/command.md", "utf8");
    expect((stdout.match(/(?<=^ {2})--[\w-]+/gm) ?? []).filter((flag) => !manual.includes(flag))).toEqual([]);
  });

  it("prints its help when it has no arguments, and exits with 2", () => {
    const { run } = newFolder();
    expect(run()).toMatchObject({ status: 2, stderr: run("--help").stdout });
  });

  it.each([
    ["constructor", /no command "constructor"/],
    ["decode a.bin", /Give --format/],
    ["decode a.bin t --format u8", /Usage: blobcodec decode/],
    ["decode a.bin --format double", /"f64le" or "f64be"/],
    ["decode a.bin --format f64be --fast", /--fast/],
    ["decode a.bin --format f64be --scale ten", /--scale must be a number/],
    ["decode a.bin --format f64be --to xlsx", /--to must be csv, npy/],
    ["decode a.bin --format f64be --where 1", /--where is for a table/],
    ["decode a.bin --format f64be --shape 7,7", /--shape needs --to npy, or a format that stores one/],
    ["decode absent.bin --format f64be", /absent\.bin: no such file/],
    ["decode a.bin --format f64be --out a.bin/b.csv", /not a directory/],
    ["inspect .", /it is a folder/],
    ["swap 5 a.bin --in-place", /WIDTH must be one of/],
    ["swap 8 a.bin", /either --out DIR or --in-place/],
  ])("refuses the wrong call `%s` with status 2", (line, words) => {
    expect(newFolder({ "a.bin": f64be(1) }).shell(`blobcodec ${line}`)).toMatchObject(failure(2, words));
  });
});

describe("dump", () => {
  it("prints what od prints, past a chunk and through a pipe", () => {
    const { shell } = newFolder({ "a.bin": Uint8Array.from({ length: 300_005 }, (_, index) => index % 251) });
    const words = (line) =>
      shell(line)
        .stdout.split("\n")
        .map((row) => row.split("|")[0].trim().split(/ +/))
        .filter((row) => row.length > 1)
        .map(([offset, ...bytes]) => `${Number.parseInt(offset, 16)} ${bytes}`);
    const expected = words("od -Ax -tx1 -v a.bin");
    expect(expected).toHaveLength(18_751);
    expect(words("blobcodec dump a.bin")).toEqual(expected);
    expect(words("cat a.bin | blobcodec dump -")).toEqual(expected);
  });
});

describe("compare", () => {
  const RACE =
    /wasm .* GB\/s.*\n {2}js .* GB\/s.*\n(.*\n){2,3} {2}copy .* GB\/s.*\n( {2}Node .*\n)? {2}wasm and JS agree/;

  it("times both backends and a copy, on a file and on its own jobs", () => {
    const { run } = newFolder({ "a.bin": f64be(1.5, NaN, -0) });
    expect(run("compare", "a.bin", "--format", "f64be").stdout).toMatch(RACE);
    expect(run("compare").stdout.match(new RegExp(RACE, "g"))).toHaveLength(9);
  });

  it("does not claim agreement where wasm cannot run", () => {
    const { stdout } = newFolder({ "a.bin": f64be(1) }).shell(
      '"$NODE" --jitless "$COMMAND" compare a.bin --format f64be',
    );
    expect(stdout).toMatch(/wasm {2}cannot run here.*js .*copy/s);
    expect(stdout).not.toContain("agree");
  });
});
