// Opens the page of `npm run bench:browser` in Chromium, and works it as a user would.
import { mkdtempSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, expect, onTestFinished } from "vitest";
import { removeFolder } from "../support/folders.js";
import { serveBenchPage } from "./bench-server.js";
import { launchChromium } from "./chromium.js";

const [browser, server] = [await launchChromium(), await serveBenchPage()];
export const folder = mkdtempSync(join(tmpdir(), "blobcodec-page-"));
afterAll(async () => {
  server.stop();
  await browser.close();
  removeFolder(folder);
});

export function saved(name, contents) {
  writeFileSync(join(folder, name), contents);
  return join(folder, name);
}

/** The test fails if the page throws, or sends anything but a GET to its own server. */
export async function openPage(options) {
  const page = await browser.newPage(options);
  const faults = [];
  page.on("pageerror", (error) => faults.push(error));
  page.on("request", (request) => {
    if (request.method() !== "GET" || !request.url().startsWith(server.address)) faults.push(request.url());
  });
  onTestFinished(() => page.close().then(() => expect(faults).toEqual([])));
  await page.goto(server.address);
  await page.getByText("SIMD is available").waitFor();
  const session = await page.context().newCDPSession(page);
  async function drag(data) {
    for (const type of ["dragEnter", "dragOver", "drop"])
      await session.send("Input.dispatchDragEvent", { type, x: 50, y: 50, data: { dragOperationsMask: 1, ...data } });
  }
  return {
    page,
    drop: (...files) => drag({ items: [], files }),
    dropText: (data) => drag({ items: [{ mimeType: "text/plain", data }] }),
    press: (name) => page.getByRole("button", { name }).click(),
    setFormat: (format) => page.fill("[name=format]", format),
    outcome: () => page.getByText(/^(Done|Failed|Stopped)/).textContent({ timeout: 200_000 }),
    shows: (selector, text) => expect.poll(() => page.innerText(selector), { timeout: 30_000 }).toMatch(text),
    sizes: () => page.locator("td:first-child").allInnerTexts(),
  };
}
