// Each call here compiles. Whether its options go together is found when it runs.
import Database from "libsql";
import { afterAll, describe, expect, it } from "vitest";
import { compile, diagnose, EXPORTED, IMPORTS } from "../docs/compiler.js";
import { runSample } from "../docs/samples.js";

const PRELUDE = `
  const blob = new Uint8Array(8);
  const file = encode([1], npy("f64"));
  const column = { table: "t", column: "v" };
  const absent = undefined as number | undefined;
  const yes = blob.length > 0;
  type Format = import("blobcodec").Format;
  type FormatObject = import("blobcodec").FormatObject;
  type DecodeOptions = import("blobcodec").DecodeOptions;
`.replaceAll("\n", "");

const WITH_OWN_LAYOUT = [
  'npy("f64")',
  'npy("f64be")',
  'npy("c64")',
  'npy("bool")',
  'bits(4, { order: "msb" })',
  'bsonVector("f32")',
  'libsqlVector("f32")',
  'pgvector("f32")',
  'postgresArray("f32")',
  'numberList("f32")',
  'counted("u8", "u8")',
  'zlib("u8")',
  'transformed("u8", { read: (cell) => cell })',
];

/** Each call that decodes a column, with no cell that could be at fault. */
const columnCalls = (format, options) => [
  `codec(${format}, { ${options} })`,
  `decodeColumn([], ${format}, { ${options} })`,
  `decodeColumnAsync([], ${format}, { ${options} })`,
  `readColumn(db, { ...column, format: ${format}, ${options} })`,
];

const REFUSED = [
  ...WITH_OWN_LAYOUT.flatMap((format) => [`counted(${format}, "u32le")`, `decode(blob, ${format}, { stride: 8 })`]),
  'counted(sliced("u8", 1), "u8")',
  'counted(yes ? npy("f32") : zlib("f32le"), "u8")',
  'decode(file, npy("f64"), { offset: 0 })',
  'decode(blob, sliced("u8", 1), { offset: 1 })',
  'decode(blob, "u8", { as: "f32", into: new Float64Array(8) })',
  'decode(blob, "u8", { as: "f64", into: new Float32Array(8) })',
  'decode(blob, "u8", { scale: 2, into: new Uint8Array(8) })',
  ...columnCalls('npy("f64")', "offset: 4"),
  ...columnCalls('numberList("f64")', "stride: 8"),
  ...columnCalls('"f32le"', 'nullRows: "nan"'),
  ...columnCalls('"i16le"', 'nullRows: "nan", length: 2'),
  ...columnCalls('"u8"', "bias: 1, into: new Uint8Array(8)").slice(1),
  'decodeColumn(blob, "u8")',
  'decodeColumn("0102", "u8", { encoding: "hex" })',
  'decodeColumnAsync(blob, "u8")',
  'encode([1], sliced("u8", 1))',
  'encode([1], sliced("u8", 1), { length: 1 })',
  'encode([1], "u8", { length: 1, offset: 1 })',
  'encode([1], "u8", { length: 1, stride: 1 })',
  'encode([1], "u8", { length: 1, encoding: "hex" })',
  'encodeColumn([], "u8", { length: 1, encoding: "hex" })',
];

