// Who may use the files that the command writes.
import { chownSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { failure, newFolder } from "./folder.js";

describe("a new file", () => {
  const WRITE_ALL = `blobcodec decode a --lines --format u8 --encoding hex --out csv --keys keys
    blobcodec inspect a --html html; blobcodec swap 2 a --out to; blobcodec decode - --format u8 --out piped < a
    stat -c %a csv keys html to/a piped`;

  it.each([
    ["chmod 600 a", "600"],
    ["chmod 640 a", "640"],
    ["chmod 755 a", "644"],
    ["chmod 444 a", "644"],
    ["chmod 666 a; umask 027", "640"],
    ["chmod 600 a; setfacl -m u:60002:rw a", "600"],
  ])("is no more readable than its input, after %s", (setup, mode) => {
    const { stdout } = newFolder({ a: "01\n02\n" }).shell(`umask 022; ${setup}; { ${WRITE_ALL}; } | tail -5`);
    expect(stdout).toBe(`${mode}\n`.repeat(5));
  });

  it.runIf(process.getuid() === 0)("is closed to a group that is not its input's", () => {
    const { shell, path } = newFolder({ a: "abcd" });
    chownSync(path("a"), 0, 60_002);
    expect(shell("umask 022; chmod 640 a; blobcodec swap 2 a --out to; stat -c %a to/a").stdout).toBe("600\n");
  });

  it("follows the umask alone if it comes from a pipe", () => {
    const line = "umask 022; echo 1 | blobcodec decode - --format u8 --out csv; stat -c %a csv";
    expect(newFolder().shell(line).stdout).toBe("644\n");
  });

  it("has the mode of its own input, in a folder as private as that one's", () => {
    const { shell } = newFolder({ "data/a": "ab", "data/b": "cd", "data/sub/c": "ef" });
    shell(
      "chmod 755 data; chmod 600 data/a; chmod 644 data/b; chmod 700 data/sub; umask 022; blobcodec swap 2 data --out to",
    );
    expect(shell("stat -c %a to to/a to/b to/sub").stdout).toBe("755\n600\n644\n700\n");
  });
});

describe.each([
  "blobcodec swap 2 to/a to/b --in-place",
  "blobcodec swap 2 a b --out to --force",
  "blobcodec decode a --format u8 --out to/a --force",
])("a replaced file: %s", (line) => {
  const FILES = { a: "abcd", b: "abcd", "to/a": "abcd", "to/b": "abcd" };

  it.each([
    ["keeps an ACL that grants", "chmod 600 to/a; setfacl -m u:60002:rw to/a"],
    ["keeps an ACL that denies", "chmod 644 to/a; setfacl -m u:60002:- to/a"],
    ["does not gain its folder's default ACL", "chmod 660 to/a; setfacl -d -m u:60002:rw to"],
  ])("%s", (_, setup) => {
    const { shell, read } = newFolder(FILES);
    const before = shell(`${setup} && getfacl -n to/a to/b`).stdout;
    expect(before).toContain("user::");
    expect(shell(`${line} && getfacl -n to/a to/b`)).toMatchObject({ stdout: before, stderr: "" });
    expect(`${read("to/a")}`).not.toBe("abcd");
  });

  it.each([
    ["cp", /ACL, and GNU cp is needed/],
    ["ls", /ls is needed/],
  ])("is refused where %s fails", (program, message) => {
    const { shell, read, list } = newFolder({
      ...FILES,
      "../lacking.cjs": `const child = require("child_process"); const { spawnSync } = child;
        child.spawnSync = (name, ...rest) => spawnSync(name === "${program}" ? "false" : name, ...rest);`,
    });
    const run = shell(`setfacl -m u:60002:rw to/a; NODE_OPTIONS='--require ../lacking.cjs' ${line}`);
    expect([run, `${read("to/a")}`, list("to")]).toMatchObject([failure(1, message), "abcd", ["a", "b"]]);
  });
});
