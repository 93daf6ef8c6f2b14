import { describe, expect, it } from "vitest";
import { kernelCalls } from "./count-kernel-calls.js";

/**
 * Defines the same tests for each backend. A `test` fails on "wasm" if no kernel ran, and on "js" if one did.
 * `test.early` is for calls that end before any value moves.
 */
export function eachBackend(title, define, backends = ["wasm", "js", "auto"]) {
  describe.each(backends)(`${title} (%s)`, (backend) => {
    const checked = (mustRun) => (name, body) =>
      it(name, async () => {
        const before = kernelCalls.count;
        await body();
        const calls = kernelCalls.count - before;
        if (backend === "js") expect(calls, "wasm kernel calls").toBe(0);
        if (backend === "wasm" && mustRun) expect(calls, "wasm kernel calls").toBeGreaterThan(0);
      });
    define({ backend }, Object.assign(checked(true), { early: checked(false) }));
  });
}

/** For a subject that `auto` adds nothing to, where a third run would only repeat one of these two. */
export const bothBackends = (title, define) => eachBackend(title, define, ["wasm", "js"]);
