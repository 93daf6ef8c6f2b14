import { spawnSync } from "node:child_process";
import { expect, it } from "vitest";

it("infers each result's type from the format and the options", () => {
  const args = ["node_modules/typescript/bin/tsc", "--project", "test/types"];
  expect(spawnSync(process.execPath, args, { encoding: "utf8" })).toMatchObject({ stdout: "", status: 0 });
});
