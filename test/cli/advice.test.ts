import { deflateSync } from "node:zlib";
import { describe, expect, it } from "vitest";
import { randomBytes } from "../support/bytes.js";
import { bytesOf, failure, newFolder, wave } from "./folder.js";

const LONG = 1_300_000;

describe("the command's advice", () => {
  const values = bytesOf(wave(40, Float32Array));

  it.each([
    ["zlib", deflateSync(values), "--format f32le"],
    ["base64 of zlib", deflateSync(values).toString("base64"), "--format f32le"],
    ["hex", values.toString("hex"), "--format f32le"],
    [
      "a header inside zlib",
      deflateSync(Buffer.concat([Buffer.alloc(6), values])),
      "--format 'zlib(f32le)' --offset 6",
    ],
  ])("is flags that read %s", (_, a, flags) => {
    const { shell } = newFolder({ a });
    const [, advice] = /Try (.*?)(, without --offset)?\.( |$)/m.exec(shell(`blobcodec decode a ${flags}`).stderr);
    expect(shell(`blobcodec decode a --format f32le ${advice} --to f32le`).bytes).toEqual(values);
  });
});

describe("a file that is long enough to be streamed", () => {
  const noise = Buffer.from(randomBytes(4 * LONG)).map((byte, at) => (at % 4 === 3 ? 0x3f : byte));

  it.each([
    [
      "a size and zlib",
      () => Buffer.concat([Buffer.alloc(4), deflateSync(noise, { level: 0 })]),
      /sliced\(zlib\(f32le\), 4\)/,
    ],
    [
      "an IEEE 488.2 block",
      () => Buffer.concat([Buffer.from(`#9${`${noise.length}`.padStart(9, "0")}`), noise, Buffer.from("\n")]),
      /sliced\(f32le, 11, -1\)/,
    ],
    ["a list", () => JSON.stringify([...wave(LONG / 4)]), /list of numbers/],
  ])("is refused as %s, as a short one is", (_, make, words) => {
    expect(newFolder({ a: make() }).run("decode", "a", "--format", "f32le", "--to", "f32le")).toMatchObject(
      failure(1, words),
    );
  });

  it("passes when it is one value that spells a list", () => {
    const a = Buffer.from("1,11".repeat(LONG));
    expect(newFolder({ a }).run("decode", "a", "--format", "f32le", "--to", "f32le").bytes.equals(a)).toBe(true);
  });
});

it("takes the line end after bytea's escape form for the file's", () => {
  const { run } = newFolder({ a: "A\\015\\012 \r\n" });
  expect(run("decode", "a", "--format", "u8", "--encoding", "bytea").stdout).toBe("65\n13\n10\n32\n");
});

it.each(["wav", "aiff"])("the refusal of a %s file as bare numbers gives the format of its samples", (kind) => {
  const samples = bytesOf(Int16Array.from(wave(301), (value) => 1000 * value));
  const { shell } = newFolder({ samples });
  shell(`sox -t s16 -r 8000 -c 1 samples a.${kind}`);
  for (const source of [`a.${kind}`, `- < a.${kind}`]) {
    const [, advice] = /Try (.*?)\. /.exec(shell(`blobcodec decode ${source} --format f32le`).stderr);
    expect(shell(`blobcodec decode ${source} ${advice} --to i16le`).bytes).toEqual(samples);
  }
});

it("the refusal of a FITS file as bare numbers gives its scale too", () => {
  const cards = Object.entries({ SIMPLE: "T", BITPIX: 16, NAXIS: 1, NAXIS1: 2, BZERO: 32768 }).map(([name, value]) =>
    `${name.padEnd(8)}= ${`${value}`.padStart(20)}`.padEnd(80),
  );
  const header = Buffer.from(`${cards.join("")}END`.padEnd(2880));
  const { shell } = newFolder({ a: Buffer.concat([header, Buffer.of(0, 1, 255, 255)], 5760) });
  const [, advice] = /Try (.*?)\. /.exec(shell("blobcodec decode a --format i16be").stderr);
  expect(shell(`blobcodec decode a ${advice}`).stdout).toBe("32769\n32767\n");
});

describe.each(["xxd", "blobcodec dump"])("the output of %s", (dumper) => {
  it.each([
    ["2 zeros", Buffer.alloc(2)],
    ["4 zeros", Buffer.alloc(4)],
    ["many zeros", Buffer.alloc(4096)],
    ["a signal", bytesOf(wave(64))],
  ])("is refused as floats, for %s", (_, a) => {
    const { shell } = newFolder({ a });
    for (const format of ["f16le", "f32le", "f64be"])
      expect(shell(`${dumper} a | blobcodec decode - --format ${format}`)).toMatchObject(failure(1, /plain text/));
  });
});

describe("inspect names the line that an encoding does not read, and does not advise it", () => {
  const digits = bytesOf(wave(15, Float32Array)).toString("hex");

  it.each([
    ["a few cells", `Spectrum\n--------\n${`0x${digits}\n`.repeat(3)}\n(3 rows affected)\n`, 7],
    ["many cells", `${`0x${digits}\n`.repeat(9000)}\n(9000 rows affected)\n\nCompletion time: 12:00\n`, 9002],
    ["one wrapped value", `${`${digits.slice(0, 60)}\n`.repeat(300)}(1 row affected)\n`, 301],
  ])("in %s", (_, a, line) => {
    const { stdout } = newFolder({ a }).run("inspect", "a");
    expect(stdout).toContain(`hex text, except for line ${line}.`);
    expect(stdout).not.toContain("--encoding");
  });
});
