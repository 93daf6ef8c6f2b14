// An example in a doc comment may use any export without importing it, `db`, an empty libSQL database, and
// `bytes`, a SQLite file.
// It is run as the docs' samples are, so a line `code; // → value` is checked.
import Database from "libsql";
import { isCallExpression, isNewExpression } from "typescript/ast/is";
import { describe, expect, it } from "vitest";
import { spectraFile } from "../support/sql-js.js";
import { compile, diagnose, EXPORTED, IMPORTS } from "./compiler.js";
import { runSample } from "./samples.js";
import { placeOf, SIGNATURES } from "./signatures.js";

const PRELUDE = `${IMPORTS} declare const db: import("libsql").Database, bytes: Uint8Array;\n`;
const SPECTRA = await spectraFile();
const CODES = ["BAD_INPUT", "BAD_TEXT", "BAD_LENGTH", "BAD_HEADER", "NULL_ELEMENT", "OUT_OF_RANGE", "TOO_LARGE"];

function callsIn(node, found = []) {
  if (isCallExpression(node) || isNewExpression(node)) found.push(node);
  node.forEachChild((child) => void callsIn(child, found));
  return found;
}

const examples = SIGNATURES.flatMap((signature) => signature.examples.map((code) => ({ ...signature, code })));
const COMPILED = compile(
  "examples",
  examples.map(({ code }) => PRELUDE + code),
  ({ program, checker, files }) =>
    files.map((file, at) => ({
      ...examples[at],
      errors: diagnose(program, file),
      called: callsIn(program.getSourceFile(file))
        .map((call) => checker.getResolvedSignature(call).declaration)
        .filter((declaration) => declaration && !declaration.path.includes("/node_modules/"))
        .map((declaration) => placeOf(declaration.resolve())),
    })),
);

describe("the doc comments", () => {
  it("are looked for on every exported function, and on the methods of Codec and Column", () => {
    const functions = Object.keys(EXPORTED).filter((name) => typeof EXPORTED[name] === "function");
    const found = SIGNATURES.map(({ title }) => title.split(",")[0]);
    expect(found).toEqual(expect.arrayContaining([...functions, "Codec.decodeInto", "Column.at"]));
  });

  it.each(SIGNATURES)("$title says what it does and throws, and has an example", (signature) => {
    const { description, throws, examples } = signature;
    expect(description.trim(), "a description").not.toBe("");
    expect(throws, "@throws").not.toEqual([]);
    expect(examples, "@example").not.toEqual([]);
    expect(CODES).toEqual(expect.arrayContaining(throws.join().match(/(?<=`)[A-Z]+_[A-Z_]+(?=`)/g) ?? []));
  });
});

describe.each(COMPILED)("the example of $title", ({ code, errors, called, place }) => {
  it("compiles strictly, and calls that overload", () => {
    expect(errors.map(({ text }) => text)).toEqual([]);
    expect(called).toContain(place);
  });

  it("runs as shown", async () => {
    expect.assertions(Math.max(code.split("// ").length - 1, 1));
    const db = new Database(":memory:");
    try {
      await runSample({ code, language: "ts" }, { ...EXPORTED, db, bytes: SPECTRA });
    } finally {
      db.close();
    }
  });
});
