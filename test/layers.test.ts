// `npm run lint` keeps the imports of src/ running one way. This tries its rules on every pair of folders.
import { spawnSync } from "node:child_process";
import { mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { basename, dirname, join, resolve } from "node:path";
import { describe, expect, it, onTestFinished } from "vitest";

/** From the top down. The folders of one layer may not import each other. */
const LAYERS =
  "cli compare inspect parsing databases,records columns calls recognition input formats engine backends core"
    .split(" ")
    .map((layer) => layer.split(","));
const FOLDERS = LAYERS.flat();
const depthOf = (folder) => LAYERS.findIndex((layer) => layer.includes(folder));

/** Lints each case as a file in a copy of the layout, and checks that Biome refuses those that it should. */
function expectVerdicts(cases) {
  const root = mkdtempSync(join(tmpdir(), "blobcodec-"));
  onTestFinished(() => rmSync(root, { recursive: true }));
  const { linter, overrides } = JSON.parse(readFileSync("biome.json", "utf8"));
  writeFileSync(join(root, "biome.json"), JSON.stringify({ linter, overrides }));
  const files = cases.map(({ folder, code }, index) => {
    const file = join(root, "src", folder, `case-${index}.ts`);
    mkdirSync(dirname(file), { recursive: true });
    writeFileSync(file, code);
    return file;
  });
  const args = [
    resolve("node_modules/@biomejs/biome/bin/biome"),
    "lint",
    "--reporter=github",
    "--max-diagnostics=none",
  ];
  const { stdout } = spawnSync(process.execPath, args, { cwd: root, encoding: "utf8" });
  const errors = stdout.match(/^::error title=\S+\/(noRestrictedImports|noNodejsModules),.*/gm) ?? [];
  const isRefused = (index) => errors.some((line) => line.includes(basename(files[index])));
  expect(cases.map((item, index) => ({ ...item, refused: isRefused(index) }))).toEqual(cases);
}

describe("the layers of src/", () => {
  it("hold every file but index.ts", () => {
    expect(readdirSync("src").filter((name) => !FOLDERS.includes(name))).toEqual(["index.ts"]);
  });

  it("may import only from those below, be it a value or a type", () => {
    const cases = FOLDERS.flatMap((from) =>
      FOLDERS.flatMap((to) => {
        const refused = from !== to && depthOf(to) <= depthOf(from);
        return [
          { folder: from, code: `export { a } from "../${to}/a.js";`, refused },
          {
            folder: `${from}/inner`,
            code: `import type { A } from "../../${to}/b/a.js"; export type B = A[];`,
            refused,
          },
        ];
      }),
    );
    expectVerdicts(cases);
  });

  it("keep Node's modules and the main entry to cli/", () => {
    const cases = FOLDERS.flatMap((folder) =>
      ["node:fs", "fs", "../index.js", "../../index.js"].map((name) => ({
        folder,
        code: `export { a } from "${name}";`,
        refused: folder !== "cli",
      })),
    );
    expectVerdicts(cases);
  });
});
