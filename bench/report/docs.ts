// Rewrites the parts of the docs between `<!-- bench:NAME -->` and `<!-- /bench -->`.
import { execFileSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { NO_GUARD } from "../job.js";
import { type Results, ratioOf } from "../results.js";
import { sameCase, TARGETS, type Target } from "../targets.js";
import { barChart } from "./chart.js";
import { lossCounts } from "./losses.js";
import { fileTable, headlineRows, readmeTable, realShapeTable, startupTable, targetTable } from "./tables.js";

const PAGES = ["README.md", "docs/performance.md"];
const CHARTED = [
  "f64be decode",
  "i24le decode",
  "i24le to scaled f32",
  "f16le decode",
  "i24le encode",
  "hex to f64le",
  "swap 4",
];

/** The targets that the docs list even when they are met. */
const HEADLINE =
  /^(f64be decode|swap (4|of|2 between)|8 channels|i24le|hex|JSON|f32 to JSON|readColumn, 200|decodeCopy, float8)/;

export function writeDocs(runs: Results[]): void {
  const { rows, runtime, processor } = runs[0];
  const isListed = (target: Target): boolean => {
    const row = rows.find((row) => sameCase(row, target) && !row.mixed);
    const ratio = row && !row.realShape ? ratioOf(row, target.ours, target.against) : undefined;
    return !!ratio && (ratio.median < target.floor || HEADLINE.test(target.job) || target.against === NO_GUARD);
  };
  const parts: Record<string, string> = {
    machine: `Measured on ${processor}, with ${runs.map((run) => run.runtime).join(" and ")}.`,
    targets: targetTable(runs, TARGETS.filter(isListed)),
    tables: realShapeTable(rows),
    files: fileTable(rows),
    counts: lossCounts(runs),
    startup: startupTable(runs[0]),
    headline: readmeTable(rows),
  };
  for (const page of PAGES) {
    const marked = /(<!-- bench:(\w+) -->).*?(<!-- \/bench -->)/gs;
    writeFileSync(
      page,
      readFileSync(page, "utf8").replace(marked, (_, open, name, close) => `${open}\n${parts[name]}\n${close}`),
    );
  }
  execFileSync(process.execPath, ["node_modules/@biomejs/biome/bin/biome", "format", "--write", ...PAGES]);
  const charted = headlineRows(rows).filter(({ job }) => CHARTED.includes(job));
  writeFileSync("docs/performance.svg", barChart(charted, `GB/s at 1 MiB, copies included (${runtime})`));
}
