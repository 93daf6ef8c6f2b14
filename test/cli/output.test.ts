import { once } from "node:events";
import { chmodSync, existsSync, linkSync, lstatSync, statSync, symlinkSync } from "node:fs";
import { setTimeout } from "node:timers/promises";
import { describe, expect, it, onTestFinished, vi } from "vitest";
import { f64be, failure, newFolder } from "./folder.js";

const DECODE = "blobcodec decode a.bin --format f64be";
const LONG = Buffer.alloc(8 * 2 ** 20, 0xc1);

describe("--out", () => {
  it("replaces a file only with --force, and never an input", () => {
    const { shell, read, path } = newFolder({ "a.bin": f64be(1), "out.csv": "kept" });
    linkSync(path("a.bin"), path("link"));
    expect(shell(`${DECODE} --out out.csv`)).toMatchObject(failure(2, /out\.csv exists.*--force/));
    expect(shell("blobcodec inspect a.bin --html out.csv")).toMatchObject(failure(2, /exists/));
    expect(`${read("out.csv")}`).toBe("kept");
    expect(shell(`${DECODE} --out link --force`)).toMatchObject(failure(2, /part of the input/));
    shell(`${DECODE} --out out.csv --force`);
    expect([`${read("out.csv")}`, read("a.bin")]).toEqual(["1\n", f64be(1)]);
  });

  it("leaves no partial file after bad data or a failed write", () => {
    const { shell, list, read } = newFolder({ "a.bin": LONG, "cut.bin": LONG.subarray(3), out: "kept" });
    const flags = "--to f64le --out out --force";
    expect(shell(`blobcodec decode cut.bin --format f64be ${flags}`)).toMatchObject(failure(1, /5/));
    expect(shell(`trap '' XFSZ; ulimit -f 100; ${DECODE} ${flags}`)).toMatchObject(failure(1, /Cannot write out/));
    expect(shell(`${DECODE} > /dev/full`)).toMatchObject(failure(1, /no space left/));
    expect([list(), `${read("out")}`]).toEqual([["a.bin", "cut.bin", "out"], "kept"]);
  });

  it.each(["SIGINT", "SIGQUIT", "SIGTERM", "SIGALRM"])("leaves no partial file after %s", async (signal) => {
    const { start, list, path } = newFolder();
    const child = start("decode", "-", "--format", "f64be", "--to", "f64le", "--out", "out");
    await new Promise((resolve) => child.stdin.write(LONG, resolve));
    await vi.waitUntil(() => statSync(path(list()[0])).size > 0, 60_000);
    child.kill(signal);
    expect([await once(child, "exit"), list()]).toEqual([[null, signal], []]);
  });
});

describe("a signal", () => {
  // Rows up to 30,000 come at once, and the next never does.
  const ENDLESS =
    "rowid < 30000 or (with recursive n(i) as (select k union all select i from n) select count(*) from n)";
  const ROWS = `create table t (k, v); with recursive n(i) as (select 1 union all select i + 1 from n where i < 40000)
    insert into t select i, x'01' from n`;

  it.each(["SIGINT", "SIGTERM"])("ends a slow --where, and leaves no file: %s", async (signal) => {
    const { start, list, database, read } = newFolder();
    database("a.db", ROWS);
    const child = start("decode", "-", "t", "v", "--format", "u8", "--where", ENDLESS, "--out", "out");
    onTestFinished(() => child.kill("SIGKILL"));
    child.stdin.end(read("a.db"));
    await vi.waitUntil(() => list().some((name) => name.endsWith(".tmp")), 60_000);
    await setTimeout(500);
    child.kill(signal);
    expect([await once(child, "close"), list()]).toEqual([[null, signal], ["a.db"]]);
  });

  it("that cannot be sent again, like SIGHUP on Windows, becomes the exit status", () => {
    const { shell, list } = newFolder({
      "../windows.cjs": `const { kill } = process; process.kill = () => { throw new Error("ENOSYS"); };
        process.on("newListener", (name) => name === "SIGHUP" && setImmediate(() => kill(process.pid, name)));`,
    });
    const line = '"$NODE" --require ../windows.cjs "$COMMAND" decode - --format u8 --out out < /dev/zero';
    expect([shell(line), list()]).toMatchObject([{ status: 129, stderr: "" }, []]);
  });
});

