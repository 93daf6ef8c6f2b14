// The edge runtime of Next.js has a `process`, whose Node functions throw.
import { spawn, spawnSync } from "node:child_process";
import { cpSync, rmSync } from "node:fs";
import { join, resolve } from "node:path";
import { deflateSync } from "node:zlib";
import { beforeAll, describe, expect, inject, it, vi } from "vitest";
import { CHILD_ENV, installNested } from "../../scripts/nested.js";

const APP = "test/package/next";
const NEXT = resolve(APP, "node_modules/next/dist/bin/next");
const OPTIONS = {
  cwd: APP,
  env: { ...CHILD_ENV, NODE_ENV: "production", NEXT_TELEMETRY_DISABLED: "1", NO_COLOR: "1" },
};

describe("an edge route of a Next.js build", () => {
  let origin: string;
  let buildLog: string;
  const read = async (reader, cell) => (await fetch(`${origin}/edge?reader=${reader}&cell=${cell}`)).json();

  beforeAll(async () => {
    await installNested(APP);
    const installed = join(APP, "node_modules/blobcodec");
    for (const stale of [installed, join(APP, ".next")]) rmSync(stale, { recursive: true, force: true });
    cpSync(join(inject("consumer"), "node_modules/blobcodec"), installed, { recursive: true });
    const build = spawnSync(process.execPath, [NEXT, "build"], { ...OPTIONS, encoding: "utf8" });
    buildLog = build.stdout + build.stderr;
    expect(build.status, buildLog).toBe(0);

    const server = spawn(process.execPath, [NEXT, "start", "--hostname", "127.0.0.1", "--port", "0"], OPTIONS);
    let log = "";
    for (const stream of [server.stdout, server.stderr]) stream.on("data", (text) => (log += text));
    try {
      await vi.waitFor(() => expect(log).toContain("Ready"), 60_000);
    } catch (error) {
      server.kill();
      throw error;
    }
    [origin] = /http:\/\/127\.0\.0\.1:\d+/.exec(log);
    return () => server.kill();
  });

  it("is built with no complaint about the package", () => {
    expect(buildLog).not.toMatch(/node_modules\/blobcodec|Node\.js (API|module)/);
  });

  it("lets the guard pass floats that start like zlib", async () => {
    const cell = "789c233d0000c03f000000c00000803f";
    const first = Buffer.from(cell, "hex").readFloatLE();
    expect(await read("guarded", cell)).toEqual({ edge: true, values: [first, 1.5, -2, 1] });
  });

  it.each([4, 1536])("reads %i compressed floats with no options", async (length) => {
    const values = Float32Array.from({ length }, (_, index) => (index % 100) / 4);
    expect(await read("zlib", deflateSync(values).toString("hex"))).toEqual({ edge: true, values: [...values] });
  });

  it("lets the guard refuse a list that was stored as text", async () => {
    const cell = Buffer.from("[0.5, 1.5, 2.25]").toString("hex");
    expect(await read("guarded", cell)).toMatchObject({ edge: true, code: "BAD_INPUT" });
  });
});
