import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { build as esbuild } from "esbuild";
import { build as vite } from "vite";
import { describe, expect, inject, it } from "vitest";
import { EXPORTS } from "./exports.js";

const folder = inject("consumer");
const only = (name) => `import { ${name} } from "blobcodec"; globalThis.${name} = ${name};`;
const ONLY_DECODE = only("decode");
const EVERYTHING = Object.keys(EXPORTS)
  .map((name, index) => `import * as entry${index} from "${name}"; globalThis.entry${index} = entry${index};`)
  .join("");

const MOST_KIB = { decode: 38, codec: 46 };

/** For each part that `decode` does not need, a string of its own that outlives minifying. */
const MARKS = {
  npy: "complex numbers are pairs",
  postgresArray: "its flags are",
  libsqlVector: "F1BIT_BLOB",
  sqlite: "group_concat",
  postgres: "binary COPY output",
  records: "prefixedText",
  inspect: "COMPRESSED",
  compare: "the clock stands still",
  fflate: "invalid block type",
};
const partsIn = (code) => Object.keys(MARKS).filter((part) => code.includes(MARKS[part]));

const runEsbuild = (contents, options) =>
  esbuild({
    stdin: { contents, resolveDir: folder },
    bundle: true,
    minify: true,
    format: "esm",
    write: false,
    metafile: true,
    ...options,
  });

const BUNDLERS = {
  esbuild: async (source) => (await runEsbuild(source)).outputFiles[0].text,
  async Vite(source) {
    const input = join(folder, "bundled.js");
    writeFileSync(input, source);
    const build = { write: false, rollupOptions: { input } };
    return (await vite({ root: folder, configFile: false, logLevel: "error", build })).output[0].code;
  },
};

/** Each size in KiB that the docs give for a bundle of this function. */
function statedSizes(name) {
  const pages = ["README.md", ...readdirSync("docs").map((page) => `docs/${page}`)];
  const text = pages.map((page) => readFileSync(page, "utf8").replace(/\s+/g, " ")).join();
  return Array.from(text.matchAll(new RegExp(`\`${name}\` is under (\\d+) KiB`, "g")), ([, size]) => Number(size));
}

/** In KiB, gzipped, with the bundler that gives the most. */
async function sizeOf(name) {
  const sizes = [];
  for (const bundle of Object.values(BUNDLERS)) {
    const code = await bundle(only(name));
    expect(code.includes(readFileSync("build/kernels.wasm", "hex"))).toBe(true);
    sizes.push(gzipSync(code).length / 1024);
  }
  return Math.max(...sizes);
}

describe("a browser bundle", () => {
  it.each(Object.entries(MOST_KIB))("of %s is under %i KiB, wasm included, as the docs say", async (name, limit) => {
    expect(await sizeOf(name)).toBeLessThan(limit);
    expect([...new Set(statedSizes(name))], `sentences with "\`${name}\` is under N KiB"`).toEqual([limit]);
  });

  it.each(Object.entries(BUNDLERS))(
    "of decode alone holds nothing of the other entries, with %s",
    async (_, bundle) => {
      expect(partsIn(await bundle(EVERYTHING))).toEqual(Object.keys(MARKS));
      expect(partsIn(await bundle(ONLY_DECODE))).toEqual([]);
    },
  );

  it("of the swaps holds nothing of records, and no recogniser", async () => {
    const code = await BUNDLERS.esbuild(only("swapBytes") + only("createSwapStream"));
    const others = [".permute(", "fortran_order", "a PNG image"];
    expect([partsIn(code), others.filter((mark) => code.includes(mark))]).toEqual([[], []]);
    const everything = await BUNDLERS.esbuild(EVERYTHING);
    expect(others.filter((mark) => everything.includes(mark))).toEqual(others);
  });

  it("of the readers on a connection holds no reader of files", async () => {
    const holdsIt = async (names) =>
      (await BUNDLERS.esbuild(`export { ${names} } from "blobcodec/sqlite";`)).includes("is used twice");
    expect([await holdsIt("readTable, readColumn, readBatches"), await holdsIt("sqliteFile")]).toEqual([false, true]);
  });

  it("of decode alone is made from no source file of the other entries", async () => {
    // The build opens each source file's part of a chunk with a comment that names it.
    const { metafile } = await runEsbuild(ONLY_DECODE);
    const sources = Object.keys(Object.values(metafile.outputs)[0].inputs)
      .filter((file) => file.includes("/dist/"))
      .flatMap((file) => readFileSync(file, "utf8").match(/(?<=^\/\/ )src\/.*/gm) ?? []);
    expect(sources).toContain("src/calls/decode.ts");
    // An error names the format of a .npy cell, and so needs the reader of its header.
    expect(
      sources.filter((file) => /records|compare|inflaters|inspect|databases|npy|postgres|vector/.test(file)).sort(),
    ).toEqual(["header", "python-literal", "type"].map((name) => `src/formats/npy/${name}.ts`));
  });

  it("of everything has no Node module, and nothing that an edge build forbids", async () => {
    const { outputFiles, metafile } = await runEsbuild(EVERYTHING);
    expect(Object.values(metafile.outputs)[0].imports).toEqual([]);
    expect(outputFiles[0].text).not.toMatch(/\beval\(|new Function|WebAssembly\.(compile|instantiate)|require\(/);
  });
});

// The import that hands over the kernels binds no name, so a bundler drops it unless `sideEffects` lists its file.
describe.each(Object.keys(EXPORTS))("a bundle of %s for workerd", (entry) => {
  const source = `export * from "${entry}";`;
  const handsOver = (code) => /kernels\.wasm"[\s\S]*provideModule\(kernels\)/.test(code);

  it("hands over the compiled kernels, with esbuild", async () => {
    const options = { conditions: ["workerd"], external: ["*.wasm"], minify: false };
    expect(handsOver((await runEsbuild(source, options)).outputFiles[0].text)).toBe(true);
  });

  it("hands over the compiled kernels, with Vite", async () => {
    const input = join(folder, "for-workerd.js");
    writeFileSync(input, source);
    const build = { write: false, ssr: input, rollupOptions: { external: /\.wasm$/ } };
    const ssr = { noExternal: true, target: "webworker", resolve: { conditions: ["workerd"] } };
    const { output } = await vite({ root: folder, configFile: false, logLevel: "error", build, ssr });
    expect(handsOver(output[0].code)).toBe(true);
  });
});
