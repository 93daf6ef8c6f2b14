import { copyFileSync, readdirSync, readFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { build as esbuild } from "esbuild";
import { describe, expect, inject, it } from "vitest";
import { ROWS } from "./database.js";
import { EXPORTS } from "./exports.js";
import { linter, run, runtime, tool } from "./install.js";
import { runReadme } from "./readme.js";

const [folder, tarball] = [inject("consumer"), inject("tarball")];
const node = (...args) => JSON.parse(run(folder, process.execPath, ...args));
const ENTRIES = JSON.stringify(Object.keys(EXPORTS));

describe("the tarball", () => {
  it("runs the README's samples", () => runReadme(folder));

  it("loads a column of a SQLite file with no driver beside it", () => {
    const installed = readdirSync(join(folder, "node_modules")).filter((name) => !name.startsWith("."));
    expect(installed).toEqual(["blobcodec"]);
    const source = `import { readFileSync } from "node:fs";
      import { readColumn, sqliteFile } from "blobcodec/sqlite";
      const file = sqliteFile(readFileSync("rows.db"), { wal: readFileSync("rows.db-wal") });
      const column = readColumn(file, { table: "t", column: "v", format: "f64be" });
      console.log(JSON.stringify(column.map((row) => row && [...row])));`;
    expect(node("--input-type=module", "-e", source)).toEqual(ROWS);
  });

  it("holds only the build and the docs, and needs no script and no other package", () => {
    const files = run(folder, "tar", "-tzf", tarball).trim().split("\n");
    const docs = [
      ...readdirSync(".").filter((name) => name.endsWith(".md")),
      ...readdirSync("docs").map((name) => `docs/${name}`),
    ];
    expect(files.filter((file) => !file.startsWith("package/dist/")).sort()).toEqual(
      ["LICENSE", ...docs, "package.json"].map((name) => `package/${name}`).sort(),
    );
    for (const bundled of ["fflate", "exodus-bytes"]) expect(files).toContain(`package/dist/${bundled}.LICENSE`);
    const { scripts, dependencies, optionalDependencies, peerDependencies, peerDependenciesMeta } = JSON.parse(
      readFileSync(join(folder, "node_modules/blobcodec/package.json")),
    );
    expect(Object.keys(scripts).filter((name) => name.endsWith("install"))).toEqual([]);
    expect([dependencies, optionalDependencies].filter(Boolean)).toEqual([]);
    expect(Object.keys(peerDependencies).filter((name) => !peerDependenciesMeta[name].optional)).toEqual([]);
    // npm enforces the range of an optional peer too, even for a program that never gives us that driver.
    expect(Object.values(peerDependencies).filter((range) => range !== "*")).toEqual([]);
  });

  it("has a library whose files import only each other, by relative paths", async () => {
    const stdin = {
      contents: Object.keys(EXPORTS)
        .map((name) => `export * from "${name}";`)
        .join(""),
      resolveDir: folder,
    };
    const options = { bundle: true, format: "esm", conditions: ["workerd"], external: ["*.wasm"] };
    const { metafile } = await esbuild({ ...options, stdin, write: false, metafile: true });
    const files = Object.entries(metafile.inputs).filter(([file]) => file.includes("/dist/"));
    const imported = files.flatMap(([, { imports }]) => imports.map(({ original, path }) => original ?? path));
    expect(imported).toContain("../esm/shared.js");
    expect(imported.filter((path) => !/^\.\.?\//.test(path))).toEqual([]);
  });

  it("declares none of the types of the inside", () => {
    const dist = join(folder, "node_modules/blobcodec/dist");
    const files = readdirSync(dist, { recursive: true }).filter((file) => file.endsWith(".d.ts"));
    const text = files.map((file) => readFileSync(join(dist, file), "utf8")).join("");
    const names = text.match(/(?<=\b(?:class|interface|type) )(?:BlobError|Decoder|Kernels|FormatDefinition|Plan)\b/g);
    expect([...new Set(names)]).toEqual(["BlobError"]);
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

  it("has a main entry of three files, since each one slows the import", async () => {
    const stdin = { contents: 'export * from "blobcodec";', resolveDir: folder };
    const { metafile } = await esbuild({ stdin, bundle: true, format: "esm", write: false, metafile: true });
    expect(Object.keys(metafile.inputs).filter((file) => file.includes("/dist/"))).toHaveLength(3);
  });

  it.each(["import", "require"])("runs all entries on one wasm instance under %s", (load) => {
    const source = `const counts = { instances: 0, calls: 0 };
      WebAssembly.Instance = new Proxy(WebAssembly.Instance, { construct(Instance, args) {
        counts.instances++;
        const counted = (kernel) => (...values) => (counts.calls++, kernel(...values));
        const entries = Object.entries(new Instance(...args).exports);
        return { exports: Object.fromEntries(entries.map(([name, item]) => [name, item.call ? counted(item) : item])) };
      } });
      const all = Object.assign({}, ...(await Promise.all(${ENTRIES}.map((name) => ${load}(name)))));
      const Database = require(${JSON.stringify(resolve("node_modules/libsql"))});
      const db = new Database(":memory:");
      db.exec("create table t (v); insert into t values (zeroblob(800))");
      const [blob, options] = [new Uint8Array(800), { backend: "wasm" }];
      const ranOnWasm = [
        () => all.decode(blob, "f64be", options),
        () => all.decode(blob, all.bits(4, { order: "msb" }), options),
        () => all.readColumn(db, { table: "t", column: "v", format: "f64be", ...options }),
        () => [...all.encodeCopy({ v: [new Float64Array(100)] }, { v: "f64be" }, options)],
        () => all.decodeRecords(blob, all.record({ a: "f32be", b: "i32be" }, { layout: "c" }), options),
      ].map((call) => (counts.calls = 0, call(), counts.calls > 0));
      all.inspect(new Uint8Array(6000).fill(7));
      console.log(JSON.stringify([counts.instances, ranOnWasm]));`;
    expect(node("--input-type=commonjs", "-e", `(async () => { ${source} })()`)).toEqual([1, Array(5).fill(true)]);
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
    expect(run(folder, linter("publint"), "run", tarball, "--strict")).toMatch(/All good/);
    expect(run(folder, linter("attw"), tarball, "--no-definitely-typed")).toMatch(/No problems found/);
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
