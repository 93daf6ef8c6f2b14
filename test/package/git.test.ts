import { cpSync, existsSync, mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { expect, it, onTestFinished } from "vitest";
import { newConsumer, run } from "./install.js";
import { runReadme } from "./readme.js";

it("builds itself when installed from a git URL, and runs on wasm and as the README shows", async () => {
  const [repository, folder] = [mkdtempSync(join(tmpdir(), "blobcodec-")), newConsumer()];
  onTestFinished(() => [repository, folder].map((path) => rmSync(path, { recursive: true })));
  const files = run(".", "git", "ls-files", "-z", "--cached", "--others", "--exclude-standard").split("\0");
  for (const file of files.filter((file) => existsSync(file))) cpSync(file, join(repository, file));
  run(repository, "git", "init");
  run(repository, "git", "add", ".");
  run(
    repository,
    "git",
    "-c",
    "user.name=test",
    "-c",
    "user.email=test@example.invalid",
    "commit",
    "-m",
    "Copy the working tree",
  );
  run(folder, "npm", "install", `git+file://${repository}`);
  expect(JSON.parse(run(folder, process.execPath, "main.js"))).toMatchObject({
    status: { available: true },
    failed: [],
  });
  await runReadme(folder);
});
