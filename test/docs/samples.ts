// Runs the JavaScript and TypeScript in the docs against the built package. A comment `<!-- given: NAME -->` before
// a sample names the fixture that supplies its free variables, and a line `code; // → value` is checked.
// One that needs no variables, but imports a package of test/drivers, is given "drivers".
import { readdirSync, readFileSync } from "node:fs";
import { inspect } from "node:util";
import { transformSync } from "esbuild";
import { expect, it } from "vitest";
import { loadPackage } from "../drivers/load.js";

export const PAGES = ["README.md", ...readdirSync("docs").map((name) => `docs/${name}`)].filter((name) =>
  name.endsWith(".md"),
);

export const SAMPLES = PAGES.flatMap((page) => {
  const text = readFileSync(page, "utf8");
  return Array.from(text.matchAll(/(?:<!-- given: (.*) -->\n+)?```(js|ts)\n([^`]*(?:`[^`]+)*)```/g), (match) => ({
    title: `${page}:${text.slice(0, match.index).split("\n").length}`,
    given: match[1] ?? "nothing",
    language: match[2],
    code: match[3],
  }));
});

const AsyncFunction = (async () => {}).constructor;
// A package can import itself by name only from its own folders, and test/drivers is another package.
const load = (name) => (/^blobcodec(\/|$)/.test(name) ? import(name) : loadPackage(name));
const squeezed = (text) => text.replace(/\(\d+\)|\s/g, "").replaceAll("'", '"');

const check = (value, shown) =>
  expect(squeezed(typeof value === "string" ? JSON.stringify(value) : inspect(value, { depth: 5 }))).toBe(
    squeezed(shown),
  );

/** What TypeORM asks of a project. The samples are run and type-checked with it. */
export const DECORATOR_OPTIONS = { experimentalDecorators: true, useDefineForClassFields: false };

const withChecks = (code) =>
  code.replace(/^\s*(const (\w+)(?:: .*)? = .*|.*);\s*\/\/ → (.*)$/gm, (_, statement, name, shown) =>
    name ? `${statement}; check(${name}, ${JSON.stringify(shown)});` : `check(${statement}, ${JSON.stringify(shown)});`,
  );

const withoutTypes = (code) =>
  transformSync(code, { loader: "ts", tsconfigRaw: { compilerOptions: DECORATOR_OPTIONS } }).code;

const withLoads = (code) =>
  code.replace(
    /^import (\{[^}]*\}) from (".*");$/gm,
    (_, names, from) => `const ${names.replaceAll(" as ", ": ")} = await loadModule(${from});`,
  );

/** `given` has the sample's free variables. */
export async function runSample({ code, language }, given) {
  const checked = withChecks(code);
  const body = withLoads(language === "ts" ? withoutTypes(checked) : checked);
  const variables = { loadModule: load, check, ...given };
  await new AsyncFunction(...Object.keys(variables), body)(...Object.values(variables));
}

/** `elsewhere` runs a sample outside this process, and gives each marked value beside the text shown for it. */
export function runSamples(fixtures, elsewhere) {
  it.each(SAMPLES.filter(({ given }) => given in fixtures))("$title runs as shown", async (sample) => {
    expect.hasAssertions();
    if (elsewhere) {
      for (const [value, shown] of await elsewhere(sample.code)) check(value, shown);
      return;
    }
    await runSample(sample, await fixtures[sample.given]());
  });
}
