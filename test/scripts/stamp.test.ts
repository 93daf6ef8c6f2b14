import { mkdirSync, mkdtempSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { describe, expect, it, onTestFinished } from "vitest";
import { unlessUpToDate } from "../../scripts/stamp.js";

async function finishedStep() {
  const root = mkdtempSync(join(tmpdir(), "blobcodec-"));
  onTestFinished(() => rmSync(root, { recursive: true }));
  const at = (name) => join(root, name);
  mkdirSync(at("in/deep"), { recursive: true });
  writeFileSync(at("in/deep/a"), "1");
  const runs = async (work = () => writeFileSync(at("out"), "built")) => {
    let ran = false;
    await unlessUpToDate({ stamp: at("stamp"), inputs: [at("in")], outputs: [at("out")] }, () => {
      ran = true;
      work();
    });
    return ran;
  };
  expect(await runs()).toBe(true);
  return { at, runs };
}

describe("a step of the build", () => {
  it("is skipped while its files have the same content", async () => {
    const { at, runs } = await finishedStep();
    writeFileSync(at("in/deep/a"), "1");
    expect(await runs()).toBe(false);
  });

  it.each([
    ["an input is edited", (at) => writeFileSync(at("in/deep/a"), "2")],
    ["an input is added", (at) => writeFileSync(at("in/b"), "")],
    ["an input is renamed", (at) => renameSync(at("in/deep/a"), at("in/deep/b"))],
    ["an output is edited", (at) => writeFileSync(at("out"), "other")],
    ["an output is removed", (at) => rmSync(at("out"))],
  ])("runs once more after %s", async (_, change) => {
    const { at, runs } = await finishedStep();
    change(at);
    expect([await runs(), await runs()]).toEqual([true, false]);
  });

  it("runs again after it failed", async () => {
    const { at, runs } = await finishedStep();
    writeFileSync(at("in/b"), "");
    await expect(runs(() => rmSync(at("absent")))).rejects.toThrow(/ENOENT/);
    expect(await runs()).toBe(true);
  });
});
