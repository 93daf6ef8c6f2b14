import { describe, expect, it } from "vitest";
import { publicDeclarations } from "../../scripts/public-declarations.js";

const pruned = (files) => Object.fromEntries(publicDeclarations(["index"], (name) => files[name]));
const lines = (...parts) => `${parts.join("\n")}\n`;

describe("the shipped declarations", () => {
  it("keep each overload with its comment, and drop what only the inside uses", () => {
    const overloads = [
      "/** One. */",
      "export declare function f(inner: A): void;",
      "/** @deprecated Two. */",
      "export declare function f(): { inner: 1 };",
    ];
    const index = lines('export { f } from "./calls/f.js";');
    expect(
      pruned({
        index,
        "calls/f": lines(
          'import type { A, B } from "../types.js";',
          'import { Engine } from "../engine.js";',
          "/** Inside. */",
          "export declare function inner(b: B): Engine;",
          ...overloads,
        ),
        types: lines("export type A = 1;", "export type B = 2;"),
      }),
    ).toEqual({
      index,
      "calls/f": lines('import type { A } from "../types.js";', ...overloads),
      types: lines("export type A = 1;"),
    });
  });

  it("follow renamed, computed, inherited and inline references", () => {
    const files = {
      index: lines('export { type A as Renamed } from "./a.js";'),
      a: lines(
        'import { type Base as Parent } from "./b.js";',
        "declare const brand: unique symbol;",
        "declare const one: 1, two: Two;",
        "type Two = 2;",
        'export interface A extends Parent { [brand]: import("./b.js").Box<typeof one>; next: A }',
        "export {};",
      ),
      b: lines("export interface Base {}", "export type Box<T> = T[];"),
    };
    expect(pruned(files)).toEqual(files);
  });

  it.each(['export * from "./a.js";', 'import * as a from "./a.js";'])("are refused for %s", (index) => {
    expect(() => pruned({ index })).toThrow(`cannot prune this: ${index}`);
  });
});
