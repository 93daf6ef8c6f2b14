import { describe, expect, it } from "vitest";
import { failure, newFolder } from "./folder.js";

const POINT = "record({id: u16be, xy: array(f32le, 2), ok: bool, tag: text(4)}, {layout: packed})";
const PEAK = "record({mz: f64le, height: f32le}, {layout: packed})";

function point(id, x, y, ok, tag) {
  const bytes = Buffer.alloc(15);
  bytes.writeUInt16BE(id);
  bytes.writeFloatLE(x, 2);
  bytes.writeFloatLE(y, 6);
  bytes[10] = ok;
  bytes.write(tag, 11);
  return bytes;
}

const [FIRST, SECOND, THIRD] = [point(1, 0.1, -2, 1, "a,b"), point(2, 3, 4, 0, "=1"), point(3, 5, 6, 1, "NULL")];
const BOTH = Buffer.concat([FIRST, SECOND]);

function withPoints() {
  const folder = newFolder({ a: BOTH });
  const rows = [BOTH, null, Buffer.alloc(0), THIRD].map((cell, row) => [row + 1, cell]);
  folder.database("d.db", "create table t(id integer primary key, v blob)", rows);
  return {
    ...folder,
    decode: (words, ...flags) => folder.run("decode", ...words.split(" "), "--format", POINT, ...flags),
  };
}

const headerOf = (file) => file.toString("latin1", 10, 10 + file.readUInt16LE(8)).trimEnd();
const bodyOf = (file) => file.subarray(10 + file.readUInt16LE(8));

describe("a record as --format", () => {
  it("gives CSV a line of names, and a line for each record", () => {
    const { decode } = withPoints();
    expect(decode("a").stdout).toBe(`id,xy[0],xy[1],ok,tag\n1,0.1,-2,true,"a,b"\n2,3,4,false,'=1\n`);
    expect(decode("d.db t v").stdout.split("\n")).toEqual([
      ...["rowid,id,xy[0],xy[1],ok,tag", '1,1,0.1,-2,true,"a,b"', "1,2,3,4,false,'=1", "2,NULL", "3"],
      ...['4,3,5,6,true,"NULL"', ""],
    ]);
  });

  it("keeps names as text", () => {
    const folder = newFolder({ a: Buffer.of(1, 2, 3) });
    const format = String.raw`record({"=cmd": u8, "a,\"b": u8, "it's (\n": u8}, {layout: c})`;
    expect(folder.run("decode", "a", "--format", format).stdout).toBe(`'=cmd,"a,""b","it's (\n"\n1,2,3\n`);
    expect(headerOf(folder.run("decode", "a", "--format", format, "--to", "npy").bytes)).toMatch(
      /^\{'descr': \[\('=cmd', '\|u1'\), \('a,"b', '\|u1'\), \((["']).*\\n\1, '\|u1'\)\], .*'shape': \(1,\), \}$/,
    );
    expect(folder.run("dump", "a", "--format", format).stdout).toMatch(/\[0\]\.it's \(\\u000a\n$/);
  });

  it("gives one field as plain numbers, and an array field as a row for each record", () => {
    const { decode } = withPoints();
    expect(decode("a --field id").stdout).toBe("1\n2\n");
    expect(decode("a --field ok").stdout).toBe("1\n0\n");
    expect(decode("a --field xy").stdout).toBe("0.1,-2\n3,4\n");
    expect(decode("d.db t v --field id").stdout).toBe("1,1,2\n2,NULL\n3\n4,3\n");
    expect(decode("d.db t v --field xy").stdout).toBe("1,0.1,-2\n1,3,4\n2,NULL\n3\n4,5,6\n");
    expect([...decode("a --field id --to u8").bytes]).toEqual([1, 2]);
    const file = decode("d.db t v --field xy --to npy --where id<>2").bytes;
    expect(headerOf(file)).toBe("{'descr': '<f4', 'fortran_order': False, 'shape': (3, 2), }");
    expect(bodyOf(file)).toEqual(Buffer.concat([FIRST, SECOND, THIRD].map((bytes) => bytes.subarray(2, 10))));
    expect(headerOf(decode("a --field xy --to npy").bytes)).toMatch(/\(2, 2\), \}$/);
  });

  it("writes a structured .npy", () => {
    const { decode } = withPoints();
    const descr = "[('id', '>u2'), ('xy', '<f4', (2,)), ('ok', '|b1'), ('tag', '|S4')]";
    const file = decode("a --to npy").bytes;
    expect([headerOf(file), bodyOf(file)]).toEqual([
      `{'descr': ${descr}, 'fortran_order': False, 'shape': (2,), }`,
      BOTH,
    ]);
    const again = newFolder({ a: file }).run("decode", "a", "--format", POINT);
    expect(again).toMatchObject(failure(1, /Read it with npy\(record\(\{ id: "u16be"/));
    expect(headerOf(decode("d.db t v --to npy --where id=1").bytes)).toMatch(/\(1, 2\), \}$/);
    expect(decode("d.db t v --to npy")).toMatchObject(failure(1, /rowid 2\) is NULL.* with --where\.$/m));
    expect(decode("d.db t v --to npy --where id<>2")).toMatchObject(failure(1, /has 0 records, but the first has 2/));
  });

  it.each([
    ["a --field z", /no field "z"\. It has "id", "xy", "ok", "tag"/],
    ["a --field toString", /no field "toString"/],
    ["a --field tag", /No typed array holds the field "tag"/],
    ["a --to f32le", /Give --field/],
    ["a --scale 2", /does not take the option scale/],
    ["d.db t v --null-rows nan", /does not take the option/],
  ])("refuses `%s`", (words, message) => {
    expect(withPoints().decode(words)).toMatchObject(failure(2, message));
  });

  it("streams a long file, and numbers its records throughout", () => {
    const count = 400_000;
    const bytes = Buffer.alloc(12 * count);
    for (let index = 0; index < count; index++) bytes.writeFloatLE(index, bytes.writeDoubleLE(index + 0.5, 12 * index));
    const folder = newFolder({ a: bytes, cut: bytes.subarray(0, -1), part: bytes.subarray(0, 12 * 90_000) });
    const lines = Array.from({ length: count }, (_, index) => `${index + 0.5},${index}\n`);
    expect(folder.run("decode", "a", "--format", PEAK).stdout === `mz,height\n${lines.join("")}`).toBe(true);
    expect(bodyOf(folder.run("decode", "a", "--format", PEAK, "--to", "npy").bytes).equals(bytes)).toBe(true);
    expect(folder.run("decode", "cut", "--format", PEAK, "--out", "b")).toMatchObject(failure(1, /12/));
    expect(folder.run("dump", "part", "--format", PEAK).stdout.slice(-200)).toMatch(
      /\n00107abc {2}80 c7 af 47 .*\[89999\]\.height\n$/,
    );
  });

  it("is compared on each backend", () => {
    const { stdout } = withPoints().run("compare", "d.db", "t", "v", "--format", POINT);
    expect(stdout).toMatch(/^4 rows, 3 records\n {2}rowid 1: id \[1, 2\], xy, ok, tag\n.*wasm and JS agree/s);
  });

  it("is the only format that dump and --field take", () => {
    const folder = withPoints();
    expect(folder.run("dump", "a", "--format", "f32le")).toMatchObject(failure(2, /takes a record/));
    expect(folder.run("decode", "a", "--format", "u8", "--field", "x")).toMatchObject(failure(2, /has a record/));
  });
});
