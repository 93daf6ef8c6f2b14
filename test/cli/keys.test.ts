import { describe, expect, it } from "vitest";
import { f64be, failure, newFolder } from "./folder.js";

describe.each(["wasm", "js"])("decode --keys on %s", (backend) => {
  function prepared(last = f64be(3)) {
    const folder = newFolder({ one: f64be(1) });
    folder.database("a.db", "create table t (id, v)", [
      ["a,b", f64be(1)],
      ["=1", f64be(2)],
      ["z", last],
    ]);
    const flags = ["--format", "f64be", "--key", "id", "--backend", backend];
    return { ...folder, save: (...more) => folder.run("decode", "a.db", "t", "v", ...flags, ...more) };
  }

  it("writes each row's key as CSV does, in the order of the values", () => {
    const { save, read } = prepared();
    expect(save("--to", "f64be", "--out", "v", "--keys", "k")).toMatchObject({ status: 0, stderr: "" });
    const inCsv = save().stdout.replace(/,\d$/gm, "");
    expect([read("v"), read("k").toString(), inCsv]).toEqual([f64be(2, 1, 3), inCsv, `'=1\n"a,b"\nz\n`]);
    expect(save("--to", "npy", "--out", "w", "--keys", "-").stdout).toBe(inCsv);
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

  it("warns that a file named .npy gets CSV without --to", () => {
    const { save, read } = prepared();
    expect(save("--out", "v.npy")).toMatchObject({ status: 0, stderr: expect.stringMatching(/warning: .*--to npy/) });
    expect(read("v.npy").toString()).toBe(save().stdout);
    expect(save("--out", "w.npy", "--to", "csv").stderr).toBe("");
  });
});
