import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { build as esbuild } from "esbuild";
import { build as vite } from "vite";
import { describe, expect, inject, it } from "vitest";
import { EXPORTS } from "./exports.js";

const folder = inject("consumer");
const BUDGET = 24 * 1024;
const ONLY_DECODE = 'import { decode } from "blobcodec"; globalThis.decode = decode;';
const EVERYTHING = Object.keys(EXPORTS)
  .map((name, index) => `import * as entry${index} from "${name}"; globalThis.entry${index} = entry${index};`)
  .join("");

/** For each part that `decode` does not need, a string of its own that outlives minifying. */
const MARKS = {
  npy: "fortran_order",
  postgresArray: "its flags are",
  libsqlVector: "F1BIT_BLOB",
  sqlite: "group_concat",
  postgres: "binary COPY output",
  records: "prefixedText",
  inspect: "COMPRESSED",
  fflate: "invalid block type",
};
const partsIn = (code) => Object.keys(MARKS).filter((part) => code.includes(MARKS[part]));

const runEsbuild = (contents) =>
  esbuild({
    stdin: { contents, resolveDir: folder },
    bundle: true,
    minify: true,
    format: "esm",
    write: false,
    metafile: true,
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

describe("a browser bundle", () => {
  it.each(Object.entries(BUNDLERS))("of decode alone fits the budget, wasm included, with %s", async (_, bundle) => {
    const code = await bundle(ONLY_DECODE);
    expect(code.includes(readFileSync("build/kernels.wasm", "base64"))).toBe(true);
    expect(gzipSync(code).length).toBeLessThanOrEqual(BUDGET);
  });

  it.each(Object.entries(BUNDLERS))(
    "of decode alone holds nothing of the other entries, with %s",
    async (_, bundle) => {
      expect(partsIn(await bundle(EVERYTHING))).toEqual(Object.keys(MARKS));
      expect(partsIn(await bundle(ONLY_DECODE))).toEqual([]);
    },
  );

  it("of decode alone is made from no source file of the other entries", async () => {
    // The build opens each source file's part of a chunk with a comment that names it.
    const { metafile } = await runEsbuild(ONLY_DECODE);
    const sources = Object.keys(Object.values(metafile.outputs)[0].inputs)
      .filter((file) => file.includes("/dist/"))
      .flatMap((file) => readFileSync(file, "utf8").match(/(?<=^\/\/ )src\/.*/gm) ?? []);
    expect(sources).toContain("src/calls/decode.ts");
    expect(sources.filter((file) => /records|inflaters|inspect|databases|npy|postgres|vector/.test(file))).toEqual([]);
  });

  it("of everything has no Node module, and nothing that an edge build forbids", async () => {
    const { outputFiles, metafile } = await runEsbuild(EVERYTHING);
    expect(Object.values(metafile.outputs)[0].imports).toEqual([]);
    expect(outputFiles[0].text).not.toMatch(/\beval\(|new Function|WebAssembly\.(compile|instantiate)|require\(/);
  });
});
