import { spawn } from "node:child_process";
import { createInterface } from "node:readline";
import { expect, it, onTestFinished } from "vitest";
import { launchChromium } from "./chromium.js";

async function serve() {
  const server = spawn(process.execPath, ["--import", "tsx", "bench/browser/serve.ts"], {
    stdio: ["ignore", "pipe", "inherit"],
  });
  onTestFinished(() => server.kill());
  for await (const line of createInterface(server.stdout)) {
    const [url] = /http:\/\/127\.0\.0\.1:\d+/.exec(line) ?? [];
    if (url) return url;
  }
  throw new Error("The server gave no address.");
}

it("the benchmark page runs every job in Chromium, and draws wasm beside JS", async () => {
  const browser = await launchChromium();
  onTestFinished(() => browser.close());
  const page = await browser.newPage();
  const errors = [];
  page.on("pageerror", (error) => errors.push(error));
  await page.goto(await serve());
  await page.getByText("SIMD is available").waitFor();
  await page.selectOption("[name=size]", { label: "64 KiB" });
  await page.getByRole("button", { name: "Run" }).click();
  const status = await page.getByText(/^(Done|Failed)/).textContent({ timeout: 200_000 });
  const labels = await page.locator("svg text").allTextContents();
  const bars = (name) => labels.filter((label) => new RegExp(`^[\\d.]+ ${name}$`).test(label)).length;
  expect([status, errors]).toEqual([expect.stringContaining(`Done: ${bars("wasm")} jobs`), []]);
  expect([bars("js"), labels]).toEqual([bars("wasm"), expect.arrayContaining(["f64be decode"])]);
});
