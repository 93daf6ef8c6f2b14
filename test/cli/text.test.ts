import { gzipSync } from "node:zlib";
import { describe, expect, it } from "vitest";
import { bytesOf, f64be, failure, newFolder } from "./folder.js";

const hex = (...values) => f64be(...values).toString("hex");
const decode = (content, flags) => newFolder({ a: content }).run("decode", "a", ...flags.split(" "));
const shapeIn = (file) => /'shape': \((.*)\)/.exec(file.toString("latin1", 0, 200))[1];

describe("--lines", () => {
  const flags = "--lines --format f64be";

  it("reads a cell from each line, whatever the line ends and the character set", () => {
    const lines = [`\\x${hex(1.5, 2)}`, "", "NULL", "\\x", "\\N", ` \\x${hex(-2)} `, "NULL", "", " ", ""];
    const utf16 = Buffer.from(`\ufeff${lines.join("\r\n")}`, "utf16le");
    for (const content of [
      lines.join("\n"),
      `\ufeff${lines.join("\r\n")}`,
      lines.join("\r"),
      lines.join("\r\r\n"),
      utf16,
    ])
      expect(decode(content, flags).stdout).toBe("1,1.5,2\n2,NULL\n3,NULL\n4\n5,NULL\n6,-2\n7,NULL\n");
    expect(decode("[1,2]\n{3}", "--lines --format numberList(u8)").stdout).toBe("1,1,2\n2,3\n");
  });

  it("takes \\r\\r\\n for one line end, wherever a chunk of the file ends", () => {
    // Lines of 7 bytes put each of their places at the end of some chunk.
    const count = 2 ** 20;
    const { stdout } = decode(
      "0102\r\r\n".repeat(count),
      "--lines --format u8 --encoding hex --to u8 --null-rows throw",
    );
    expect(stdout === "\x01\x02".repeat(count)).toBe(true);
  });

  it("names UTF-16 that has no byte-order mark", () => {
    const content = Buffer.from("1.5\r\n2\r\n", "utf16le");
    for (const more of ["", " --lines", " --skip 1"])
      expect(decode(content, `--format numberList(f64)${more}`)).toMatchObject(failure(1, /UTF-16 without/));
  });

  it("keeps the numbers of the lines after --skip, and names the line of a fault", () => {
    const content = `v\n0x${hex(1)}\n0x00\n`;
    const first = decode(content, `${flags} --encoding hex`);
    expect(first).toMatchObject(failure(1, /Line 1: .*If line 1 is a heading, give --skip 1\./));
    expect(decode(content, `${flags} --encoding hex --skip 1`)).toMatchObject(
      failure(1, /Line 3: (?!.*(--skip|row \d))/),
    );
    expect(decode(`0x00\n0x${hex(1)}\n`, `${flags} --encoding hex`)).toMatchObject(failure(1, /Line 1: (?!.*--skip)/));
    expect(decode(content.slice(0, -5), `${flags} --encoding hex --skip 1`).stdout).toBe("2,1\n");
    expect(decode(`0x${hex(1)}\n`, flags)).toMatchObject(failure(1, /^(?!.*--skip).*--encoding hex/));
    expect(decode(f64be(0.1), flags)).toMatchObject(failure(1, /Line 1: It holds raw bytes(?!.*--skip).*quote\(\)/));
  });

  it("advises --skip only if a line that it can read follows", () => {
    const json = '{"v":"AADAPwAAAEA="}\n'.repeat(2);
    expect(decode(json, "--lines --format f32le --encoding base64")).toMatchObject(failure(1, /Line 1: (?!.*--skip)/));
    expect(decode("x,y\na,b\n", "--format numberList(f64)")).toMatchObject(failure(1, /Line 1: (?!.*--skip)/));
    const ruled = `Spectrum\n--------\n0x${hex(1)}\n`;
    expect(decode(ruled, `${flags} --encoding hex`)).toMatchObject(failure(1, /lines 1 to 2 .*--skip 2/));
    expect(decode(ruled, `${flags} --encoding hex --skip 2`).stdout).toBe("3,1\n");
  });

  it("reads bytea as psql prints it and COPY's hex, and refuses COPY's octal", () => {
    const bytea = "--format u8 --encoding bytea";
    const read = (text, more = "") => decode(text, `--lines ${bytea}${more}`);
    expect(read("\\\\x0102 \n\\N\n\\\\x\n").stdout).toBe("1,1,2\n2,NULL\n3\n");
    expect(decode("\\\\x0102\n", bytea).stdout).toBe("1\n2\n");
    expect(read("A\n\\N\n\\\\000A\n")).toMatchObject(failure(1, /Line 3 .*COPY.*bytea_output/));
    expect(read("A\\\\\\\\\n")).toMatchObject(failure(1, /Line 1 .*COPY/));
    expect(decode("\\\\000A\n", bytea)).toMatchObject(failure(1, /COPY/));
    expect(read("\\000\n\\\\000\n").stdout).toBe("1,0\n2,92,48,48,48\n");
    expect(read("\\\\000\n", " --no-guard").stdout).toBe("1,92,48,48,48\n");
  });

  it("takes no line for raw bytes", () => {
    expect(decode("12345678\n", `${flags} --no-guard`)).toMatchObject(failure(1, /Line 1: /));
  });

  it("writes rows as binary, and advises only flags that lines take", () => {
    const content = `\\x${hex(1, 2)}\nNULL\n`;
    expect(decode(content, `${flags} --to npy`)).toMatchObject(
      failure(1, /line 2\) is NULL(?!.*--where).*--null-rows/),
    );
    expect(decode(content, `${flags} --null-rows throw`)).toMatchObject(failure(1, /Line 2: It is NULL/));
    const { bytes } = decode(content, `${flags} --to npy --null-rows nan --length 2`);
    expect([shapeIn(bytes), bytes.subarray(128)]).toEqual(["2, 2", bytesOf(Float64Array.of(1, 2, NaN, NaN))]);
  });

  it("counts lines across the pieces of a long file", () => {
    const lines = Array.from({ length: 60_000 }, (_, row) => (row % 7 && row > 15_000 ? `\\x${hex(row)}` : ""));
    const expected = lines.map((line, row) => `${row + 1},${line ? row : "NULL"}\n`).join("");
    expect(decode(lines.join("\r\n"), flags).stdout === expected).toBe(true);
    expect(decode(`${lines.join("\r\n")}\r\n\\x0`, flags)).toMatchObject(failure(1, /Line 60001: /));
  });

  it("feeds compare", () => {
    const { stdout } = newFolder({ a: `\\x${hex(1, 2)}\nNULL\n` }).run("compare", "a", ...flags.split(" "));
    expect(stdout).toMatch(/^2 rows, 2 values\n {2}line 1: \[1, 2\]\n {2}line 2: NULL\n/);
  });
});

