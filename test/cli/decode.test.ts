import { deflateSync, gzipSync } from "node:zlib";
import { describe, expect, it } from "vitest";
import { numberText } from "../../src/core/number-text.js";
import { bytesOf, f64be, failure, newFolder, wave } from "./folder.js";

const TABLE = "create table t (id primary key, v)";
/** Makes the command report, as it ends, whether a kernel ran. */
const COUNT_KERNELS = `let calls = 0;
  WebAssembly.Instance = new Proxy(WebAssembly.Instance, { construct(Instance, args) {
    const entries = Object.entries(new Instance(...args).exports);
    const counted = (kernel) => (...values) => (calls++, kernel(...values));
    return { exports: Object.fromEntries(entries.map(([name, item]) => [name, item.call ? counted(item) : item])) };
  } });
  process.on("exit", () => console.error(calls > 0 ? "wasm" : "js"));`;

describe.each(["wasm", "js"])("decode on %s", (backend) => {
  const counting = (words) => `"$NODE" --require ./count.cjs "$COMMAND" decode ${words} --backend ${backend}`;

  it("writes a table as CSV, in which NULL is no empty row", () => {
    const { database, shell } = newFolder({ "count.cjs": COUNT_KERNELS });
    const cells = [f64be(1.5, -0, NaN, -Infinity, 5e-324, 0.1 + 0.2), null, Buffer.alloc(0)];
    database("a.db", TABLE, [...cells.entries()]);
    expect(shell(counting("a.db t v --format f64be"))).toMatchObject({
      stdout: "1,1.5,-0,NaN,-Infinity,5e-324,0.30000000000000004\n2,NULL\n3\n",
      stderr: `${backend}\n`,
    });
  });

  it("gives the same values for a file that is read whole, streamed or piped", () => {
    for (const length of [1000, 700_001]) {
      const values = wave(length);
      const { shell } = newFolder({ "count.cjs": COUNT_KERNELS, "a.bin": Buffer.from(bytesOf(values)).swap64() });
      for (const line of [counting("a.bin"), `cat a.bin | ${counting("-")}`]) {
        const { bytes, stderr } = shell(`${line} --format f64be --to f32le`);
        expect([bytes.equals(bytesOf(Float32Array.from(values))), stderr]).toEqual([true, `${backend}\n`]);
      }
    }
  });
});

describe("CSV", () => {
  it("has 64-bit integers and keys exactly, and float32 in its shortest form", () => {
    const { database, run } = newFolder({ "a.bin": Float32Array.of(0.1, -0, 16777216, 3.4028235e38, 1e-45) });
    database("a.db", TABLE, [[2n ** 63n - 1n, bytesOf(BigInt64Array.of(-(2n ** 63n), 2n ** 53n + 1n))]]);
    expect(run("decode", "a.db", "t", "v", "--format", "i64le", "--key", "id").stdout).toBe(
      "9223372036854775807,-9223372036854775808,9007199254740993\n",
    );
    expect(run("decode", "a.bin", "--format", "f32le").stdout).toBe("0.1\n-0\n16777216\n3.4028235e+38\n1e-45\n");
  });

  it("spells any float32 so that it reads back, and no rounding to fewer digits does", () => {
    const values = new Float32Array(Uint32Array.from({ length: 50_000 }, (_, index) => index * 2654435761).buffer);
    const spell = (index) => numberText(values, index);
    const wrong = values.filter((value, index) => {
      const digits = spell(index)
        .replace(/e.*|\D/g, "")
        .replace(/^0+|0+$/g, "").length;
      const shorterReads = digits > 1 && Math.fround(value.toPrecision(digits - 1)) === value;
      return shorterReads || !Object.is(Math.fround(spell(index)), value);
    });
    expect([...wrong]).toEqual([]);
  });

  it("spells powers of two, and the floats that a float64 would confuse, in as many digits as NumPy", () => {
    const bits = [...Array.from({ length: 254 }, (_, index) => (index + 1) << 23), 0x15ae43fe];
    const { shell } = newFolder({ "a.bin": Uint32Array.from(bits) });
    const numbers = (line) =>
      shell(line)
        .stdout.trim()
        .split("\n")
        .map((text) => [Math.fround(text), Number(text).toExponential().length]);
    expect(numbers("blobcodec decode a.bin --format f32le")).toEqual(
      numbers(`/usr/bin/python3 -c "import numpy; [print(str(v)) for v in numpy.fromfile('a.bin', '<f4')]"`),
    );
  });

  it("keeps a text key from being a formula or another cell, and leaves a negative number alone", () => {
    const { database, run } = newFolder();
    const keys = [-5, "\t=1", "+1", "-1", "=1+1", "@a", 'a,"b"\nc', Buffer.of(0, 255)];
    database(
      "a.db",
      TABLE,
      keys.map((key) => [key, Buffer.of(7)]),
    );
    const cells = ["-5", `"'\t=1"`, "'+1", "'-1", "'=1+1", "'@a", '"a,""b""\nc"', "x'00ff'"];
    expect(run("decode", "a.db", "t", "v", "--format", "u8", "--key", "id").stdout).toBe(`${cells.join(",7\n")},7\n`);
  });

  it("has every row of many batches once, in order", () => {
    const { database, run } = newFolder();
    const ids = Array.from({ length: 25_000 }, (_, index) => index + 1);
    database(
      "a.db",
      TABLE,
      ids.map((id) => [id, deflateSync(f64be(id / 2))]),
    );
    const { stdout } = run("decode", "a.db", "T", "V", "--format", "zlib(f64be)", "--where", "id <> 3 -- not this");
    expect(stdout).toBe(ids.flatMap((id) => (id === 3 ? [] : `${id},${id / 2}\n`)).join(""));
  });
});

