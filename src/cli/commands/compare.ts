import { type Column, codec, encode, type NumberArray, type NumberFormat, toBytes, wasmStatus } from "blobcodec";
import type { Call, Command } from "../arguments.js";
import { DECODING_FLAGS, type Decoding, readDecoding } from "../decoding.js";
import { wholeBytes } from "../io/file-values.js";
import { Input } from "../io/input.js";
import { print } from "../io/output.js";
import { TableColumn } from "../io/table-column.js";
import { preview } from "../report/preview.js";
import { counted, shown } from "../text.js";
import { keyText } from "../write/writer.js";

const BUILT_IN: readonly NumberFormat[] = ["f64be", "f64le", "f32be", "f16le", "i24le", "i16be"];
const BUILT_IN_VALUES = 2 ** 17;
/** The cells are held in memory, so only this much of a large table is timed. */
const MOST_BYTES = 64 * 2 ** 20;
const MILLISECONDS_EACH = 150;
const ROWS_SHOWN = 3;

export const compare: Command = {
  summary: "time wasm, JS and a plain copy on your data, and check that they agree",
  usage: "[FILE [TABLE COLUMN] --format F] [OPTIONS]",
  flags: DECODING_FLAGS,
  example: "blobcodec compare spectra.db entries MassArray --format 'zlib(f64be)'",

  async run(call) {
    const { length } = call.words;
    if (length === 0 && Object.keys(call.flags).length === 0) return compareBuiltIn();
    if (length !== 1 && length !== 3) throw call.misuse();
    const decoding = readDecoding(call);
    const input = new Input(call.words[0]);
    if (length === 3) return compareColumn(input, call, decoding);
    const bytes = await wholeBytes(input, decoding);
    const ofBytes = { ...decoding, options: { ...decoding.options, encoding: undefined } };
    const values = codec(ofBytes.format, ofBytes.options).decode(bytes);
    await print(`${counted(values.length, "value")}: ${preview(values)}\n`);
    await race([bytes], ofBytes);
  },
};

async function compareBuiltIn(): Promise<void> {
  const signal = Int16Array.from({ length: BUILT_IN_VALUES }, (_, index) => 1000 * Math.sin(index / 50));
  for (const format of BUILT_IN) {
    await print(`${format}, ${counted(signal.length, "value")}\n`);
    await race([encode(signal, format)], { format, options: {} });
  }
}

async function compareColumn(input: Input, call: Call, decoding: Decoding): Promise<void> {
  const table = await TableColumn.open(input, call);
  const keys: unknown[] = [];
  const cells: unknown[] = [];
  let size = 0;
  for (const batch of table.raw()) {
    keys.push(...batch.keys);
    cells.push(...batch.cells);
    for (const cell of batch.cells)
      size += 16 + (typeof cell === "string" ? cell.length : (Object(cell).byteLength ?? 0));
    if (size > MOST_BYTES) break;
  }
  const column = codec(decoding.format, decoding.options).decodeColumn(cells);
  const first = keys
    .slice(0, ROWS_SHOWN)
    .map((key, row) => `  ${shown(`${table.key} ${keyText(key)}`)}: ${preview(column.at(row))}\n`);
  const amount = `${counted(column.length, "row")}, ${counted(column.values.length, "value")}`;
  await print(
    `${size > MOST_BYTES ? "The first " : ""}${amount}\n${first.join("")}Decoding these cells from memory:\n`,
  );
  await race(cells, decoding);
}

/** Each contestant makes a new result, as an ordinary call does. Throughput is in bytes of that result. */
async function race(cells: unknown[], { format, options }: Decoding): Promise<void> {
  const { available, reason } = wasmStatus();
  if (!available) await print(`  wasm  cannot run here: ${reason}\n`);
  const results: Column[] = [];
  for (const backend of available ? (["wasm", "js"] as const) : (["js"] as const)) {
    const { decodeColumn } = codec(format, { ...options, backend });
    results.push(decodeColumn(cells));
    await time(backend, results[0].values.byteLength, () => decodeColumn(cells));
  }
  const bytes = toBytes(results[0].values);
  await time("copy", bytes.length, () => bytes.slice());
  if (!available) return;
  const differs = firstDifference(results[0].values, results[1].values);
  if (differs >= 0) throw new Error(`wasm and JS differ at value ${differs}. That is a bug in blobcodec.`);
  await print("  wasm and JS agree.\n");
}

async function time(name: string, size: number, work: () => unknown): Promise<void> {
  let best = Infinity;
  for (const end = performance.now() + MILLISECONDS_EACH; best === Infinity || performance.now() < end; ) {
    const start = performance.now();
    work();
    best = Math.min(best, performance.now() - start);
  }
  await print(
    `  ${name.padEnd(4)} ${best.toFixed(3).padStart(8)} ms ${(size / best / 1e6).toFixed(2).padStart(6)} GB/s\n`,
  );
}

function firstDifference(first: NumberArray, second: NumberArray): number {
  for (let index = 0; index < Math.max(first.length, second.length); index++) {
    if (!Object.is(first[index], second[index])) return index;
  }
  return -1;
}
