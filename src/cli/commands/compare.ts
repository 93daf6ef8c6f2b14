import { BlobError } from "blobcodec";
import type { Comparison } from "blobcodec/compare";
import type { Call, Command } from "../arguments.js";
import {
  builtInJobs,
  bytesJob,
  columnJob,
  columnSwapJob,
  fileJob,
  type Job,
  sampleJob,
  sampleSwapJob,
} from "../compare/jobs.js";
import { loadReport, machineLine, processorName, sizesReport, timesReport } from "../compare/report.js";
import { SIZES } from "../compare/samples.js";
import { DECODING_FLAGS, readDecoding } from "../decoding.js";
import { WrongCall } from "../failure.js";
import { Input } from "../files/input.js";
import { print } from "../files/write.js";
import { openRows } from "../sources/open-rows.js";
import { TableColumn } from "../sources/table-column.js";
import { json } from "../text.js";
import { readWidth } from "../width.js";

/** Those that apply to cells of the command's own making. */
const SAMPLE_FLAGS = ["format", "as", "scale", "bias", "encoding", "no-guard"];
const FETCHES = 3;

export const compare: Command = {
  summary: "time wasm against JS, a loop by hand and the runtime's own code, and check that they agree",
  usage: "[FILE [TABLE COLUMN]] [--format F | --swap WIDTH] [OPTIONS]",
  flags: {
    ...DECODING_FLAGS,
    swap: ["WIDTH", "time a change of endianness, in place of decoding"],
    sizes: ["with no FILE: time each size from 64 B to 4 MiB"],
    json: ["print the times and the verdicts as JSON"],
  },
  example: "blobcodec compare spectra.db entries MassArray --format 'zlib(f64be)'",

  async run(call) {
    const { json: isJson, sizes } = call.flags;
    const results: (Comparison & { processor: string; fetch?: number; load?: Comparison })[] = [];
    for (const job of await jobsOf(call)) {
      if (!isJson && !sizes) await print(`${job.title}\n`);
      const result = await job.run().catch((error) => {
        // A format such as pgvector holds only the smaller sizes.
        if (!(results.length > 0 && sizes && error instanceof BlobError && error.code === "TOO_LARGE")) throw error;
      });
      if (!result) break;
      const load = await job.load?.(result);
      // In print, the load already tells what the driver costs.
      const fetch = job.fetch && (isJson || !load) ? bestTime(job.fetch) : undefined;
      results.push({ ...result, processor: processorName(), fetch, load });
      if (isJson || sizes) continue;
      if (load) await print(loadReport(load));
      if (job.load) await print("Decoding these cells from memory:\n");
      await print(timesReport(result, fetch, results.length === 1 ? [machineLine(result)] : []));
    }
    if (isJson) await print(`${json(results)}\n`);
    else if (sizes) await print(sizesReport(results));
  },
};

async function jobsOf(call: Call): Promise<Job[]> {
  const { words, flags } = call;
  if (![0, 1, 3].includes(words.length)) throw call.misuse();
  if (flags.sizes && words.length > 0) throw new WrongCall("--sizes makes data of its own, and takes no FILE.");
  const swapped = call.text("swap");
  if (swapped !== undefined) allowOnly(call, words.length === 3 ? ["swap", "where", "key"] : ["swap"], "with --swap");
  else if (words.length === 0) allowOnly(call, SAMPLE_FLAGS, "without a FILE");
  const width = swapped === undefined ? undefined : await readWidth(swapped);

  if (words.length === 0) {
    if (Object.keys(flags).every((flag) => flag === "json")) return builtInJobs();
    if (!width && flags.format === undefined) throw new WrongCall("Give --format or --swap.");
    const jobAt = (size: number) => (width ? sampleSwapJob(width, size) : sampleJob(readDecoding(call), size));
    const jobs = (flags.sizes ? SIZES : [2 ** 20]).flatMap((size) => jobAt(size) ?? []);
    if (jobs.length === 0) throw new WrongCall("The record is larger than the command's own data. Give a FILE.");
    return jobs;
  }
  if (width) {
    const input = new Input(words[0]);
    if (words.length === 1) return [bytesJob(await input.head(Infinity), width)];
    return [await columnSwapJob(await TableColumn.open(input, call), width)];
  }
  const decoding = readDecoding(call);
  const input = new Input(words[0]);
  const rows = await openRows(input, call, decoding);
  return [await (rows ? columnJob(rows, decoding) : fileJob(input, decoding))];
}

function allowOnly({ flags }: Call, allowed: readonly string[], when: string): void {
  const other = Object.keys(flags).find((flag) => ![...allowed, "sizes", "json"].includes(flag));
  if (other) throw new WrongCall(`--${other} has no meaning ${when}.`);
}

function bestTime(work: () => unknown): number {
  const times = Array.from({ length: FETCHES }, () => {
    const start = performance.now();
    work();
    return performance.now() - start;
  });
  return Math.min(...times);
}