describe("a file that is a list", () => {
  const flags = "--format numberList(f32)";

  it("names --skip only for a fault in a first line that may be a heading", () => {
    expect(decode("x,y\n1,2\n", flags)).toMatchObject(failure(1, /Line 1: .*--skip 1/));
    expect(decode("title\n\nx,y\n1,2\n", `${flags} --skip 1`)).toMatchObject(failure(1, /Line 3: .*--skip 3/));
    expect(decode("x,y\n1,n/a\n3,4\n", `${flags} --skip 1`)).toMatchObject(failure(1, /Line 2: (?!.*--skip)/));
    for (const content of ["1,2\n3,x\n", "[1,x,\n3]", "1,x\n", "-.5,x\n3,4\n"])
      expect(decode(content, flags)).toMatchObject(failure(1, /^(?!.*--skip).*found "x"/));
    const { bytes } = decode(Buffer.from("d\xe9but,y\r\n1,2\r\n3,0.1\r\n", "latin1"), `${flags} --skip 1 --to npy`);
    expect([shapeIn(bytes), bytes.subarray(128)]).toEqual(["2, 2", bytesOf(Float32Array.of(1, 2, 3, 0.1))]);
  });

  it("needs --skip where the first line may be pandas' heading", () => {
    for (const content of ["0,1,2\n3,4,5\n", "\ufeff0;1;2\r\n3;4;5\r\n"]) {
      for (const more of ["", " --lines"])
        expect(decode(content, flags + more)).toMatchObject({ ...failure(1, /--skip 1.*--skip 0/), stdout: "" });
      expect(decode(content, `${flags} --skip 1`).stdout).toBe("3\n4\n5\n");
      expect(decode(content, `${flags} --skip 0`).stdout).toBe("0\n1\n2\n3\n4\n5\n");
    }
    for (const content of ["0,1,2\n\n", "0,1,3\n4,5,6\n", "0\n1\n2\n"]) expect(decode(content, flags).status).toBe(0);
  });

  it("names --lines for a list on each line, and zlib for a compressed list", () => {
    expect(decode("[1,2]\n[3]\n", flags)).toMatchObject(failure(1, /Line 2: .*give --lines/));
    expect(decode(gzipSync("[1.5,2]"), flags)).toMatchObject(failure(1, /--format 'zlib\(numberList\(f32\)\)'/));
  });

  it("is refused as bare numbers, also under a heading", () => {
    const content = "x,y\n1.5,2.5\n3.5,4.5\n";
    expect(decode(content, "--format f32le")).toMatchObject(failure(1, /'numberList\(f64\)' --skip 1.*--no-guard/));
    expect(decode(content, "--format numberList(f64) --skip 1").stdout).toBe("1.5\n2.5\n3.5\n4.5\n");
    for (const flags of ["--format f32le --no-guard", "--format u8"]) expect(decode(content, flags).status).toBe(0);
  });

  it("is streamed with its shape", () => {
    const rows = Array.from({ length: 250_000 }, (_, row) => [row, row + 0.5, -row - 1]);
    const values = bytesOf(Float32Array.from(rows.flat()));
    for (const [content, shape] of [
      [rows.join("\n"), "250000, 3"],
      [JSON.stringify([rows]), "1, 250000, 3"],
      [rows.join(), "750000,"],
    ]) {
      const { bytes } = decode(content, `${flags} --to npy`);
      expect([shapeIn(bytes), bytes.subarray(128).equals(values)]).toEqual([shape, true]);
    }
    expect(decode(`${rows.join("\n")}\n1,2`, flags)).toMatchObject(failure(1, /Line 250001: Found 2 numbers/));
  });
});

describe("--shape with bare numbers", () => {
  it("checks the count, and writes the dimensions of a file or of each row", () => {
    const flags = "--format u8 --to npy --shape";
    expect(shapeIn(decode(Buffer.of(1, 2, 3, 4, 5, 6), `${flags} 2,3`).bytes)).toBe("2, 3");
    expect(shapeIn(decode("\\x010203040506\n", `--lines ${flags} 3,2`).bytes)).toBe("1, 3, 2");
    expect(decode(Buffer.of(1, 2, 3, 4, 5), `${flags} 2,3`)).toMatchObject(failure(1, /Found 5/));
    expect(decode(Buffer.of(1), `${flags} -1,-1`)).toMatchObject(failure(2, /whole numbers/));
    expect(decode(Buffer.of(1), `${flags} 1 --length 2`)).toMatchObject(failure(2, /--length is 2/));
  });
});

it.each([
  ["--format u8 --skip 1", /--skip is for text/],
  ["--format u8 --lines --skip x", /--skip must be a whole number/],
  ["t v --format u8 --lines", /--lines is for a file of text/],
  ["--format u8 --lines --where 1", /--where is for a table/],
])("refuses `%s`", (flags, message) => {
  expect(decode("1", flags)).toMatchObject(failure(2, message));
});
