import { defineConfig } from "vitest/config";

interface Suite {
  folder: string;
  /** Runs once before the suite, to install what it needs. */
  setup?: string;
}

/** Each has an npm script. A test belongs to the innermost of these folders that holds it. */
const SUITES: Record<string, Suite> = {
  main: { folder: "test" },
  guesses: { folder: "test/inspect/guesses" },
  command: { folder: "test/cli" },
  drivers: { folder: "test/drivers", setup: "test/drivers/install.ts" },
  servers: { folder: "test/drivers/servers", setup: "test/drivers/install.ts" },
  versions: { folder: "test/versions", setup: "test/versions/runtimes.ts" },
  compiler: { folder: "test/compiler" },
  browser: { folder: "test/browser" },
  limits: { folder: "test/limits" },
  package: { folder: "test/package", setup: "test/package/install.ts" },
  slow: { folder: "test/slow" },
};

const suitesInside = (outer: string): string[] =>
  Object.values(SUITES).flatMap(({ folder }) => (folder.startsWith(`${outer}/`) ? `${folder}/**` : []));

const project = ([name, { folder, setup }]: [string, Suite]) => ({
  test: {
    name,
    include: [`${folder}/**/*.test.ts`],
    exclude: ["**/node_modules/**", ...suitesInside(folder)],
    setupFiles: ["test/support/count-kernel-calls.ts", "test/support/dirty-memory.ts"],
    globalSetup: setup ?? [],
    // Starting a process and loading the source again for each file would take a third of the time.
    isolate: name !== "main",
    testTimeout: 300_000,
    hookTimeout: 300_000,
    // The built package is loaded by Node itself, as a dependent would load it.
    server: { deps: { external: [/\/dist\//] } },
  },
});

export default defineConfig({
  test: {
    maxWorkers: "100%",
    projects: Object.entries(SUITES).map(project),
    coverage: {
      include: ["src/**/*.ts"],
      // The command and the loader for workerd run only in other processes, where nothing is counted.
      exclude: ["src/cli/**", "src/backends/wasm/module.workerd.ts"],
      reporter: [["text", { skipFull: true }], "html", "json"],
      reportOnFailure: true,
      reportsDirectory: "build/coverage",
    },
  },
});
