// swap with a record, a header or a pipe, and the channels of real sound files.
import { once } from "node:events";
import { describe, expect, it } from "vitest";
import { record } from "../../src/entries/records.js";
import { codec, decode, encode } from "../../src/index.js";
import { eachBackend } from "../support/backends.js";
import { randomBytes } from "../support/bytes.js";
import { bytesOf, failure, newFolder } from "./folder.js";

describe("swap", () => {
  it("gives what NumPy's byteswap does, for structs that are small or larger than a chunk", () => {
    for (const length of [3, 300_000]) {
      const format = `record({a: u8, b: f64be, t: text(3), v: array(u32le, ${length})}, {layout: packed})`;
      const { shell, read } = newFolder({ a: randomBytes((12 + 4 * length) * (length > 3 ? 3 : 99_999)) });
      const python = `import numpy; numpy.fromfile('a', 'u1,>f8,S3,(${length},)<u4').byteswap().tofile('b')`;
      const { bytes } = shell(`python3 -c "${python}" && cat a | blobcodec swap '${format}' -`);
      expect([bytes.length, bytes.equals(read("b"))]).toEqual([read("a").length, true]);
    }
  });

  it.each([
    "blobcodec swap 2 a --in-place FLAGS; cat a",
    "cat a | blobcodec swap 2 - FLAGS",
    "blobcodec swap 2 - FLAGS < a",
  ])("leaves the bytes outside --start and --end alone: %s", (line) => {
    const run = (flags) => newFolder({ a: "HEAabcdTL" }).shell(line.replace("FLAGS", flags));
    for (const [flags, swapped] of [
      ["--start 3 --end 7", "HEAbadcTL"],
      ["--start 3", "HEAbadcLT"],
      ["--end 2", "EHAabcdTL"],
      ["--start 9", "HEAabcdTL"],
    ])
      expect(run(flags)).toMatchObject({ stdout: swapped, stderr: "" });
    for (const [flags, message] of [
      ["--start 3 --end 8", /5 bytes from byte 3 up to 8, 1 more/],
      ["--start 10", /9 bytes, but --start is 10/],
      ["--end 10", /--end is 10/],
    ])
      expect(run(flags).stderr).toMatch(message);
  });

  it.each([
    ["2 a --in-place --start -1", /--start must be a whole number/],
    ["2 a --in-place --start 2 --end 2", /--end must be after byte 2/],
    ["zlib(record({a:u8},{layout:c})) a --in-place", /record with nothing around it/],
  ])("refuses %s", (words, message) => {
    expect(newFolder({ a: "abcd" }).run("swap", ...words.split(" "))).toMatchObject(failure(2, message));
  });

  it("writes a pipe's groups as they arrive, and fails at a remainder", async () => {
    const child = newFolder().start("swap", "3", "-");
    child.stdin.write("abcd");
    expect(`${(await once(child.stdout, "data"))[0]}`).toBe("cba");
    child.stdin.end();
    expect(await once(child, "close")).toEqual([1, null]);
  });

  it("checks a file on standard input first, from where it has been read to", () => {
    const { shell } = newFolder({ a: "Habcd" });
    expect(shell("blobcodec swap 2 - < a")).toMatchObject({ stdout: "", ...failure(1, /5 bytes/) });
    expect(shell("{ dd bs=1 count=1 status=none; blobcodec swap 2 -; } < a")).toMatchObject({
      status: 0,
      stdout: "Hbadc",
    });
  });

  it("is timed by compare with a record", () => {
    const [result] = JSON.parse(
      newFolder().run("compare", "--swap", "record({a: u8, b: f32be}, {layout: packed})", "--json").stdout,
    );
    expect(result).toMatchObject({
      format: expect.stringMatching(/^record\(/),
      bytes: 2 ** 20 - 1,
      times: { loop: expect.any(Number) },
    });
  });
});

describe("--field with a conversion", () => {
  const FORMAT = ["--format", "record({t: u64be, v: array(i8, 2)}, {layout: packed})"];
  const RECORDS = Buffer.from("0000000000000007 01fe ffffffffffffffff 0304".replaceAll(" ", ""), "hex");

  it("scales the field, for each kind of output", () => {
    const { run } = newFolder({ a: RECORDS });
    const field = (...flags) =>
      run("decode", "a", ...FORMAT, "--field", "v", "--scale", "0.5", "--bias", "1", ...flags);
    expect(field().stdout).toBe("1.5,0\n2.5,3\n");
    expect(field("--to", "f32le").bytes).toEqual(bytesOf(Float32Array.of(1.5, 0, 2.5, 3)));
    expect(`${field("--to", "npy", "--as", "f32").bytes}`).toMatch(/'<f4'.*\(2, 2\)/);
  });

  it("names the row and the record that it cannot convert", () => {
    const { run, database } = newFolder();
    database("d.db", "create table t (k, v)", [
      [1, RECORDS.subarray(0, 10)],
      [2, RECORDS],
    ]);
    expect(run("decode", "d.db", "t", "v", ...FORMAT, "--field", "t", "--as", "f64")).toMatchObject(
      failure(1, /row 1 \(rowid 2\): Record 1 has 18446744073709551615 in t/),
    );
  });
});

eachBackend("24-bit sound from SoX", (o, test) => {
  test("splits into the channels that SoX gives, and joins again", () => {
    const { shell, read } = newFolder();
    shell(`sox -n -r 8000 -c 3 -b 24 -B -t raw -e signed all synth 2 sine 440 square 90 pinknoise
      for n in 1 2 3; do sox -t s24 -B -r 8000 -c 3 all -t f32 $n remix $n; done`);
    const level = codec("i24be", { as: "f32", scale: 2 ** -23 });
    const frame = record({ a: level, b: level, c: level }, { layout: "packed" });
    const channels = decode(read("all"), frame, o);
    expect(
      Object.values(channels).map((channel, place) => [channel.length, bytesOf(channel).equals(read(`${place + 1}`))]),
    ).toEqual(Array(3).fill([16_000, true]));
    expect(read("all").equals(encode(channels, frame, o))).toBe(true);
  });
});
