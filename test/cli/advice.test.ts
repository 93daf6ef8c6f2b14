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
