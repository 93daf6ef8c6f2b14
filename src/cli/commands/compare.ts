import { encode, type NumberFormat, wasmStatus } from "blobcodec";
import type { Call, Command } from "../arguments.js";
import { type Comparison, compareOn } from "../compare/contest.js";
import { codecOf, DECODING_FLAGS, type Decoding, readDecoding } from "../decoding.js";
import { wholeBytes } from "../io/file-values.js";
import { Input } from "../io/input.js";
import { openRows, type Rows } from "../io/rows.js";
import { print } from "../io/write.js";
import { preview } from "../report/preview.js";
import { counted, json, shown } from "../text.js";
import { countOf, isNumbers, nameOf, type Values } from "../values.js";
import { keyText } from "../write/writer.js";

const BUILT_IN: readonly NumberFormat[] = ["f64be", "f64le", "f32be", "f16le", "i24le", "i16be"];
const BUILT_IN_VALUES = 2 ** 17;
/** The cells are held in memory, so only this much of a large table is timed. */
const MOST_BYTES = 64 * 2 ** 20;
const ROWS_SHOWN = 3;

interface Job {
  /** The lines that come before its times. */
  readonly title: string;
  readonly cells: readonly unknown[];
  readonly values: number;
  readonly decoding: Decoding;
}

export const compare: Command = {
  summary: "time wasm, JS, a loop by hand and a plain copy on your data, and check that they agree",
  usage: "[FILE [TABLE COLUMN] --format F] [OPTIONS]",
  flags: { ...DECODING_FLAGS, json: ["print the times and the verdicts as JSON"] },
  example: "blobcodec compare spectra.db entries MassArray --format 'zlib(f64be)'",

  async run(call) {
    const results: object[] = [];
    for (const { title, cells, values, decoding } of await jobsOf(call)) {
      if (!call.flags.json) await print(`${title}\n`);
      const comparison = compareOn(cells, decoding);
      results.push({
        format: nameOf(decoding.format),
        rows: cells.length,
        values,
        ...comparison,
      });
      if (!call.flags.json) await print(report(comparison));
    }
    if (call.flags.json) await print(`${json(results)}\n`);
  },
};

async function jobsOf(call: Call): Promise<Job[]> {
  const { length } = call.words;
  if (length === 0 && Object.keys(call.flags).every((flag) => flag === "json")) return builtInJobs();
  if (length !== 1 && length !== 3) throw call.misuse();
  const decoding = readDecoding(call);
  const input = new Input(call.words[0]);
  const rows = await openRows(input, call, decoding);
  return [await (rows ? columnJob(rows, decoding) : fileJob(input, decoding))];
}

function builtInJobs(): Job[] {
  const signal = Int16Array.from({ length: BUILT_IN_VALUES }, (_, index) => 1000 * Math.sin(index / 50));
  return BUILT_IN.map((format) => ({
    title: `${format}, ${counted(signal.length, "value")}`,
    cells: [encode(signal, format)],
    values: signal.length,
    decoding: { format, options: {} },
  }));
}

async function fileJob(input: Input, given: Decoding): Promise<Job> {
  const bytes = await wholeBytes(input, given);
  const decoding = { ...given, options: { ...given.options, encoding: undefined } };
  const values = codecOf(decoding).decode(bytes);
  return { title: `${amount(values)}: ${firstOf(values)}`, cells: [bytes], values: countOf(values), decoding };
}

const amount = (values: Values): string => counted(countOf(values), isNumbers(values) ? "value" : "record");

/** The first values, or for records those of each field of numbers. */
function firstOf(values: Values | null): string {
  if (values === null || isNumbers(values)) return preview(values);
  const fields = Object.entries(values).map(([name, field]) => (isNumbers(field) ? `${name} ${preview(field)}` : name));
  return shown(fields.join(", "));
}

async function columnJob(table: Rows, decoding: Decoding): Promise<Job> {
  const keys: unknown[] = [];
  const cells: unknown[] = [];
  let size = 0;
  for await (const batch of table.raw()) {
    keys.push(...batch.keys);
    cells.push(...batch.cells);
    for (const cell of batch.cells)
      size += 16 + (typeof cell === "string" ? cell.length : (Object(cell).byteLength ?? 0));
    if (size > MOST_BYTES) break;
  }
  const column = table.decodeBatch({ keys, cells }, codecOf(decoding));
  const lines = [
    `${size > MOST_BYTES ? "The first " : ""}${counted(column.length, "row")}, ${amount(column.values)}`,
    ...keys
      .slice(0, ROWS_SHOWN)
      .map((key, row) => `  ${shown(`${table.key} ${keyText(key)}`)}: ${firstOf(column.at(row))}`),
    "Decoding these cells from memory:",
  ];
  return { title: lines.join("\n"), cells, values: countOf(column.values), decoding };
}

function report({ bytes, times, autoPicks, verdict }: Comparison): string {
  const notes: Record<string, string> = {
    auto: `picks ${{ wasm: "wasm", js: "JS", "built-in": "the runtime's own code" }[autoPicks ?? "js"]}`,
    loop: "a DataView loop, written by hand",
    copy: "the same bytes, not decoded",
  };
  const lines = Object.entries(times).map(([name, time]) =>
    `${name.padEnd(4)} ${time.toFixed(3).padStart(8)} ms ${(bytes / time / 1e6).toFixed(2).padStart(6)} GB/s  ${notes[name] ?? ""}`.trimEnd(),
  );
  if (verdict) lines.push("wasm and JS agree.", verdictText(verdict.faster, verdict.ratio));
  else lines.unshift(`wasm  cannot run here: ${wasmStatus().reason}`);
  return lines.map((line) => `  ${line}\n`).join("");
}

function verdictText(faster: string | null, ratio: number): string {
  if (faster === null) return "Verdict: too close to call.";
  if (faster === "wasm") return `Verdict: wasm is ${ratio.toFixed(1)}× as fast as JS.`;
  return `Verdict: JS is ${(1 / ratio).toFixed(1)}× as fast as wasm.`;
}
