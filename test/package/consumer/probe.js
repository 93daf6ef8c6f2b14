// Uses the package as an application would, checks it against DataView, and reports.
import { allocate, codec, decode, encode, swapBytes, toText, wasmStatus } from "blobcodec";
import { bits, npy, numberList, zlib } from "blobcodec/formats";
import { inspect } from "blobcodec/inspect";
import { decodeCopy, encodeCopy } from "blobcodec/postgres";
import { decodeRecords, encodeRecords, record, text } from "blobcodec/records";
import { fileChecks } from "./files.js";

export const VALUES = Float64Array.from({ length: 30_000 }, (_, index) => Math.round(2000 * Math.sin(index / 9)) / 4);

const same = (values) => values.length === VALUES.length && values.every((value, index) => value === VALUES[index]);

function refuses(call, code = "BAD_TEXT") {
  try {
    return !call();
  } catch (error) {
    return error.code === code;
  }
}

async function deflate(bytes) {
  // `Response` would be shorter, but Node's needs WebAssembly.
  const reader = new Blob([bytes]).stream().pipeThrough(new CompressionStream("deflate")).getReader();
  const chunks = [];
  for (let step = await reader.read(); !step.done; step = await reader.read()) chunks.push(step.value);
  return new Blob(chunks).arrayBuffer();
}

export async function probe() {
  const status = wasmStatus();
  const failed = [];
  const blob = new Uint8Array(VALUES.byteLength + 1).subarray(1);
  for (const [index, value] of VALUES.entries()) new DataView(blob.buffer).setFloat64(1 + 8 * index, value);
  const layout = record({ name: text(20), value: "f32be" }, { layout: "c" });
  const deflated = await deflate(blob);
  const name = Array(VALUES.length).fill("ü");

  for (const backend of status.available ? ["wasm", "js", "auto"] : ["js", "auto"]) {
    const options = { backend };
    const swapped = (bytes) => decode(swapBytes(bytes, 8, options), "f64le", options);
    const through = (format, more) =>
      decode(encode(VALUES, format, { backend, ...more }), format, { backend, ...more });
    const resident = allocate(blob.length);
    resident.set(blob);
    const records = decodeRecords(encodeRecords({ name, value: VALUES }, layout, options), layout, options);
    const checks = {
      ...fileChecks(backend),
      decode: same(decode(blob, "f64be", options)),
      encode: encode(VALUES, "f64be", options).every((byte, at) => byte === blob[at]),
      swap: same(swapped(blob.slice())) && same(swapped(resident)),
      hex: same(decode(toText(blob, "hex", options), "f64be", { backend, encoding: "hex" })),
      base64: [toText(blob, "base64", options)]
        .flatMap((text) => [text, text.replace(/.{76}/g, "$&\n")])
        .every((text) => same(decode(text, "f64be", { backend, encoding: "base64" }))),
      strictBase64: ["*", "=", "\u0141", "é"].every((bad) =>
        refuses(() => decode(`${"A".repeat(98)}${bad}${"A".repeat(101)}`, "u8", { backend, encoding: "base64" })),
      ),
      strictHex: ["0z", "0\u0130"].every((bad) => refuses(() => decode(`\\x${"00".repeat(99)}${bad}`, "u8", options))),
      formats: [through("i24be", { scale: 0.25 }), through("f16le"), through(npy("f32"))].every(same),
      bits: same(through(bits(13, { order: "lsb", signed: true }), { scale: 0.25 })),
      list: same(decode(JSON.stringify([...VALUES]), numberList("f32"), options)),
      codec: same(codec("f64be", options).decode(blob)),
      inflate: same(decode(deflated, zlib("f64be"), options)),
      records: same(records.value) && records.name[7] === "ü",
      copy: same(
        (await decodeCopy(new Blob(encodeCopy({ v: [VALUES] }, { v: "f64be" }, options)), { v: "f64be" }, options)).v
          .values,
      ),
    };
    // A browser has no deflater to find.
    if (globalThis.process?.getBuiltinModule?.("zlib")) {
      const stream = encode(VALUES, zlib("f64be"), options);
      const read = (cell, more) => () => decode(cell, zlib("f64be", more), options);
      checks.zlib = same(read(stream)());
      checks.zlibFollowed = refuses(read(Uint8Array.from([...stream, 0])), "BAD_LENGTH");
      checks.zlibCut = refuses(read(stream.subarray(0, -1)), "BAD_LENGTH");
      checks.zlibLimit = refuses(read(stream, { limit: 9999, optional: true }), "TOO_LARGE");
    }
    failed.push(...Object.keys(checks).flatMap((check) => (checks[check] ? [] : `${check} on ${backend}`)));
  }
  return { status, failed, guess: inspect(blob).guesses[0].format };
}
