import { describe, expect, it } from "vitest";
import { failure, newFolder } from "./folder.js";

const TREE = { "data/.top": "ab", "data/a/run.bin": "cd", "data/b/c/run.bin": "ef", "more/a": "gh" };

describe("swap of a folder", () => {
  it.each(["data", "data/", "link"])("keeps each file's path from %s", (folder) => {
    const { shell } = newFolder(TREE);
    const { stdout } = shell(
      `ln -s data link; blobcodec swap 2 ${folder} --out data2/to && cd data2/to && grep -r . | sort`,
    );
    expect(stdout.trim().split("\n").sort()).toEqual([".top:ba", "a/run.bin:dc", "b/c/run.bin:fe"]);
  });

  it("swaps each file once in place, however it is reached", () => {
    const { shell, read } = newFolder(TREE);
    shell("blobcodec swap 2 data data/a data/a/run.bin --in-place");
    expect(Object.keys(TREE).map((name) => `${read(name)}`)).toEqual(["ba", "dc", "fe", "gh"]);
  });

  it.each([
    ["ln -s ../more data/z", "data --in-place", 2, /data\/z is a symbolic link/],
    ["mkfifo data/b/z", "data --out to", 2, /data\/b\/z is a special file/],
    ["printf abc > data/z", "data --out to", 1, /data\/z has 3 bytes/],
    [":", "data --out data", 2, /inside data/],
    [":", ". --out .to/new", 2, /inside \./],
    [":", "data --out data/a/new/to", 2, /inside data/],
    [":", "data --out absent/../data/to", 2, /inside data/],
    ["ln -s data/a link", "data --out link/to", 2, /inside data/],
    [":", "data more --out to", 2, /data\/a and more\/a would both become to\/a/],
    [":", "data/a data/b/c --out to", 2, /would both become to\/run\.bin/],
    ["mkdir to; touch to/b", "data --out to", 2, /not a directory/],
  ])("writes nothing after `%s`: %s", (setup, words, status, message) => {
    const { shell } = newFolder(TREE);
    const state = "find . -printf '%p %i\\n'";
    const before = shell(`${setup}; ${state}`).stdout;
    expect(shell(`blobcodec swap 2 ${words}`)).toMatchObject(failure(status, message));
    expect(shell(state).stdout).toBe(before);
  });

  it("looks at files, and starts programs, in proportion to their number", () => {
    const counter = `const calls = { statSync: 0, spawnSync: 0 };
      for (const [module, name] of [[require("fs"), "statSync"], [require("child_process"), "spawnSync"]]) {
        const real = module[name];
        module[name] = (...args) => (calls[name]++, real(...args));
      }
      process.on("exit", () => console.log(JSON.stringify(calls)));`;
    const [few, many] = [100, 400].map((count) => {
      const files = Array.from({ length: count }, (_, index) => [`data/${index}`, "ab"]);
      const { shell } = newFolder({ ...Object.fromEntries(files), "count.cjs": counter });
      const run = shell('cp -r data to; "$NODE" --require ./count.cjs "$COMMAND" swap 2 data --out to --force');
      expect(run.status).toBe(0);
      return JSON.parse(run.stdout);
    });
    expect(many.statSync).toBeLessThan(4.5 * few.statSync);
    expect(many.spawnSync).toBeLessThan(10);
  });
});
