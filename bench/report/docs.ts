// Rewrites the parts of the docs between `<!-- bench:NAME -->` and `<!-- /bench -->`.
import { execFileSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { MIB } from "../job.js";
import type { Results } from "../results.js";
import { barChart } from "./chart.js";
import { lossesTable, USES, usesTable } from "./published.js";
import { startupTable } from "./tables.js";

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

export function writeDocs(run: Results): void {
  const { rows, runtime, processor } = run;
  const parts: Record<string, string> = {
    machine: `These figures are from one run on ${runtime}, on ${processor}.`,
    uses: usesTable(rows),
    losses: lossesTable(rows),
    startup: startupTable(run),
    headline: usesTable(
      rows,
      USES.filter(({ inReadme }) => inReadme),
    ),
  };
  for (const page of PAGES) {
    const marked = /(<!-- bench:(\w+) -->).*?(<!-- \/bench -->)/gs;
    writeFileSync(
      page,
      readFileSync(page, "utf8").replace(marked, (_, open, name, close) => `${open}\n${parts[name]}\n${close}`),
    );
  }
  execFileSync(process.execPath, ["node_modules/@biomejs/biome/bin/biome", "format", "--write", ...PAGES]);
  const charted = rows.filter(
    ({ job, size, mode, mixed }) => CHARTED.includes(job) && size === MIB && mode !== "fresh" && !mixed,
  );
  writeFileSync("docs/performance.svg", barChart(charted, `GB/s at 1 MiB, copies included (${runtime})`));
}
