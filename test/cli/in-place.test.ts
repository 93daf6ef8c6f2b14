// swap --in-place for a user who is not root. Only root can set up files that belong to others.
import { spawnSync } from "node:child_process";
import { chmodSync, chownSync, cpSync, statSync, utimesSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { failure, newFolder } from "./folder.js";

const IS_ROOT = process.getuid() === 0;
const USER = { uid: 60_001, gid: 60_001 };
const OTHER = 60_002;

function userFolder() {
  const folder = newFolder({ a: "abcd", b: "efgh" });
  const { path, read, list } = folder;
  // The checkout may be closed to other users.
  for (const part of ["dist/esm", "package.json"]) cpSync(part, path(`../${part}`), { recursive: true });
  chmodSync(path(".."), 0o755);
  const own = (name, uid, gid, mode) => {
    if (IS_ROOT) chownSync(path(name), uid, gid);
    chmodSync(path(name), mode);
  };
  for (const name of [".", "a", "b"]) own(name, USER.uid, USER.gid, 0o755);
  const args = ["../dist/esm/cli/main.js", "swap", "2", "a", "b", "--in-place"];
  return {
    ...folder,
    own,
    swap: () => spawnSync(process.execPath, args, { cwd: path("."), encoding: "utf8", ...(IS_ROOT && USER) }),
    contents: () => list().map((name) => `${read(name)}`),
  };
}

/** Three files from 1970, and a command that also runs `code`. */
function meddling(code) {
  const folder = newFolder({ a: "abcd", b: "efgh", c: "ijkl", "../meddle.cjs": `const fs = require("fs"); ${code}` });
  for (const name of folder.list()) utimesSync(folder.path(name), 1, 1);
  return {
    ...folder,
    swap: () => folder.shell("NODE_OPTIONS='--require ../meddle.cjs' blobcodec swap 2 a b c --in-place"),
    contents: () => folder.list().map((name) => `${folder.read(name)}`),
  };
}

const afterFirstRename = (code) =>
  `const { renameSync } = fs; fs.renameSync = (...names) => { renameSync(...names); ${code}; };`;

describe("swap --in-place", () => {
  it("refuses a file that the user may not write, before it changes any", () => {
    const { own, swap, contents } = userFolder();
    own("b", USER.uid, USER.gid, 0o444);
    expect(swap()).toMatchObject(failure(1, /Cannot write b: permission denied/));
    expect(contents()).toEqual(["abcd", "efgh"]);
  });

  it.runIf(IS_ROOT)("keeps the group where it cannot keep the owner", () => {
    const { own, swap, contents, path } = userFolder();
    // New files get the group of this folder.
    own(".", USER.uid, OTHER, 0o2755);
    own("b", OTHER, USER.gid, 0o4664);
    expect(swap()).toMatchObject({ status: 0, stderr: "" });
    expect(statSync(path("b"))).toMatchObject({ ...USER, mode: 0o100664 });
    expect(contents()).toEqual(["badc", "fehg"]);
  });

  it.runIf(IS_ROOT)("refuses a file whose group it cannot keep, before it changes any", () => {
    const { own, swap, contents } = userFolder();
    own("b", USER.uid, OTHER, 0o660);
    expect(swap()).toMatchObject(failure(1, /Cannot replace b: it would lose its group/));
    expect(contents()).toEqual(["abcd", "efgh"]);
  });

  it.runIf(IS_ROOT)("refuses another user's file in a sticky folder, unless the folder is the user's", () => {
    const { own, swap, contents } = userFolder();
    own(".", 0, 0, 0o1777);
    own("b", OTHER, USER.gid, 0o666);
    expect(swap()).toMatchObject(failure(1, /Cannot replace b: .*sticky/));
    expect(contents()).toEqual(["abcd", "efgh"]);
    own(".", USER.uid, USER.gid, 0o1777);
    expect([swap().status, contents()]).toEqual([0, ["badc", "fehg"]]);
  });

  it.each([
    ["appended to", 'fs.appendFileSync("b", "!!")', "efgh!!"],
    ["overwritten, with its time put back", 'fs.writeFileSync("b", "wxyz"); fs.utimesSync("b", 1, 1)', "wxyz"],
    ["replaced", 'fs.writeFileSync("new", "wxyz"); fs.utimesSync("new", 1, 1); fs.renameSync("new", "b")', "wxyz"],
  ])("changes no file if another program has %s one", (_, change, kept) => {
    // This happens once b has been read and the new c begun.
    const { swap, contents } = meddling(`(function watch() {
      if (fs.readdirSync(".").filter((name) => name.endsWith(".tmp")).length < 3) return setImmediate(watch).unref();
      ${change};
    })();`);
    expect(swap()).toMatchObject(failure(1, /^blobcodec: b has changed since it was read/));
    expect(contents()).toEqual(["abcd", kept, "ijkl"]);
  });

  it("names the files that were swapped when a later one fails", () => {
    const { swap, contents } = meddling(afterFirstRename('fs.appendFileSync("b", "!!")'));
    expect(swap()).toMatchObject(failure(1, /b has changed .* Only these files were swapped: "a"\./));
    expect(contents()).toEqual(["badc", "efgh!!", "ijkl"]);
  });

  it("leaves each file whole after a kill, and only the swapped ones have a new time", () => {
    const { swap, contents, list, path } = meddling(afterFirstRename('process.kill(process.pid, "SIGKILL")'));
    swap();
    expect(contents().slice(-3)).toEqual(["badc", "efgh", "ijkl"]);
    expect(["a", "b", "c"].map((name) => statSync(path(name)).mtimeMs > 1000)).toEqual([true, false, false]);
    expect(list().slice(0, -3)).toEqual(Array(2).fill(expect.stringMatching(/^\.blobcodec-\w+\.tmp$/)));
  });

  it("swaps two hard links of one file", () => {
    const { shell, read } = newFolder({ a: "abcd" });
    expect(shell("ln a b; blobcodec swap 2 a b --in-place").status).toBe(0);
    expect([`${read("a")}`, `${read("b")}`]).toEqual(["badc", "badc"]);
  });

  it("says in its help what a file loses", () => {
    expect(newFolder().run("swap", "--help").stdout).toMatch(/loses its ACLs and extended attributes/);
  });
});
