// swap --in-place for a user who is not root. Only root can set up files that belong to others.
import { spawnSync } from "node:child_process";
import { chmodSync, chownSync, cpSync, rmSync, statSync, utimesSync, writeFileSync } from "node:fs";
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

/** Runs `code` once the file `name` has been replaced. */
const afterRenameTo = (name, code) => `const { renameSync } = fs;
  fs.renameSync = (from, to) => { renameSync(from, to); if (to.endsWith("/${name}")) ${code}; };`;
const KILL = 'process.kill(process.pid, "SIGKILL")';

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

  it("names the files that were swapped when a later one fails, and again in the next run", () => {
    const { swap, contents, run } = meddling(afterRenameTo("a", 'fs.appendFileSync("b", "!!")'));
    expect(swap()).toMatchObject(failure(1, /b has changed .* swapped only these files: "a"\./));
    expect(run("swap", "2", "a", "b", "c", "--in-place")).toMatchObject(
      failure(1, /were swapped: "[^"]*\/a"\. These have changed.*\/b"/),
    );
    expect(contents().slice(-3)).toEqual(["badc", "efgh!!", "ijkl"]);
  });

  it("finishes, with status 0, if Ctrl-C comes among the renames", () => {
    const { swap, contents } = meddling(afterRenameTo("a", 'process.kill(process.pid, "SIGINT")'));
    expect([swap().status, contents()]).toEqual([0, ["badc", "fehg", "jilk"]]);
  });

  it.runIf(IS_ROOT)("differs from --force, which gives a new group only what others had", () => {
    const { own, path } = userFolder();
    own("b", USER.uid, OTHER, 0o664);
    const args = ["../dist/esm/cli/main.js", "decode", "a", "--format", "u8", "--out", "b", "--force"];
    expect(spawnSync(process.execPath, args, { cwd: path("."), ...USER }).status).toBe(0);
    expect(statSync(path("b"))).toMatchObject({ ...USER, mode: 0o100644 });
  });

  it("swaps two hard links of one file", () => {
    const { shell, read } = newFolder({ a: "abcd" });
    expect(shell("ln a b; blobcodec swap 2 a b --in-place").status).toBe(0);
    expect([`${read("a")}`, `${read("b")}`]).toEqual(["badc", "badc"]);
  });

  it("says in its help what a file loses", () => {
    expect(newFolder().run("swap", "--help").stdout).toMatch(/loses its extended attributes/);
  });
});

describe("swap --in-place after a kill", () => {
  const NAMES = ["data/a", "data/b", "data/sub/c", "data/sub/d"];
  const SWAP = "blobcodec swap 2 data --in-place";

  function tree() {
    const folder = newFolder(Object.fromEntries(NAMES.map((name) => [name, "abcd"])));
    return {
      ...folder,
      killed(code) {
        writeFileSync(folder.path("../kill.cjs"), `const fs = require("fs"); ${code}`);
        expect(folder.shell(`NODE_OPTIONS='--require ../kill.cjs' ${SWAP}; echo $?`).stdout).toBe("137\n");
      },
      contents: () => NAMES.map((name) => `${folder.read(name)}`),
      hidden: () => folder.shell("find data -name '.*'").stdout.match(/.+/g) ?? [],
    };
  }
  const ALL_SWAPPED = Array(4).fill("badc");

  it.each([1, 2, 3, 4, 5, 6])("finishes the work that was killed after rename %i", (count) => {
    const { killed, shell, contents } = tree();
    killed(`const { renameSync } = fs; let count = 0;
      fs.renameSync = (...names) => { renameSync(...names); if (++count === ${count}) ${KILL}; };`);
    // The first two renames are those of the notes.
    expect(contents().filter((content) => content === "badc")).toHaveLength(Math.max(0, count - 2));
    expect([shell(SWAP).status, contents()]).toEqual([0, ALL_SWAPPED]);
  });

  it("finishes after a second kill, and leaves nothing behind", () => {
    const { killed, shell, contents, hidden } = tree();
    killed(afterRenameTo("a", KILL));
    killed(afterRenameTo("c", KILL));
    expect(shell("cd data; blobcodec swap 2 . --in-place").stderr).toMatch(/stopped after 3 files/);
    expect([contents(), hidden()]).toEqual([ALL_SWAPPED, []]);
  });

  it("swaps nothing back if only some of the notes were removed", () => {
    const { killed, shell, contents, hidden } = tree();
    killed(`const { rmSync } = fs; fs.rmSync = (...args) => { rmSync(...args); ${KILL}; };`);
    expect(hidden()).toHaveLength(1);
    expect([shell(SWAP).status, contents(), hidden()]).toEqual([0, ALL_SWAPPED, []]);
  });

  it("finishes even if the temporary files were deleted", () => {
    const { killed, shell, contents, hidden, path } = tree();
    killed(afterRenameTo("a", KILL));
    for (const name of hidden()) if (name.endsWith(".tmp")) rmSync(path(name));
    expect([shell(SWAP).status, contents()]).toEqual([0, ALL_SWAPPED]);
  });

  it.each(["4 data --in-place", "2 data/a --in-place", "2 data --in-place --start 2", "2 data --out new"])(
    "refuses another call, and says which files are done: %s",
    (words) => {
      const { killed, shell, contents } = tree();
      killed(afterRenameTo("a", KILL));
      expect(shell(`blobcodec swap ${words}`)).toMatchObject(failure(1, /were swapped: "[^"]*\/data\/a"\. Run that/));
      expect(contents()).toEqual(["badc", "abcd", "abcd", "abcd"]);
    },
  );

  it("does not hold up other files in the same folder", () => {
    const { killed, shell } = tree();
    killed(afterRenameTo("a", KILL));
    expect(shell("printf wxyz > data/e; blobcodec swap 2 data/e --in-place; cat data/e").stdout).toBe("xwzy");
  });
});
