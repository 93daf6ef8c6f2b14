// The SQLite cases also run under Bun's test runner, whose older versions lack `onTestFinished`.
import * as runner from "vitest";

const pending = [];
if (globalThis.Bun) {
  runner.afterEach(() => {
    while (pending.length > 0) pending.pop()();
  });
}

export const onTestFinished = (work) => (globalThis.Bun ? pending.push(work) : runner.onTestFinished(work));
