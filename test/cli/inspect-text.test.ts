// What inspect makes of text and of structs. Each printed command is run as pasted.
import { describe, expect, it } from "vitest";
import { cat, pack, sources, times } from "../inspect/rows.js";
import { bytesOf, failure, newFolder } from "./folder.js";

const ROWS = times(5, (row) => times(24, (at) => Math.round(2000 + 900 * Math.sin(row + at / 5)) / 100));
const spelled = (encoding) => (row) => bytesOf(Float64Array.from(row)).toString(encoding);
const hex = spelled("hex");
const commandIn = (stdout) => /^ {2}(blobcodec decode .*)$/m.exec(stdout)?.[1];

function pasted(content, flags = "") {
  const { shell } = newFolder({ a: content });
  const report = shell(`blobcodec inspect a ${flags}`).stdout;
  const command = commandIn(report);
  return { report, command, output: command && shell(command).stdout };
}

describe("inspect, of a file with a cell on each line", () => {
  const expected = (first) =>
    `${[ROWS[0], "NULL", ...ROWS.slice(1)].map((row, at) => `${first + at},${row}\n`).join("")}`;

  it.each([
    ["\\x…", (row) => `\\x${hex(row)}`, ""],
    ["0x…", (row) => `0x${hex(row).toUpperCase()}`, "v\r\n"],
    ["X'…'", (row) => `X'${hex(row).toUpperCase()}'`, "quote(v)\n--------\n"],
    ["bare hex", hex, "HEX(v)\n"],
    ["base64", spelled("base64"), "features\n"],
    ["JSON lists", JSON.stringify, ""],
    ["Postgres arrays", (row) => `{${row}}`, "embedding\n"],
  ])("reads %s, with NULL lines and any heading", (_, spell, heading) => {
    const lines = ROWS.map((row) => spell(row));
    const { output } = pasted(`${heading}${[lines[0], "NULL", ...lines.slice(1)].join("\n")}\n`);
    expect(output).toBe(expected(heading.split("\n").length));
  });

  it("takes wrapped base64 for one value", () => {
    const { output } = pasted(spelled("base64")(ROWS.flat()).replace(/.{76}/g, "$&\n"));
    expect(output).toBe(`${ROWS.flat().join("\n")}\n`);
  });

  it("does not pass over a damaged first line, and names a later line that the guess does not read", () => {
    const lines = times(300, (row) => JSON.stringify(ROWS[row % 5]));
    expect(pasted(["[1.5,2", ...lines].join("\n")).command).toBeUndefined();
    const { report, command } = pasted(lines.map((line, at) => (at === 201 ? "[1.5,,2]" : line)).join("\n"));
    expect([command, report]).toEqual([undefined, expect.stringContaining("does not read line 202.")]);
  });

  it("follows --lines and --skip, and refuses them for what is no text", () => {
    expect(pasted("1 2\n3 4\n1.5,2,3\n4.5\n", "--lines --skip 2").output).toBe("3,1.5,2,3\n4,4.5\n");
    const { run, database } = newFolder({ "a.bin": Buffer.alloc(64) });
    database("a.db", "create table t (v)");
    for (const name of ["a.bin", "a.db"]) expect(run("inspect", name, "--lines")).toMatchObject(failure(2, /text/));
  });
});

describe("inspect, of a file of numbers as text", () => {
  it.each([
    ["CSV", "1.5,-2\n300,4\n"],
    ["CSV under names", "x,y\r\n1.5,-2\r\n300,4\r\n"],
    ["UTF-16 under comments", Buffer.from("\ufeff# run 7\n# volts\n1.5\t-2\n300\t4\n", "utf16le")],
    ["one column", "level\n1.5\n-2\n300\n4\n"],
    [
      "indented JSON",
      JSON.stringify(
        [
          [1.5, -2],
          [300, 4],
        ],
        null,
        2,
      ),
    ],
  ])("reads %s", (_, content) => {
    expect(pasted(content).output.trim().split(/[,\n]/)).toEqual(["1.5", "-2", "300", "4"]);
  });
});

describe("inspect, of columns of text", () => {
  it("lists those of lists, hex and base64, and no others", () => {
    const { database, run, shell } = newFolder();
    const columns = {
      list: JSON.stringify,
      hex,
      base64: spelled("base64"),
      bytea: (row) => `\\x${hex(row)}`,
      prose: (_, at) => `Sample number ${at} was kept cold`,
      uuid: (_, at) => `123e4567-e89b-12d3-a456-42661417400${at}`,
      bareUuid: (_, at) => `123e4567e89b12d3a45642661417400${at}`,
      day: (_, at) => `2024-01-0${at + 1}`,
      moment: (_, at) => `2024-01-02 03:04:0${at}`,
      peptide: () => "ACDEFGHIKLMNPQRSTVWY",
      name: (_, at) => `SpectrumChannel${at}`,
      serial: (_, at) => `202401020304050${at}`,
      settings: (_, at) => `{"gain":${at}}`,
    };
    const rows = ROWS.map((row, at) =>
      Object.values(columns).map((make) => (make === JSON.stringify ? make(row) : make(row, at))),
    );
    const names = Object.keys(columns);
    database(
      "a.db",
      `create table t (${names.map((name) => `${name} text`)})`,
      rows,
      `insert into t values (${names.map(() => "?")})`,
    );
    const findings = JSON.parse(run("inspect", "a.db", "--json").stdout);
    expect(findings.map(({ column }) => column)).toEqual(["list", "hex", "base64", "bytea"]);
    for (const { command } of findings)
      expect(shell(command).stdout).toBe(ROWS.map((row, at) => `${at + 1},${row}\n`).join(""));
  });

  it("leaves out the numbers among lists", () => {
    const { database, shell } = newFolder();
    database("a.db", "create table t (v); insert into t values (7), ('[1.5,-2]'), (null)");
    expect(shell(commandIn(shell("blobcodec inspect a.db").stdout)).stdout).toBe("2,1.5,-2\n");
  });
});

describe("inspect, of structs", () => {
  it("shows the first few one under another", () => {
    const s = sources(1);
    const file = cat(times(40, (at) => [pack("f64le", [100 + at + s.random()]), pack("f32le", s.intensities(1))]));
    const { report, output } = pasted(file);
    const rows = times(4, (at) =>
      file
        .toString("hex", 12 * at, 12 * at + 12)
        .match(/.{8}/g)
        .join(" "),
    );
    expect(report).toContain(["0        4        8", ...rows].map((line) => `    ${line}\n`).join(""));
    expect(output).toMatch(`at0,at8\n${file.readDoubleLE(0)},`);
  });

  it("finds them in a file that is too long to read whole", () => {
    const s = sources(1);
    const block = cat(times(100, () => [pack("i32le", [128]), pack("f32le", s.embedding(128))]));
    const { run } = newFolder({ a: Buffer.alloc(2700 * block.length, block) });
    expect(JSON.parse(run("inspect", "a", "--json").stdout)).toMatchObject([
      { partial: true, warnings: [{ size: 516 }] },
    ]);
  });

  it("reads a structured .npy, whatever its fields are called", () => {
    const header = `{'descr': [('a b', '<i2'), ('p.x', '<f4')], 'fortran_order': False, 'shape': (1,), }`;
    const file = cat("934e554d505901007600", Buffer.from(`${header.padEnd(117)}\n`), "0700", "0000c03f");
    expect(pasted(file).output).toBe("a b,p.x\n7,1.5\n");
  });
});