const VALID = [
  'counted("f64le", "u32le")',
  'counted(wordSwapped("f32be"), "u8")',
  'counted(record({ x: "u8" }, { layout: "c" }), "u8")',
  'counted(parseFormat("f32le"), "u8")',
  'counted(wordSwapped("f32be") as FormatObject, "u8")',
  'counted(yes ? wordSwapped("f32be") : npy("f32"), "u8")',
  'counted(yes ? "f32le" : npy("f32"), "u8")',
  'counted([wordSwapped("f32be"), zlib("f32le")][0], "u8")',
  'counted("u8" as any, "u8")',
  'counted("u8" as any, "u8" as any)',
  'counted("u8" as never, "u8")',
  '(<F extends Format>(format: F) => counted(format, "u8"))("u8")',
  '(<F extends FormatObject>(format: F) => decode(blob, format, { offset: 4 }))(wordSwapped("f32be"))',
  '(<O extends DecodeOptions>(options: O) => decode(file, npy("f64"), options))({})',
  'decode(blob, "u8", { offset: 1, stride: 2 })',
  'decode(blob, sliced("u8", 1), { stride: 2 })',
  'decode(file, npy("f64"), { offset: absent })',
  'decode(file, npy("f64"), { offset: undefined })',
  'decode(file, npy("f64"), { offset: undefined as any })',
  'decode(file, npy("f64"), {} as any)',
  'decode(file, npy("f64"), {} as DecodeOptions)',
  'decode(file, npy("f64"), yes ? {} : { offset: 1 })',
  'decode(file, npy("f64"), undefined)',
  'decode(blob, "u8" as any, { offset: 1 })',
  'decode(blob, "u8", { nullRows: "nan", length: 8 })',
  'decode(blob, "u8", { as: "f32", into: new Float32Array(8) })',
  'decode(blob, "u8", { scale: 2, into: new Float32Array(8) })',
  'decode(blob, "u8", { scale: absent, into: new Uint8Array(8) })',
  ...columnCalls('"f32le"', "offset: 4, stride: 8"),
  ...columnCalls('npy("f64")', "offset: absent"),
  ...columnCalls('"f32le"', 'nullRows: "nan", length: 2'),
  ...columnCalls('"i16le"', 'nullRows: "nan", length: 2, as: "f32"'),
  ...columnCalls('"i16le"', 'nullRows: "nan", length: 2, scale: 2'),
  ...columnCalls('parseFormat("f32le")', 'nullRows: "nan", length: 2'),
  ...columnCalls('"u8"', 'nullRows: yes ? "keep" : "nan"'),
  ...columnCalls('"u8"', 'nullRows: "nan", length: 2, into: new Float32Array(8)').slice(1),
  'decodeColumn([], codec("f32le", { length: 2 }), { nullRows: "nan" })',
  'decodeColumn([blob] as any, "u8")',
  'decodeColumn(yes ? [blob] : blob, "u8")',
  'readColumn(db, { ...column, format: "u8", onProgress: ({ rows }) => rows.toFixed() })',
  'encode([1], "u8" as any)',
  'encode([1], yes ? zlib("u8") : sliced("u8", 1))',
  'encode([1], "u8", { length: 1, offset: absent })',
  'encode([1], "u8", {} as any)',
  'encodeColumn([null], sliced("u8", 1))',
  'Promise.resolve("f32le").then(parseFormat).then(zlib)',
];

const HEAD = `${IMPORTS} declare const db: import("libsql").Database; ${PRELUDE}`;

const errorsOf = (calls) =>
  compile("refusals", [[HEAD, ...calls].join(";\n")], ({ program, files }) => diagnose(program, files[0]));

describe("the compiler", () => {
  it("takes each of these calls", () => {
    expect(errorsOf([...REFUSED, ...VALID])).toEqual([]);
  });

  it("names a mistyped option", () => {
    const calls = ['codec("u8", ', 'decode(blob, "u8", ', 'encode([1], "u8", ', 'decodeColumn([], codec("u8"), '];
    const errors = errorsOf(calls.map((call) => `${call}{ length: 1, lenght: 1 })`));
    expect(errors.map((error) => JSON.stringify(error))).toEqual(calls.map(() => expect.stringContaining("'lenght'")));
  });
});

describe("when it runs", () => {
  const db = new Database(":memory:");
  db.exec("create table t (v blob)");
  afterAll(() => void db.close());
  const run = (call) => runSample({ code: `${PRELUDE} await ${call};`, language: "ts" }, { ...EXPORTED, db });

  it.each(REFUSED)("%s throws a TypeError", (call) => expect(run(call)).rejects.toThrow(TypeError));
  it.each(VALID)("%s succeeds", run);
});