describe("a name that is not UTF-8", () => {
  it.each([
    `${DECODE} --out "$BAD"`,
    'blobcodec decode a.bin --lines --format u8 --keys "$BAD"',
    'blobcodec inspect a.bin --html "$BAD"',
    'blobcodec swap 8 a.bin --out "$BAD"',
    'cp a.bin "$BAD"; blobcodec swap 8 "$BAD" --in-place',
    'cp a.bin "$BAD"; blobcodec swap 8 . --in-place',
    'cp a.bin "$BAD"; ln -s "$BAD" link; blobcodec swap 8 link --in-place',
    `cp a.bin "$BAD"; ln -s "$BAD" link; ${DECODE} --out link --force`,
  ])("is refused, and no other name is written: %s", (line) => {
    const { shell, path } = newFolder({ "a.bin": f64be(1) });
    expect(shell(`BAD=$(printf 'caf\\351'); ${line}`)).toMatchObject(failure(2, /not valid UTF-8/));
    expect(existsSync(path("caf\ufffd"))).toBe(false);
    shell("rm -f caf*");
  });
});

describe("a closed pipe", () => {
  const LINES = "blobcodec decode a.txt --lines --format u8 --encoding hex";
  const underHead = (flags) => {
    const { shell, list } = newFolder({ "a.txt": "01\n".repeat(200_000) });
    return { ...shell(`set -o pipefail; ${LINES} ${flags} | head -1`, "bash"), files: list() };
  };

  it.each(["--keys file", "--out file --keys -"])("is an error while a file is owed: %s", (flags) => {
    expect(underHead(flags)).toMatchObject({
      ...failure(1, /pipe was closed.*file was not written/),
      files: ["a.txt"],
    });
  });

  it("is an error if it truncates a file that the shell opened, but not /dev/null", () => {
    expect(underHead("--keys /dev/fd/3 3> file")).toMatchObject(failure(1, /truncated/));
    expect(underHead("--keys /dev/null")).toMatchObject({ status: 0, stderr: "" });
  });
});

describe("standard output", () => {
  it.each([DECODE, "blobcodec dump a.bin", `${DECODE} --to npy`])("ends quietly under head: %s", (line) => {
    const { shell, list } = newFolder({ "a.bin": LONG });
    const { status, stderr, bytes } = shell(`set -o pipefail; ${line} | head -c 10`, "bash");
    expect([status, stderr, bytes.length, list()]).toEqual([0, "", 10, ["a.bin"]]);
  });

  it.each([`${DECODE} --to npy`, `${DECODE} --to f32le`, "blobcodec swap 8 - < a.bin"])(
    "gets no binary on a terminal: %s",
    (line) => {
      const { status, stdout } = newFolder({ "a.bin": f64be(1) }).terminal(line);
      expect([status, stdout]).toEqual([2, expect.stringMatching(/^blobcodec: The output is binary.*\r\n$/)]);
    },
  );
});

describe("standard output that is a file", () => {
  it.each([
    "decode a.bin --format u8",
    "decode a.bin --format u8 --to u16le",
    "decode a.bin --format u8 --out /dev/fd/3 3>&1",
    "swap 2 - < a.bin",
    "dump a.bin",
  ])("fails if its last write is short: %s", (words) => {
    const { shell } = newFolder({ "a.bin": Buffer.alloc(1000), out: Buffer.alloc(500) });
    expect(shell(`ulimit -f 1; blobcodec >> out ${words}`, "bash")).toMatchObject(
      failure(1, /Cannot write .*too large/),
    );
  });

  it.each([
    DECODE,
    `${DECODE} --out -`,
    `${DECODE} --out /dev/stdout --force`,
    "blobcodec decode - --format f64be < a.bin",
    "blobcodec dump a.bin",
    "blobcodec inspect a.bin",
    "blobcodec inspect a.bin --html page.html",
    "blobcodec compare a.bin --format f64be",
    "blobcodec swap 8 - < a.bin",
  ])("may not be the input: %s", (line) => {
    const { shell, read } = newFolder({ "a.bin": f64be(1) });
    expect(shell(`ulimit -f 1000; ${line} >> a.bin`)).toMatchObject(failure(2, /standard output.*part of the input/));
    expect(read("a.bin")).toEqual(f64be(1));
  });

  it.each(["/dev/stdout", "/dev/stderr", "/dev/fd/3", "/proc/self/fd/1", "/proc/thread-self/fd/3", "link"])(
    "is written on, and not replaced, by --out %s",
    (out) => {
      const { shell, read, path } = newFolder({ "a.bin": f64be(1) });
      symlinkSync("/dev/stdout", path("link"));
      shell(`{ echo before; ${DECODE} --out ${out} --force; echo after; } > log 2>&1 3>&1`);
      expect(`${read("log")}`).toBe("before\n1\nafter\n");
    },
  );

  it("is appended to through the descriptor of the calling shell", () => {
    const { shell, read } = newFolder({ "a.bin": f64be(1), log: "before\n" });
    shell(`exec 3>> log; ${DECODE} --out /proc/$$/fd/3 --force; echo after >&3`);
    expect(`${read("log")}`).toBe("before\n1\nafter\n");
  });
});

