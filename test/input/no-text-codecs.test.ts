import { expect, it } from "vitest";
import { inChild } from "../support/child.js";

it.each(["wasm", "js", "auto"])("text works without TextEncoder, TextDecoder, atob and Buffer (%s)", (backend) => {
  const source = `const { log } = console;
    for (const name of ["TextEncoder", "TextDecoder", "atob", "btoa", "Buffer"]) delete globalThis[name];
    const { decode, toText } = await import("blobcodec");
    const { cstring, decodeRecords, encodeRecords, record } = await import("blobcodec/records");
    const o = { backend: "${backend}" };
    const code = (call) => { try { call(); } catch (error) { return error.code; } };
    const layout = record({ name: cstring() }, { layout: "packed" });
    const stored = encodeRecords({ name: ["\\ufeff100% é€😀\\n and more"] }, layout, o);
    log(JSON.stringify([
      [...decode("0000c03f", "f32le", { ...o, encoding: "hex" }), ...decode("AADAPw==", "f32le", { ...o, encoding: "base64" })],
      toText(stored, "hex"),
      toText(stored, "base64"),
      decodeRecords(stored, layout, o).name,
      code(() => decode("0\\u0130", "u8", { ...o, encoding: "hex" })),
      code(() => decodeRecords(Uint8Array.of(0xc3, 0), layout, o)),
    ]));`;
  const name = "\ufeff100% é€😀\n and more";
  const stored = Buffer.from(`${name}\0`);
  expect(inChild(source)).toEqual([
    [1.5, 1.5],
    stored.toString("hex"),
    stored.toString("base64"),
    [name],
    "BAD_TEXT",
    "BAD_TEXT",
  ]);
});
