import { codec, decodeColumn } from "blobcodec";
import { numberList } from "blobcodec/formats";
import { type Job, onEachBackend, wave } from "../job.js";

/** The length of a common embedding. */
const LENGTH = 1536;
const ARRAYS = { f32: Float32Array, f64: Float64Array, i32: Int32Array };

/** Of an embedding's size, and with a sign that no branch predictor can learn from the one before. */
const sample = (index: number): number => wave(index * index + 1) / 16;
const listOf = (spell: (x: number) => string, first = 0): string =>
  `[${Array.from({ length: LENGTH }, (_, index) => spell(sample(first + index)))}]`;
const digits = (count: number) => (x: number) => Math.fround(x).toPrecision(count);

function reading(name: string, type: keyof typeof ARRAYS, spell: (x: number) => string): Job {
  const Type = ARRAYS[type];
  return {
    name,
    sizes: [LENGTH * Type.BYTES_PER_ELEMENT],
    modes: ["fresh"],
    prepare() {
      const text = listOf(spell);
      const ours = onEachBackend((backend) => {
        const list = codec(numberList(type), { backend });
        return () => list.decode(text);
      });
      return { contestants: { ...ours, "JSON.parse": () => new Type(JSON.parse(text)) } };
    },
  };
}

function writing(type: keyof typeof ARRAYS, scale = 1): Job {
  const Type = ARRAYS[type];
  return {
    name: `${type} to JSON`,
    sizes: [LENGTH * Type.BYTES_PER_ELEMENT],
    modes: ["fresh"],
    prepare() {
      const values = new Type(LENGTH).map((_, index) => scale * sample(index));
      const ours = onEachBackend((backend) => {
        const list = codec(numberList(type), { backend });
        return () => list.encode(values);
      });
      return {
        contestants: { ...ours, "JSON.stringify": () => JSON.stringify(Array.from(values)) },
        // JSON.stringify gives a float32 the digits of a float64.
        meaning: (text) => new Type(JSON.parse(text as string)),
      };
    },
  };
}

const column: Job = {
  name: "JSON column to f32, 1,536 a row",
  sizes: [500 * 4 * LENGTH],
  modes: ["fresh"],
  prepare(size) {
    const cells = Array.from({ length: size / 4 / LENGTH }, (_, row) => listOf(digits(9), row * LENGTH));
    const format = numberList("f32");
    const ours = onEachBackend((backend) => () => decodeColumn(cells, format, { backend }));
    const parse = (): Float32Array => {
      const values = new Float32Array(size / 4);
      for (const [row, cell] of cells.entries()) values.set(JSON.parse(cell), row * LENGTH);
      return values;
    };
    return { contestants: { ...ours, "JSON.parse": parse } };
  },
};

/** As a spreadsheet saves it, with one field in ten empty. */
const spreadsheet = (isQuoted: boolean): Job => ({
  name: `CSV with ${isQuoted ? "quotes and " : ""}missing values to f64`,
  sizes: [8 * LENGTH],
  modes: ["fresh"],
  prepare() {
    const quote = isQuoted ? '"' : "";
    const field = (index: number): string => (index % 10 === 3 ? "" : quote + sample(index).toFixed(4) + quote);
    const text = Array.from({ length: LENGTH }, (_, index) => field(index) + (index % 8 === 7 ? "\r\n" : ",")).join("");
    const list = codec(numberList("f64"), { nulls: "nan" });
    const split = (): Float64Array => {
      const fields = (isQuoted ? text.replaceAll('"', "") : text).trimEnd().split(/,|\r\n/);
      const values = new Float64Array(fields.length);
      for (let at = 0; at < fields.length; at++) values[at] = fields[at] === "" ? NaN : Number(fields[at]);
      return values;
    };
    return { contestants: { auto: () => list.decode(text), "split, Number": split } };
  },
});

export const NUMBER_LIST_JOBS: Job[] = [
  reading("JSON to f32, 9 digits", "f32", digits(9)),
  reading("JSON to f32, 17 digits", "f32", digits(17)),
  reading("JSON to f64", "f64", String),
  reading("JSON to i32", "i32", (x) => `${Math.round(1e7 * x) | 0}`),
  column,
  spreadsheet(false),
  spreadsheet(true),
  writing("f32"),
  writing("f64"),
  writing("i32", 1e7),
];