describe("the options of decode as flags", () => {
  it("scale, skip and check", () => {
    const { shell } = newFolder({ "a.bin": Int16Array.of(9, 2, 9, 4) });
    expect(shell("blobcodec decode a.bin --format i16le --offset 2 --stride 4 --scale .5 --bias -1").stdout).toBe(
      "0\n1\n",
    );
    expect(shell("blobcodec decode a.bin --format i16le --length 3")).toMatchObject(failure(1, /4 .*3|3 .*4/));
  });

  it("guard against text read as numbers, unless told not to", () => {
    const { shell } = newFolder({ "a.txt": "[1.5, 2.5, 3.25]" });
    expect(shell("blobcodec decode a.txt --format f64le")).toMatchObject(failure(1, /list of numbers.*--no-guard/));
    expect(shell("blobcodec decode a.txt --format f64le --no-guard").stdout).toMatch(/^\S+\n\S+\n$/);
  });

  it("guard a long file against gzip too", () => {
    const stream = gzipSync(wave(700_000), { level: 0 });
    const { shell } = newFolder({ "a.gz": Buffer.concat([stream], 8 * Math.ceil(stream.length / 8)) });
    expect(shell("blobcodec decode a.gz --format f64le")).toMatchObject({ ...failure(1, /zlib or gzip/), stdout: "" });
  });

  it("read zeros in latin1 as data, and refuse a file that is no text", () => {
    const { shell } = newFolder({ "a.txt": "A\0\xe9\0", "a.bin": Buffer.of(233, 65, 128) });
    expect(shell("blobcodec decode a.txt --format u8 --encoding latin1").stdout).toBe("65\n0\n233\n0\n");
    expect(shell("blobcodec decode a.bin --format u8 --encoding latin1")).toMatchObject(
      failure(1, /leave out --encoding/),
    );
  });

  it.each(["hex", "base64"])("read %s however an editor saved it", (encoding) => {
    const text = `${f64be(1.5, -2, 3).toString(encoding).replace(/.{16}/g, "$&\r\n")}\r\n`;
    const utf16 = (start) => Buffer.from(start + text, "utf16le");
    const files = [text, `\ufeff${text}`, utf16("\ufeff"), utf16("\ufeff").swap16()];
    const { run } = newFolder({ ...files });
    for (const name of Object.keys(files)) {
      expect(run("decode", name, "--format", "f64be", "--encoding", encoding).stdout).toBe("1.5\n-2\n3\n");
    }
    for (const a of [utf16(""), utf16("").swap16()]) {
      const result = newFolder({ a }).run("decode", "a", "--format", "f64be", "--encoding", encoding);
      expect(result).toMatchObject(failure(1, /UTF-16 without a byte-order mark/));
    }
  });
});

describe("binary output", () => {
  const rows = [f64be(1, 2), null, f64be(3, 300), f64be(4)];
  const decode = (flags) => {
    const { database, shell } = newFolder();
    database("a.db", TABLE, [...rows.entries()]);
    return shell(`blobcodec decode a.db t v --format f64be ${flags}`);
  };

  it.each([
    ["--to f32le", /row 1 \(rowid 2\) is NULL/],
    ["--to npy --where 'v not null'", /rowid 4\) has 1 value, but the first has 2/],
    ["--to u8 --where 'v not null'", /rowid 3\): Value 1 .*300.*--overflow clamp/],
  ])("names the row that it cannot hold: %s", (flags, words) => {
    expect(decode(flags)).toMatchObject({ ...failure(1, words), stdout: "" });
  });

  it("takes the advice of those messages", () => {
    expect([...decode("--to u8 --where 'v not null' --overflow clamp").bytes]).toEqual([1, 2, 3, 255, 4]);
    expect(decode("--to f64be --where 'id < 3' --null-rows nan --length 2").bytes).toEqual(
      f64be(1, 2, NaN, NaN, 3, 300),
    );
  });

  it("is a .npy file that NumPy loads, also through a pipe", () => {
    const { database, shell } = newFolder({ "a.bin": Int16Array.of(1, -2, 3) });
    database("a.db", TABLE, [...[f64be(1, 2), f64be(3, 4.5)].entries()]);
    const show = `/usr/bin/python3 -c "import numpy; a = numpy.load('out.npy'); print(a.dtype, a.shape, a.tolist())"`;
    const load = (words) => shell(`rm -f out.npy; blobcodec decode --to npy ${words} && ${show}`).stdout.trim();
    expect(load("a.db t v --format f64be --out out.npy")).toBe("float64 (2, 2) [[1.0, 2.0], [3.0, 4.5]]");
    expect(load("a.db t v --format f64be --as f32 | cat > out.npy")).toBe("float32 (2, 2) [[1.0, 2.0], [3.0, 4.5]]");
    expect(load("a.db t v --format f64be --where 0 --out out.npy")).toBe("float64 (0, 0) []");
    shell(`/usr/bin/python3 -c "import numpy; numpy.save('a.npy', numpy.array([[1], [2]], order='F'))"`);
    expect(load("a.npy --format 'npy(f32)' --as f32 --out out.npy")).toBe("float32 (2, 1) [[1.0], [2.0]]");
    expect(load("a.bin --format i16le > out.npy")).toBe("int16 (3,) [1, -2, 3]");
  });
});
