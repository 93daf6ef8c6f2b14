// Compiles each TypeScript sample of the docs as it stands, against the built package and the drivers' own types.
import { spawnSync } from "node:child_process";
import { mkdirSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { resolve } from "node:path";
import { describe, expect, it } from "vitest";
import { DECORATOR_OPTIONS, SAMPLES } from "../docs/samples.js";

/** The type of each variable that a fixture supplies. */
const GIVEN = {
  nothing: {},
  drivers: {},
  "better-sqlite3": { db: 'import("better-sqlite3").Database' },
  "sql.js": { db: 'import("sql.js").Database' },
  libsql: { client: 'import("@libsql/client").Client' },
  d1: { env: '{ DB: import("@cloudflare/workers-types").D1Database }' },
  pg: { client: 'import("pg").Client' },
  drizzle: { db: 'import("drizzle-orm/node-postgres").NodePgDatabase' },
  kysely: { dialect: 'import("kysely").Dialect' },
  typeorm: { options: 'import("typeorm").DataSourceOptions' },
  sequelize: { sequelize: 'import("sequelize").Sequelize' },
};

/** Inside the checkout, so that "blobcodec" is found through `exports`, as a dependent finds it. */
const FOLDER = "build/samples";
const OPTIONS = { target: "es2022", module: "nodenext", types: ["node"], strict: true, skipLibCheck: true };
const TYPED = SAMPLES.filter(({ language }) => language === "ts");

function compile(samples) {
  rmSync(FOLDER, { recursive: true, force: true });
  mkdirSync(FOLDER, { recursive: true });
  symlinkSync(resolve("test/drivers/node_modules"), `${FOLDER}/node_modules`, "junction");
  writeFileSync(`${FOLDER}/tsconfig.json`, JSON.stringify({ compilerOptions: { ...OPTIONS, ...DECORATOR_OPTIONS } }));
  for (const { title, given, code } of samples) {
    const declarations = Object.entries(GIVEN[given]).map(([name, type]) => `declare const ${name}: ${type};\n`);
    writeFileSync(`${FOLDER}/${title.replace(/\W/g, "-")}.ts`, code + declarations.join(""));
  }
  const args = ["node_modules/typescript/bin/tsc", "--noEmit", "--project", FOLDER];
  return spawnSync(process.execPath, args, { encoding: "utf8" });
}

describe("the TypeScript samples", () => {
  it("compile strictly", () => {
    expect(TYPED.filter(({ given }) => !(given in GIVEN))).toEqual([]);
    expect(compile(TYPED)).toMatchObject({ stdout: "", status: 0 });
  });

  it("are compiled against real types, so that a misuse of any given variable fails", () => {
    const misuses = Object.entries(GIVEN).flatMap(([given, variables]) =>
      Object.keys(variables).map((name) => ({ title: given, given, code: `export const wrong: symbol = ${name};\n` })),
    );
    expect(compile(misuses).stdout.match(/error TS2322/g)).toHaveLength(misuses.length);
  });

  it.each(TYPED)("$title has no cast and no any", ({ code }) => {
    const statements = code.replace(/^import .*|\/\/ (?!@ts-).*|"[^"\n]*"/gm, "");
    expect(statements).not.toMatch(/\bas (?!const\b)|\bany\b|[\w)\]]![.;,)[]|@ts-(ignore|nocheck)/);
  });
});
