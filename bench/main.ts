import { spawn } from "node:child_process";
import { once } from "node:events";
import { writeFileSync } from "node:fs";
import { cpus } from "node:os";
import { createInterface } from "node:readline";
import { fileURLToPath } from "node:url";
import { parseArgs } from "node:util";
import { installNested } from "../scripts/nested.js";
import { measureFirstLoads } from "./first-load.js";
import { FIRST_LOAD, MIB } from "./job.js";
import { DATABASE_JOBS, GROUPS } from "./jobs/index.js";
import { writeDocs } from "./report/docs.js";
import { autoSummary, floorTable, progressLines, startupTable, targetTable } from "./report/tables.js";
import { type Case, type Results, type Row, titleOf } from "./results.js";
import { measureStartup } from "./startup.js";
import { sameCase, TARGETS } from "./targets.js";

const USAGE = `npm run bench -- [FILTER] [--json FILE] [--thorough] [--docs]
  FILTER      a regular expression for titles such as "f64be decode, 1 MiB, into", "first load" or "startup"
  --json      write every timing to FILE
  --thorough  three times the rounds, and longer turns
  --docs      rewrite the figures in docs/performance.md and the README; takes no filter`;

// The reader has what it wanted, as with `| head`.
process.stdout.on("error", (error: NodeJS.ErrnoException) => {
  if (error.code !== "EPIPE") throw error;
  process.exit(0);
});

const flag = { type: "boolean" } as const;
const { values: flags, positionals } = parseArgs({
  allowPositionals: true,
  options: { json: { type: "string" }, thorough: flag, docs: flag, help: flag },
});
const filter = new RegExp(positionals.join("|"), "i");

const perGroup: Case[][] = GROUPS.map((jobs) =>
  jobs.flatMap(({ name, sizes, modes, realShape }) =>
    sizes.flatMap((size) => modes.map((mode) => ({ job: name, size, mode, realShape }))),
  ),
);
const mixed = perGroup.flat().filter((item) => item.size <= MIB && TARGETS.some((target) => sameCase(target, item)));
const groups = [...perGroup, mixed.map((item) => ({ ...item, mixed: true }))]
  .map((cases) => cases.filter((item) => filter.test(titleOf(item))))
  .filter((cases) => cases.length > 0);

const [firstLoads, startup] = [filter.test(FIRST_LOAD), filter.test("startup")];

if (flags.help || (flags.docs && positionals.length > 0) || (groups.length === 0 && !firstLoads && !startup)) {
  console.error(
    `${USAGE}\n\nThe jobs: ${GROUPS.flat()
      .map(({ name }) => name)
      .join("; ")}`,
  );
  process.exit(flags.help ? 0 : 1);
}

/**
 * glibc gives freed memory back to the system or keeps it, by chance, and fresh pages then cost one contestant more than
 * its job does. Here it always keeps it, for Python too.
 */
const KEPT_MEMORY = { MALLOC_MMAP_MAX_: "0", MALLOC_TRIM_THRESHOLD_: "4000000000" };

async function* runWorker(cases: Case[]): AsyncGenerator<Row> {
  const job = JSON.stringify({ cases, thoroughness: flags.thorough ? 3 : 1 });
  const args = [...process.execArgv, fileURLToPath(new URL("worker.ts", import.meta.url)), job];
  const worker = spawn(process.execPath, args, {
    stdio: ["ignore", "pipe", "inherit"],
    env: { ...process.env, ...KEPT_MEMORY },
  });
  const stop = () => worker.kill();
  process.once("exit", stop);
  const closed = once(worker, "close").finally(() => process.off("exit", stop));
  for await (const line of createInterface(worker.stdout)) yield JSON.parse(line);
  if ((await closed)[0] !== 0) throw new Error(`The benchmark of ${cases[0].job} failed`);
}

// What fails to install is shown as absent.
const install = (folder: string) => installNested(folder).catch((error) => console.error(error.message));
const chosen = new Set(groups.flat().map(({ job }) => job));
if (chosen.size > 0) await install("bench/peers");
if (firstLoads || DATABASE_JOBS.some(({ name }) => chosen.has(name))) await install("test/drivers");

const rows: Row[] = [];
for (const cases of groups) {
  for await (const row of runWorker(cases))
    console.log(`[${rows.push(row)}/${groups.flat().length}] ${progressLines(row)}`);
}
if (firstLoads) {
  for await (const row of measureFirstLoads()) {
    rows.push(row);
    console.log(progressLines(row));
  }
}
const results: Results = {
  runtime: process.versions.bun
    ? `Bun ${process.versions.bun}`
    : `Node ${process.versions.node.split(".", 2).join(".")}`,
  processor: `${cpus()[0].model.trim()}, ${cpus().length} cores`,
  rows,
  startup: startup ? measureStartup() : {},
};
const tables = [targetTable(rows), floorTable(rows), autoSummary(rows), startupTable(results)];
console.log(`\n${tables.filter(Boolean).join("\n\n")}`);
if (flags.json) writeFileSync(flags.json, `${JSON.stringify(results)}\n`);
if (flags.docs) writeDocs(results);
