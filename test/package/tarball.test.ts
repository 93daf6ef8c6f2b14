import { copyFileSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { build as esbuild } from "esbuild";
import { build as vite } from "vite";
import { describe, expect, inject, it } from "vitest";
import { run, runtime, tool } from "./install.js";

const [folder, tarball] = [inject("consumer"), inject("tarball")];
const node = (...args) => JSON.parse(run(folder, process.execPath, ...args));

/** Each name here is a promise to users. */
const EXPORTS = {
  blobcodec:
    "BlobError allocate createDecodeStream decode decodeColumn decodeColumnAsync encode encodeColumn hostOrder shapeOf swapBytes toBytes toText wasmStatus",
  "blobcodec/formats": "bits bsonVector libsqlVector npy pgvector postgresArray",
  "blobcodec/sqlite": "readColumn",
  "blobcodec/postgres": "decodeCopy encodeCopy",
  "blobcodec/records": "array cstring decodeRecords encodeRecords padding prefixedText record text",
  "blobcodec/inspect": "hexdump inspect",
};
const ENTRIES = JSON.stringify(Object.keys(EXPORTS));
const BUDGET = 20 * 1024;

describe("the tarball", () => {
  it("holds only the build, and needs no script and no other package", () => {
    const files = run(folder, "tar", "-tzf", tarball).trim().split("\n");
    expect(files.filter((file) => !file.startsWith("package/dist/")).sort()).toEqual(
      ["LICENSE", "README.md", "package.json"].map((name) => `package/${name}`),
    );
    const { scripts, dependencies, optionalDependencies, peerDependencies } = JSON.parse(
      readFileSync(join(folder, "node_modules/blobcodec/package.json")),
    );
    expect(Object.keys(scripts).filter((name) => name.endsWith("install"))).toEqual([]);
    expect([dependencies, optionalDependencies, peerDependencies].filter(Boolean)).toEqual([]);
  });

  it("gives exactly the promised names to import and to require", () => {
    const list = (load) =>
      `console.log(JSON.stringify((await Promise.all(${ENTRIES}.map(${load}))).map((entry) => Object.keys(entry).sort().join(" "))))`;
    expect(node("--input-type=module", "-e", list("(name) => import(name)"))).toEqual(Object.values(EXPORTS));
    const commonjs = ["--no-experimental-require-module", "--input-type=commonjs", "-e"];
    expect(node(...commonjs, `(async () => { ${list("(name) => require(name)")} })()`)).toEqual(Object.values(EXPORTS));
  });

  it("lets the two builds share formats and errors", () => {
    const source = `const [esm, { npy }, cjs] = [await import("blobcodec"), require("blobcodec/formats"), require("blobcodec")];
      const value = cjs.decode(esm.encode([7], npy("i16")), npy("i16"), { backend: "wasm" })[0];
      try { esm.decode(new Uint8Array(9), npy("i16")); } catch (error) {
        console.log(JSON.stringify([value, error instanceof esm.BlobError, error instanceof cjs.BlobError, new Error() instanceof cjs.BlobError]));
      }`;
    expect(node("--input-type=commonjs", "-e", `(async () => { ${source} })()`)).toEqual([7, true, true, false]);
  });

  it("changes nothing and compiles nothing when it is imported", () => {
    const source = `let touched = false;
      Object.defineProperty(globalThis, "WebAssembly", { get() { touched = true; } });
      const keys = () => [globalThis, Object.prototype, Array.prototype, Uint8Array.prototype].flatMap(Reflect.ownKeys).length;
      const before = keys();
      for (const name of ${ENTRIES}) await import(name);
      console.log(JSON.stringify([touched, keys() - before]));`;
    expect(node("--input-type=module", "-e", source)).toEqual([false, 0]);
  });

  it("is clean under publint and attw", () => {
    expect(run(folder, tool("publint"), "run", tarball, "--strict")).toMatch(/All good/);
    expect(run(folder, tool("attw"), tarball, "--no-definitely-typed")).toMatch(/No problems found/);
  });

  it.each([
    ["5.6", runtime("tsc")],
    ["in its current version", tool("tsc")],
  ])("has types that compile under TypeScript %s", (_, tsc) => {
    copyFileSync(join(folder, "types.mts"), join(folder, "types.cts"));
    const flags = ["--strict", "--noEmit", "--target", "es2022", "--module", "node16"];
    expect(run(folder, tsc, ...flags, "types.mts", "types.cts")).toBe("");
  });

  it("has a doc comment on every export", () => {
    const source = `const ts = require(${JSON.stringify(join(runtime("tsc"), "../../typescript"))});
      const files = ${ENTRIES}.map((name) => require.resolve(name).replace(/js$/, "d.ts"));
      const program = ts.createProgram(files, { module: ts.ModuleKind.Node16 });
      const checker = program.getTypeChecker();
      const names = files.flatMap((file) => checker.getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(file))));
      const bare = names.filter((name) => checker.getAliasedSymbol(name).getDocumentationComment(checker).length === 0);
      console.log(JSON.stringify([names.length > 33, bare.map(({ name }) => name)]));`;
    expect(node("--input-type=commonjs", "-e", source)).toEqual([true, []]);
  });
});

describe("a browser bundle", () => {
  const bundle = (contents) =>
    esbuild({
      stdin: { contents, resolveDir: folder },
      bundle: true,
      minify: true,
      format: "esm",
      write: false,
      metafile: true,
    });

  it("of decode alone fits the budget, wasm included, with esbuild and with Vite", async () => {
    const source = 'import { decode } from "blobcodec"; globalThis.decode = decode;';
    const { outputFiles, metafile } = await bundle(source);
    const used = Object.entries(Object.values(metafile.outputs)[0].inputs).flatMap(([file, { bytesInOutput }]) =>
      bytesInOutput ? file : [],
    );
    expect([
      used.some((file) => file.endsWith("embedded.js")),
      used.filter((file) => /records|inspect|databases/.test(file)),
    ]).toEqual([true, []]);

    const input = join(folder, "only-decode.js");
    writeFileSync(input, source);
    const { output } = await vite({
      root: folder,
      configFile: false,
      logLevel: "error",
      build: { write: false, rollupOptions: { input } },
    });
    for (const code of [outputFiles[0].text, output[0].code]) expect(gzipSync(code).length).toBeLessThanOrEqual(BUDGET);
  });

  it("of everything has no Node module, and nothing that an edge build forbids", async () => {
    const { outputFiles, metafile } = await bundle(
      Object.keys(EXPORTS)
        .map((name) => `export * from "${name}";`)
        .join(""),
    );
    expect(Object.values(metafile.outputs)[0].imports).toEqual([]);
    expect(outputFiles[0].text).not.toMatch(/\beval\(|new Function|WebAssembly\.(compile|instantiate)|require\(/);
  });
});
