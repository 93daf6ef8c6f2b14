// src/formats/zlib/inflaters.ts reads private fields of fflate's stream, to learn where the data ends.
import { readFileSync } from "node:fs";
import { constants, deflateRawSync } from "node:zlib";
import { Inflate } from "fflate";
import { expect, it } from "vitest";
import { randomBytes } from "../support/bytes.js";

const manifest = (folder) => JSON.parse(readFileSync(`${folder}/package.json`, "utf8"));

it("fflate is pinned to the version that is installed", () => {
  expect(manifest(".").devDependencies.fflate).toBe(manifest("node_modules/fflate").version);
});

it.each([
  ["stored", { level: 0 }],
  ["fixed", { strategy: constants.Z_FIXED }],
  ["dynamic", {}],
])("fflate's private fields show the end of %s blocks, and the bytes after it", (_, options) => {
  for (let size = 300; size < 316; size++) {
    const data = deflateRawSync(
      randomBytes(size, size).map((byte) => byte & 7),
      options,
    );
    const stream = new Inflate(() => {});
    const hasEnded = () => Boolean(stream.s.f && !stream.s.l);
    stream.push(data.subarray(0, -1));
    expect(hasEnded()).toBe(false);
    stream.push(Buffer.concat([data.subarray(-1), Buffer.alloc(5)]));
    expect([hasEnded(), stream.p.length - (stream.s.p > 0 ? 1 : 0)]).toEqual([true, 5]);
  }
});
