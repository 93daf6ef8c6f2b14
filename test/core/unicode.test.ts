import { isUtf8 as nodeIsUtf8 } from "node:buffer";
import { runInNewContext } from "node:vm";
import { expect, it } from "vitest";
import { isUtf8, readLoosely, readStrictly } from "../../src/core/unicode.js";
import { inChild } from "../support/child.js";

const TEXT = "\ufeffa é€😀";
const SAVED = {
  "utf-8": Buffer.from(TEXT),
  "utf-16le": Buffer.from(TEXT, "utf16le"),
  "utf-16be": Buffer.from(TEXT, "utf16le").swap16(),
};

it.each(Object.entries(SAVED))("reads %s from any memory and any realm", (charset, bytes) => {
  const shared = new Uint8Array(new SharedArrayBuffer(bytes.length));
  shared.set(bytes);
  for (const source of [bytes, shared, runInNewContext("Uint8Array.from(bytes)", { bytes })]) {
    expect([readStrictly(source, charset), readLoosely(source)]).toEqual([TEXT, TEXT]);
  }
});

it.each(Object.entries(SAVED))("repairs a cut character of %s only when it reads loosely", (charset, bytes) => {
  for (const cut of [bytes.subarray(0, -1), bytes.subarray(0, -2)]) {
    expect(readStrictly(cut, charset)).toBeUndefined();
    expect(readLoosely(cut, charset)).toMatch(/^\ufeffa é€\ufffd+$/);
  }
});

it("takes a character that the limit cuts for valid, but not one that the end cuts", () => {
  const bytes = SAVED["utf-8"];
  for (let size = 0; size <= bytes.length; size++) {
    expect(isUtf8(bytes, size)).toBe(true);
    expect(isUtf8(bytes.subarray(0, size))).toBe(nodeIsUtf8(bytes.subarray(0, size)));
  }
  expect([1, 2].map((limit) => isUtf8(Uint8Array.of(65, 255, 65), limit))).toEqual([true, false]);
});

it("writes text where TextEncoder gives the arrays of another realm", () => {
  const source = `const { runInNewContext } = await import("node:vm");
    const { encode } = TextEncoder.prototype;
    TextEncoder.prototype.encode = function (text) {
      return runInNewContext("Uint8Array.from(bytes)", { bytes: encode.call(this, text) });
    };
    const { cstring, encodeRecords, record } = await import("blobcodec/records");
    console.log(JSON.stringify([...encodeRecords({ name: ["é"] }, record({ name: cstring() }, { layout: "packed" }))]));`;
  expect(inChild(source)).toEqual([0xc3, 0xa9, 0]);
});

it("reads UTF-16 without TextDecoder", () => {
  const source = `const { log } = console;
    for (const name of ["TextEncoder", "TextDecoder", "Buffer"]) delete globalThis[name];
    const { decode } = await import("blobcodec");
    const cells = [[0xff, 0xfe, 50, 0, 97, 0], [0xfe, 0xff, 0, 50, 0, 97]];
    log(JSON.stringify(cells.map((cell) => decode(Uint8Array.from(cell), "u8", { encoding: "hex" })[0])));`;
  expect(inChild(source)).toEqual([0x2a, 0x2a]);
});
