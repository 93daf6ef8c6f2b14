import { wasmStatus } from "blobcodec";
import { MIB, type Mode, SIZES, sizeLabel } from "../job.js";
import { JOBS } from "../jobs/index.js";
import { measure } from "../measure.js";
import { barChart } from "../report/chart.js";
import type { Row } from "../results.js";

const find = <E extends Element>(selector: string): E => document.querySelector(selector) as E;
const [sizes, modes] = [find<HTMLSelectElement>("[name=size]"), find<HTMLSelectElement>("[name=mode]")];
const [button, status] = [find<HTMLButtonElement>("button"), find("[role=status]")];

async function run(size: number, wanted: Mode): Promise<void> {
  const jobs = JOBS.filter((job) => job.sizes.includes(size));
  const rows: Row[] = [];
  for (const job of jobs) {
    status.textContent = `Running ${job.name} (${rows.length + 1} of ${jobs.length})…`;
    await new Promise((paint) => setTimeout(paint, 20));
    const mode = job.modes.includes(wanted) ? wanted : job.modes[0];
    const effort = { rounds: size > MIB ? 3 : 9, warmup: 30, turn: 4 };
    rows.push({ job: job.name, size, mode, timings: await measure(await job.prepare(size, mode, {}), effort) });
    find("#chart").innerHTML = barChart(rows, `GB/s at ${sizeLabel(size)}`);
  }
  status.textContent = `Done: ${rows.length} jobs, and in each all contestants gave the same bytes.`;
}

for (const size of SIZES) sizes.add(new Option(sizeLabel(size), `${size}`, false, size === MIB));
const { available, reason } = wasmStatus();
button.disabled = !available;
status.textContent = available ? "WebAssembly SIMD is available." : `WebAssembly cannot run here: ${reason}`;

find("form").addEventListener("submit", async (event) => {
  event.preventDefault();
  button.disabled = true;
  await run(Number(sizes.value), modes.value as Mode).catch((error) => {
    status.textContent = `Failed: ${error.message}`;
  });
  button.disabled = false;
});
