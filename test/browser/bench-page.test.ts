import { spawn } from "node:child_process";
import { createInterface } from "node:readline";
import { afterAll, beforeAll, expect, it, onTestFinished } from "vitest";
import { launchChromium } from "./chromium.js";

let [server, browser, address] = [];
beforeAll(async () => {
  [browser, address] = [await launchChromium(), await serve()];
});
afterAll(() => browser.close().finally(() => server.kill()));

async function serve() {
  server = spawn(process.execPath, ["--import", "tsx", "bench/browser/serve.ts"], {
    stdio: ["ignore", "pipe", "inherit"],
  });
  for await (const line of createInterface(server.stdout)) {
    const [url] = /http:\/\/127\.0\.0\.1:\d+/.exec(line) ?? [];
    if (url) return url;
  }
  throw new Error("The server gave no address.");
}

async function openPage(script) {
  const page = await browser.newPage();
  const errors = [];
  page.on("pageerror", (error) => errors.push(error));
  onTestFinished(() => page.close().then(() => expect(errors).toEqual([])));
  if (script) await page.addInitScript(script);
  await page.goto(address);
  await page.getByText("SIMD is available").waitFor();
  return {
    page,
    outcome: () => page.getByText(/^(Done|Failed)/).textContent({ timeout: 200_000 }),
    lines: () =>
      page
        .locator("svg g")
        .evaluateAll((all) => all.map((line) => `${line.dataset.name} ${line.querySelectorAll("circle").length}`)),
    drop: (name, size) =>
      page.evaluate(
        ([name, size]) => {
          const dataTransfer = new DataTransfer();
          dataTransfer.items.add(new File([new Uint8Array(size).fill(3)], name));
          document.body.dispatchEvent(new DragEvent("drop", { dataTransfer, bubbles: true, cancelable: true }));
        },
        [name, size],
      ),
  };
}

it("the page draws each contestant's times by size", async () => {
  const { page, outcome, lines } = await openPage();
  await page.selectOption("[name=format]", "i24le");
  await page.getByRole("button", { name: "Run" }).click();
  expect(await outcome()).toMatch(/^Done: decode, i24le, in Chrome \d+\. Wasm (leads|has)/);
  expect(await lines()).toEqual(["wasm 9", "js 9", "auto 9", "loop 9", "copy 9"]);
  expect(await page.locator("tr").last().innerText()).toMatch(/^4 MiB(\t[\d.]+ .s){5}\t.*wasm/);
});

it.each(["decodeColumn", "encode", "encodeColumn", "swapBytes"])(
  "the page times %s on a dropped file",
  async (call) => {
    const { page, outcome, lines, drop } = await openPage();
    await page.selectOption("[name=call]", call);
    await drop("<b>a.bin", 160);
    expect(await outcome()).toMatch(RegExp(`^Done: ${call}, (f64be|2), on <b>a\\.bin`));
    expect(await lines()).toContain("wasm 2");
  },
);

it("the page names the fault of a file that does not fit", async () => {
  const { outcome, drop } = await openPage();
  await drop("a.bin", 9);
  expect(await outcome()).toMatch(/^Failed: Found 9 bytes/);
});

it("the page fails clearly where the clock stands still", async () => {
  const { outcome, drop } = await openPage("performance.now = () => 7");
  await drop("a.bin", 8);
  expect(await outcome()).toMatch(/^Failed: .*clock stands still/);
});
