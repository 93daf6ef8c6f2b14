import { describe, expect, it } from "vitest";
import { f64be, failure, newFolder } from "./folder.js";

describe.each(["wasm", "js"])("decode --keys on %s", (backend) => {
  function prepared(last = f64be(3)) {
    const folder = newFolder({ one: f64be(1) });
    folder.database("a.db", "create table t (id, v)", [
      ["a b", f64be(1)],
      ["'a", f64be(2)],
      ["z", last],
    ]);
    const flags = ["--format", "f64be", "--key", "id", "--backend", backend];
    return { ...folder, save: (...more) => folder.run("decode", "a.db", "t", "v", ...flags, ...more) };
  }

  it("writes each row's key as it is, in the order of the values", () => {
    const { save, read } = prepared();
    const keys = "'a\na b\nz\n";
    expect(save("--to", "f64be", "--out", "v", "--keys", "k")).toMatchObject({ status: 0, stderr: "" });
    expect([read("v"), read("k").toString()]).toEqual([f64be(2, 1, 3), keys]);
    expect(save("--to", "npy", "--out", "w", "--keys", "-").stdout).toBe(keys);
  });

  it.each(["--keys", "--index"])("refuses for %s a key whose bytes are not valid text", (flag) => {
    const { save, database } = prepared();
    database("a.db", "update t set id = cast(x'7aff' as text) where id = 'z'", []);
    expect(save("--out", "v.npy", flag, "k")).toMatchObject(failure(1, /U\+FFFD.*--key/));
  });

  it.each(["+49", "a,b", "two\nlines", ""])("refuses the key %j, and names --index", (key) => {
    const { save, database, list } = prepared();
    database("a.db", "", [[key, f64be(4)]]);
    expect(save("--out", "v.npy", "--keys", "k")).toMatchObject(failure(1, /row \d \(id .*--index/));
    expect(list()).toEqual(["a.db", "one"]);
  });

  it("is not needed to tell -A from '-A in CSV", () => {
    const { save, database } = prepared();
    database("a.db", "delete from t", [
      ["-A", f64be(1)],
      ["'-A", f64be(2)],
    ]);
    expect(save().stdout).toBe("''-A,2\n'-A,1\n");
  });

  it("writes neither file if one cannot be written", () => {
    const { save, list } = prepared(Buffer.alloc(3));
    const both = (out, keys, ...more) => save("--to", "npy", "--out", out, "--keys", keys, ...more);
    const good = ["--where", "id < 'z'"];
    expect(both("v", "k")).toMatchObject(failure(1, /row 2/));
    expect(both("v", "one", ...good)).toMatchObject(failure(2, /one exists/));
    expect(both("v", "a.db", "--force", ...good)).toMatchObject(failure(2, /part of the input/));
    expect(both("v", "missing/k", ...good)).toMatchObject(failure(2, /no such/));
    expect(both("v", "./v", ...good)).toMatchObject(failure(2, /same place/));
    expect(both("-", "/dev/stdout", ...good)).toMatchObject(failure(2, /same place/));
    expect(list()).toEqual(["a.db", "one"]);
  });

  it("is refused for a file that is one cell", () => {
    expect(prepared().run("decode", "one", "--format", "f64be", "--keys", "k")).toMatchObject(failure(2, /no keys/));
  });

  it("takes a name that ends in .npy for --to npy, unless --to is given", () => {
    const { save, read } = prepared();
    expect(save("--out", "v.NPY", "--shape", "1,1")).toMatchObject({ status: 0, stderr: "" });
    expect(read("v.NPY")).toEqual(save("--to", "npy", "--shape", "1,1").bytes);
    save("--out", "w.npy", "--to", "csv");
    expect(read("w.npy").toString()).toBe(save().stdout);
  });
});
