// The one load that most programs make: in a new process, with the default allocator, from opening the file to the array.
import { spawnSync } from "node:child_process";
import { FIRST_LOAD, NUMPY, Unavailable } from "./job.js";
import { cellsOf, LONG_ROWS, SHORT_ROWS, type Shape, TABLE_BYTES } from "./jobs/real-tables.js";
import { openTable } from "./jobs/sqlite.js";
import { EMBEDDINGS } from "./jobs/sqlite-file.js";
import type { Row } from "./results.js";

const PROCESSES = 5;

// Each prints its nanoseconds, imports aside, and the bytes that it has loaded.
const ours = (format: string): string => `
  import { fstatSync, openSync, readSync } from "node:fs";
  import { readTable, sqliteFile } from "blobcodec/sqlite";
  const start = performance.now();
  const fd = openSync(process.argv[1]);
  const file = sqliteFile({ size: fstatSync(fd).size, read: (into, at) => readSync(fd, into, 0, into.length, at) });
  const { v } = readTable(file, { table: "t", fields: { v: "${format}" } });
  console.log([1e6 * (performance.now() - start), v.values.byteLength].join(" "));`;

const PYTHON = `import numpy, sqlite3, sys, time
start = time.perf_counter_ns()
cells = sqlite3.connect(sys.argv[1]).execute("select v from t")
values = numpy.frombuffer(b"".join([cell for (cell,) in cells]), "<f8")
print(time.perf_counter_ns() - start, values.nbytes)`;

async function measureShape(shape: Shape): Promise<Row> {
  const { name, format, size = TABLE_BYTES } = shape;
  const { file, close } = await openTable("better-sqlite3", cellsOf(shape));
  const time = (command: string, ...args: string[]): number => {
    const { stdout, stderr } = spawnSync(command, [...args, file], { encoding: "utf8" });
    const [nanoseconds, bytes] = `${stdout}`.split(" ").map(Number);
    if (bytes !== size) throw new Error(`${command} read ${bytes} bytes, not ${size}. ${stderr}`);
    return nanoseconds;
  };
  try {
    const hasNumpy = spawnSync("python3", ["-c", "import numpy"]).status === 0;
    const timings = { auto: [] as number[], [NUMPY]: hasNumpy ? ([] as number[]) : null };
    for (let round = 0; round < PROCESSES; round++) {
      timings.auto.push(time(process.execPath, "--input-type=module", "--eval", ours(`${format}`)));
      timings[NUMPY]?.push(time("python3", "-c", PYTHON));
    }
    return { job: `${FIRST_LOAD}${name}`, size, mode: "fresh", realShape: true, timings };
  } finally {
    close();
  }
}

export async function* measureFirstLoads(): AsyncGenerator<Row> {
  try {
    for (const shape of [SHORT_ROWS, EMBEDDINGS, LONG_ROWS]) yield await measureShape(shape);
  } catch (error) {
    if (!(error instanceof Unavailable)) throw error;
    console.error(`first load: absent, as ${error.message}`);
  }
}
