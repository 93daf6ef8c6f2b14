import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, readdirSync, writeFileSync } from "node:fs";
import { get } from "node:http";
import { join } from "node:path";
import { text } from "node:stream/consumers";
import { setTimeout as sleep } from "node:timers/promises";
import { build as esbuild } from "esbuild";
import { build, preview } from "vite";
import { describe, expect, inject, it, onTestFinished } from "vitest";
import { launchChromium } from "../browser/chromium.js";
import { run, runtime } from "./install.js";

const folder = inject("consumer");
const ON_WASM = { status: { available: true }, failed: [], guess: "f64be" };
const onJs = (why) => ({ ...ON_WASM, status: { available: false, reason: expect.stringMatching(why) } });

describe("the installed package", () => {
  it.each([
    ["this Node", process.execPath, []],
    ["Node 24", runtime("node"), []],
    ["Bun", runtime("bun"), ["--no-install"]],
    ["Deno", runtime("deno"), ["run", "--cached-only"]],
  ])("runs on wasm in %s", (_, command, flags) => {
    expect(JSON.parse(run(folder, command, ...flags, "main.js"))).toEqual(ON_WASM);
  });

  it("falls back under node --jitless, and says why", () => {
    expect(JSON.parse(run(folder, process.execPath, "--jitless", "main.js"))).toEqual(onJs(/no WebAssembly/));
  });

  it.each(["node", "bun"])("reads one snapshot through %s:sqlite", (name) => {
    expect(JSON.parse(run(folder, runtime(name), "sqlite.js", `${name}.db`))).toEqual({
      report: ["9003 0 null 1,255 9007199254740993 68000"],
      batched: name === "node" ? [9003, 9003, 2000, 18_000] : [9003, 9003],
      ownWrite: expect.stringMatching(/connection wrote/),
      rawText: Array(2).fill("192,65281,1,16640,2,3 BAD_INPUT 4"),
    });
  });

  it("runs on wasm in a workerd request handler", async () => {
    const outdir = join(folder, "edge");
    const conditions = ["workerd", "worker", "browser"];
    await esbuild({
      entryPoints: [join(folder, "edge.js")],
      bundle: true,
      format: "esm",
      conditions,
      loader: { ".wasm": "copy" },
      outdir,
    });
    const modules = readdirSync(outdir)
      .filter((name) => name.endsWith(".wasm"))
      .map((name) => `(name = "${name}", wasm = embed "${name}")`);
    const socketPath = join(outdir, "socket");
    writeFileSync(
      join(outdir, "config.capnp"),
      `using Workerd = import "/workerd/workerd.capnp";
      const config :Workerd.Config = (
        services = [(name = "main", worker = (
          compatibilityDate = "2025-01-01",
          modules = [(name = "edge.js", esModule = embed "edge.js"), ${modules}]
        ))],
        sockets = [(name = "http", address = "unix:${socketPath}", http = (), service = "main")]
      );`,
    );
    const server = spawn(runtime("workerd"), ["serve", "config.capnp"], { cwd: outdir, stdio: "inherit" });
    onTestFinished(() => server.kill());
    while (!existsSync(socketPath) && server.exitCode === null) await sleep(50);
    for (const _ of ["first", "second"]) {
      const [response] = await once(get({ socketPath, agent: false }), "response");
      expect(JSON.parse(await text(response))).toEqual(ON_WASM);
    }
  });

  it.each([
    ["on wasm", {}, ON_WASM],
    ["on JS under a strict CSP", { "Content-Security-Policy": "script-src 'self'" }, onJs(/Content Security/i)],
  ])("runs %s in Chromium through a Vite build, on the page and in a Worker", async (_, headers, expected) => {
    const config = { root: folder, configFile: false, logLevel: "error" };
    await build(config);
    const server = await preview({ ...config, preview: { host: "127.0.0.1", headers } });
    const browser = await launchChromium();
    onTestFinished(() => browser.close().then(() => server.close()));
    const page = await browser.newPage();
    await page.goto(server.resolvedUrls.local[0]);
    expect(await page.evaluate("window.reports")).toEqual([expected, { ...expected, arrived: true, opfs: true }]);
  });
});
