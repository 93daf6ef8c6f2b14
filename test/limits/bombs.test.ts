import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { deflateSync } from "node:zlib";
import { afterAll, describe, expect, it } from "vitest";
import { inChild, PEAK } from "../support/child.js";

const folder = mkdtempSync(join(tmpdir(), "blobcodec-"));
afterAll(() => rmSync(folder, { recursive: true }));
writeFileSync(join(folder, "huge"), deflateSync(new Uint8Array(2 ** 30)));
writeFileSync(join(folder, "large"), deflateSync(new Uint8Array(2 ** 26)));
writeFileSync(join(folder, "small"), deflateSync(new Uint8Array(2 ** 23)));

describe.each(["wasm", "js"])("a zlib bomb on %s, with capped memory", (backend) => {
  it.each([
    ["alone", `decode(huge, zlib("f64le"), o)`, "TOO_LARGE"],
    ["where compression is optional", `decode(huge, zlib("u8", { optional: true }), o)`, "TOO_LARGE"],
    ["inside another", `decode(deflateSync(huge), zlib(zlib("u8")), o)`, "TOO_LARGE"],
    ["in every row", `decodeColumn(Array(10_000).fill(huge), zlib("f64be"), o)`, "TOO_LARGE"],
    [
      "in every row, each within the limit",
      `decodeColumn(Array(10_000).fill(large), zlib("u8"), o)`,
      "TOO_LARGE",
      3000,
    ],
    [
      "in a runtime with no inflater",
      `process.getBuiltinModule = undefined; decode(huge, zlib("f64le"), o)`,
      "TOO_LARGE",
    ],
    ["before the guard", `decode(huge, "f32le", o)`, "BAD_INPUT"],
  ])("is refused %s", (_, call, code, megabytes = 800) => {
    const source = `import { readFileSync } from "node:fs";
      import { deflateSync } from "node:zlib";
      import { decode, decodeColumn } from "blobcodec";
      import { zlib } from "blobcodec/formats";
      const [huge, large] = ["huge", "large"].map((name) => readFileSync(${JSON.stringify(folder)} + "/" + name));
      const o = { backend: "${backend}" };
      try { ${call}; } catch (error) { console.log(JSON.stringify(error.code)); }`;
    // Touching fresh memory is most of the work.
    expect(inChild(source, [], { megabytes, seconds: megabytes / 40 })).toBe(code);
  });
});

it("the guard looks at a bomb in under 1 MiB", () => {
  const growth = inChild(`import { readFileSync } from "node:fs";
    import { codec } from "blobcodec";
    const [cell, { decode }] = [readFileSync(${JSON.stringify(join(folder, "large"))}), codec("f32le")];
    const before = process.memoryUsage().arrayBuffers;
    try { decode(cell); } catch (error) { console.log(error.option === "guard" && process.memoryUsage().arrayBuffers - before); }`);
  expect(growth).toBeGreaterThan(0);
  expect(growth).toBeLessThan(2 ** 20);
});

it.each([
  ["small", true],
  ["huge", false],
])("inspect looks inside a column of %s bombs in little memory", (name, isOpened) => {
  const { guess, warning, growth } = inChild(`import { readFileSync } from "node:fs";
    import { inspect } from "blobcodec/inspect";
    ${PEAK}
    const cells = Array(500).fill(readFileSync(${JSON.stringify(join(folder, name))}));
    const before = peak();
    const { guesses, warnings } = inspect(cells);
    console.log(JSON.stringify({ guess: guesses[0], warning: warnings[0], growth: peak() - before }));`);
  expect([warning.code, guess.format.startsWith("zlib")]).toEqual(["COMPRESSED", isOpened]);
  expect(guess.confidence).toBeLessThan(0.3);
  expect(growth).toBeLessThan(100 * 2 ** 20);
});
