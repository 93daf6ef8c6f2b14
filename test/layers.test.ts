// `npm run lint` keeps the imports of src/ running one way. This shows that its rules refuse what they should.
import { spawnSync } from "node:child_process";
import { copyFileSync, mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join, resolve } from "node:path";
import { expect, it, onTestFinished } from "vitest";

const value = (path) => `export { a } from "${path}";`;
const type = (path) => `import type { A } from "${path}"; export type B = A[];`;

/** A file, its code, and the rule that it breaks. */
const FILES = [
  ...["core/a", "formats/a", "records/a", "entries/a", "index"].map((file) => [file, "export const a = 1;"]),
  ["formats/npy/down", value("../../core/a.js")],
  ["cli/node", value("node:fs")],
  ["core/up", value("../formats/a.js"), "imports-only-from-below"],
  ["formats/npy/type-up", type("../../records/a.js"), "imports-only-from-below"],
  ["databases/beside", value("../records/a.js"), "imports-only-from-below"],
  ["inspect/entry", value("../entries/a.js"), "imports-only-from-below"],
  ["compare/main", value("../index.js"), "imports-only-from-below"],
  ["cli/one", type("./other.js"), "no-cycle"],
  ["cli/other", value("./one.js")],
  ["unlisted/a", value("../core/a.js"), "belongs-to-a-layer"],
  ["core/node", value("node:fs"), "only-the-command-imports-modules"],
  ["calls/self", value("blobcodec"), "only-the-command-imports-modules"],
];

it("the layers of src/ allow no import upward, sideways or in a cycle, of a value or a type", () => {
  const root = mkdtempSync(join(tmpdir(), "blobcodec-"));
  onTestFinished(() => rmSync(root, { recursive: true }));
  copyFileSync(".dependency-cruiser.js", join(root, ".dependency-cruiser.mjs"));
  for (const [file, code] of FILES) {
    mkdirSync(dirname(join(root, "src", file)), { recursive: true });
    writeFileSync(join(root, "src", `${file}.ts`), code);
  }
  const args = [resolve("node_modules/dependency-cruiser/bin/dependency-cruise.mjs"), "src", "--output-type", "json"];
  const { summary } = JSON.parse(spawnSync(process.execPath, args, { cwd: root, encoding: "utf8" }).stdout);
  const found = summary.violations.map(({ from, rule }) => `${from} ${rule.name} ${rule.severity}`);
  const expected = FILES.flatMap(([file, , rule]) => (rule ? `src/${file}.ts ${rule} error` : []));
  expect(found.sort()).toEqual(expected.sort());
});
