// Each shape that a cell comes in, and text in both directions.
import { codec, decode, type TextEncoding, toBytes, toText } from "blobcodec";
import { type Job, NATIVE_READERS } from "../job.js";
import { cell, copyOut, row } from "./row.js";

function fromText(name: string, encoding: "hex" | "base64" | "latin1", spell = (text: string) => text, start = 0): Job {
  return row(`${name} to f64le`, (size) => {
    const text = Buffer.from(spell(cell(size).toString(encoding)), "latin1").toString("latin1");
    const options = { encoding };
    const write = (): Float64Array => {
      const values = new Float64Array(size / 8);
      Buffer.from(values.buffer).write(start ? text.slice(start) : text, encoding);
      return values;
    };
    const from = NATIVE_READERS[encoding];
    const native = from && { [from.name]: () => new Float64Array(from(start ? text.slice(start) : text).buffer) };
    const viaBuffer = () => new Float64Array(copyOut(Buffer.from(start ? text.slice(start) : text, encoding)));
    return [
      () => decode(text, "f64le", options),
      { "Buffer.from, copied out": viaBuffer, "Buffer.write": write, ...native },
    ];
  });
}

function asText(encoding: TextEncoding & BufferEncoding): Job {
  return row(`toText ${encoding}`, (size) => {
    const bytes = cell(size);
    return [() => toText(bytes, encoding), { "Buffer.toString": () => bytes.toString(encoding) }];
  });
}

export const INPUT_JOBS: Job[] = [
  row("a Buffer to f64le", (size) => {
    const bytes = cell(size);
    return [() => decode(bytes, "f64le"), { slice: () => new Float64Array(copyOut(bytes)) }];
  }),
  row("an ArrayBuffer to f64le", (size) => {
    const buffer = copyOut(cell(size));
    return [() => decode(buffer, "f64le"), { slice: () => new Float64Array(buffer.slice(0)) }];
  }),
  row("a BSON Binary to f64le", (size) => {
    const binary = { sub_type: 0, buffer: cell(size), position: size };
    return [
      () => decode(binary, "f64le"),
      { slice: () => new Float64Array(copyOut(binary.buffer, 0, binary.position)) },
    ];
  }),
  row("an array of bytes to f64le", (size) => {
    const list = JSON.parse(JSON.stringify([...cell(size)]));
    return [() => decode(list, "f64le"), { "new Uint8Array": () => new Float64Array(new Uint8Array(list).buffer) }];
  }),
  fromText("base64 in lines", "base64", (text) => text.replace(/.{76}/g, "$&\n")),
  fromText("\\x hex", "hex", (text) => `\\x${text}`, 2),
  fromText("latin1", "latin1"),
  row("base64 in a Buffer to f64le", (size) => {
    const text = Buffer.from(cell(size).toString("base64"));
    const { decode } = codec("f64le", { encoding: "base64" });
    return [
      () => decode(text),
      { "Buffer.from, copied out": () => new Float64Array(copyOut(Buffer.from(text.toString("latin1"), "base64"))) },
    ];
  }),
  row("toBytes base64", (size) => {
    const text = cell(size).toString("base64");
    return [() => toBytes(text, "base64"), { "Buffer.from": () => Buffer.from(text, "base64") }];
  }),
  asText("base64"),
  asText("hex"),
  asText("latin1"),
];