describe("the progress of long work", () => {
  const SLOW = "(cat a.bin; sleep 2; cat a.bin) | blobcodec decode - --format f64be --to f32le --out out";

  it("is drawn on a terminal, and erased at the end", () => {
    const { stdout } = newFolder({ "a.bin": LONG }).terminal(SLOW);
    expect(stdout.split("\r\x1b[K").slice(-2)).toEqual([expect.stringMatching(/^\d+ MB$/), ""]);
  });

  it("is drawn nowhere else", () => {
    expect(newFolder({ "a.bin": LONG }).shell(SLOW)).toMatchObject({ status: 0, stderr: "" });
  });
});

describe("swap", () => {
  it.each([2, 3, 4, 8, 16])("reverses each group of %i bytes, across chunks", (width) => {
    const bytes = Buffer.from(Uint8Array.from({ length: 48 * 12_000 }, (_, index) => index % 251));
    const expected = bytes.map((_, index) => bytes[index + width - 1 - 2 * (index % width)]);
    const { shell, read } = newFolder({ "a.bin": bytes });
    const piped = shell(
      `blobcodec swap ${width} a.bin --out new/folder && cat a.bin | blobcodec swap ${width} -`,
    ).bytes;
    expect([read("new/folder/a.bin").equals(expected), piped.equals(expected), read("a.bin").equals(bytes)]).toEqual([
      true,
      true,
      true,
    ]);
  });

  it("writes a file named - to the folder", () => {
    const { run, read } = newFolder({ "sub/-": "abcd" });
    expect([run("swap", "2", "sub/-", "--out", ".").stdout, `${read("-")}`]).toEqual(["", "badc"]);
    expect(run("swap", "2", "sub/-", "--out", ".")).toMatchObject(failure(2, /exists/));
  });

  it("in place keeps the mode and a link, and swaps a file named twice once", () => {
    const { shell, read, path } = newFolder({ "a.bin": "abcd" });
    chmodSync(path("a.bin"), 0o640);
    symlinkSync("a.bin", path("link"));
    shell("blobcodec swap 2 link a.bin ./a.bin --in-place");
    expect([
      `${read("a.bin")}`,
      statSync(path("a.bin")).mode & 0o777,
      lstatSync(path("link")).isSymbolicLink(),
    ]).toEqual(["badc", 0o640, true]);
  });

  it("follows a link before .., as the system does", () => {
    const { shell, read } = newFolder({ a: "abcd", "sub/a": "efgh", "sub/inner/b": "ij" });
    shell("ln -s sub/inner link; blobcodec swap 2 link/../a --in-place; blobcodec swap 2 link/b --out link/..");
    expect(["a", "sub/a", "sub/b"].map((name) => `${read(name)}`)).toEqual(["abcd", "fehg", "ji"]);
  });

  it.each([
    ["a.bin odd.bin --in-place", 1, /odd\.bin has 3 bytes/],
    ["a.bin odd.bin --out new", 1, /odd\.bin has 3 bytes/],
    ["a.bin b/a.bin --out new", 2, /would both become/],
    ["a.bin --out b", 2, /exists/],
    ["a.bin --out . --force", 2, /part of the input/],
  ])("checks all files before it writes any: %s", (words, status, message) => {
    const { shell, read, list } = newFolder({ "a.bin": "abcd", "odd.bin": "abc", "b/a.bin": "ef" });
    expect(shell(`blobcodec swap 2 ${words}`)).toMatchObject(failure(status, message));
    expect([`${read("a.bin")}`, `${read("b/a.bin")}`, list()]).toEqual(["abcd", "ef", ["a.bin", "b", "odd.bin"]]);
  });
});
