// Playwright drives only its own build of Firefox. Puppeteer drives a stock one, through WebDriver BiDi.
import { cpSync, mkdtempSync } from "node:fs";
import { join, resolve } from "node:path";
import { launch } from "puppeteer-core";
import { createServer } from "vite";
import { afterAll, expect, it, onTestFinished } from "vitest";
import { writeDatabase } from "../package/database.js";
import { removeFolder } from "../support/folders.js";
import { serveBenchPage } from "./bench-server.js";
import { findProgram } from "./programs.js";

const browser = await launch({
  browser: "firefox",
  executablePath: findProgram("firefox-esr", "FIREFOX"),
  // The tests need only 127.0.0.1, so Firefox's own services are given no way out.
  extraPrefsFirefox: { "network.dns.disabled": true },
});
// Inside this package and without a package.json of its own, the consumer imports the build by its name.
const folder = mkdtempSync(resolve("build/firefox-"));
cpSync("test/package/consumer", folder, { recursive: true, filter: (path) => !path.endsWith("package.json") });
writeDatabase(folder);
afterAll(() => browser.close().finally(() => removeFolder(folder)));

async function open(address) {
  const page = await browser.newPage();
  await page.goto(address);
  return page;
}

it("the library runs on wasm in Firefox, on the page and in a Worker", async () => {
  const server = await createServer({
    root: folder,
    cacheDir: join(folder, "cache"),
    configFile: false,
    server: { host: "127.0.0.1", hmr: false },
  });
  onTestFinished(() => server.close());
  await server.listen();
  const page = await open(server.resolvedUrls.local[0]);
  const expected = { status: { available: true }, failed: [], guess: "f64be" };
  expect(await page.evaluate("window.reports")).toEqual([expected, { ...expected, arrived: true, opfs: true }]);
});

it("the page times the built-in data and a database in Firefox", async () => {
  const { address, stop } = await serveBenchPage();
  onTestFinished(stop);
  const page = await open(address);
  const textOf = (selector) => page.$eval(selector, (element) => element.textContent);
  async function run() {
    await page.click("#run");
    await page.waitForSelector("#stop:disabled", { timeout: 200_000 });
    return textOf("[role=status]");
  }

  expect(await run()).toMatch(/^Done: decode, f64be, in Firefox \d+\. Wasm (leads|has)/);
  expect(await page.$$("#chart [data-name=wasm] circle")).toHaveLength(9);

  await (await page.$("#picker")).uploadFile(join(folder, "rows.db"), join(folder, "rows.db-wal"));
  await page.waitForSelector("#first-row polyline");
  expect(await run()).toMatch(/^Done: readColumn, f64be, on t\.v of rows\.db, in Firefox \d+\. Verdict: .*wasm/);
  expect(await textOf("#scope")).toContain("300 rows");
});
