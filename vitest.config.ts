import { defineConfig } from "vitest/config";

/** Suites that need more than Node, or more than a minute. Each has a folder in test/ and an npm script. */
const SUITES = ["servers", "compiler", "browser", "limits", "package", "slow"];

const project = (name: string, include: string, exclude: string[] = []) => ({
  test: {
    name,
    include: [`${include}/**/*.test.ts`],
    exclude: ["**/node_modules/**", ...exclude],
    setupFiles: ["test/support/count-kernel-calls.ts"],
    globalSetup: name === "package" ? ["test/package/install.ts"] : [],
    testTimeout: 300_000,
    hookTimeout: 300_000,
    // The built package is loaded by Node itself, as a dependent would load it.
    server: { deps: { external: [/\/dist\//] } },
  },
});

export default defineConfig({
  test: {
    maxWorkers: "100%",
    projects: [
      project(
        "main",
        "test",
        SUITES.map((name) => `test/${name}/**`),
      ),
      ...SUITES.map((name) => project(name, `test/${name}`)),
    ],
  },
});
