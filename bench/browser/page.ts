// Connects the page's controls: which data is in use, and whether a run is under way.
import { wasmStatus } from "blobcodec";
import { inBackground } from "./background.js";
import { offerColumns } from "./column-picker.js";
import type { ColumnName } from "./database.js";
import { find } from "./dom.js";
import { clearResults, run } from "./run.js";
import { droppedFiles, type Source, sourceOf } from "./source.js";

const WIDE_TYPES = ["f64", "f32", "f16", "bf16", "i16", "u16", "i24", "u24", "i32", "u32", "i64", "u64"];
const NUMBERS = [...WIDE_TYPES.flatMap((type) => [`${type}be`, `${type}le`]), "i8", "u8"];
const FORMATS = [...NUMBERS, "npy(f32)", "npy(f64)", "postgresArray(f64)", "zlib(f64be)", "numberList(f32)"];

const [status, refusal] = [find("[role=status]"), find("[role=alert]")];
const picker = find<HTMLInputElement>("#picker");
const stop = find<HTMLButtonElement>("#stop");

let source: Source | undefined;
let running: AbortController | undefined;

function setRunning(controller: AbortController | undefined): void {
  running = controller;
  // A control that is disabled loses the focus, so Run never is, and takes it.
  if (controller || document.activeElement === stop) find("#run").focus();
  find<HTMLFieldSetElement>("fieldset").disabled = controller !== undefined;
  stop.disabled = controller === undefined;
  refusal.textContent = "";
}

async function start(): Promise<void> {
  running?.abort();
  const controller = new AbortController();
  const { signal } = controller;
  setRunning(controller);
  clearResults();
  status.textContent = "Running…";
  const outcome = await run(source, signal).catch((error) =>
    signal.aborted ? "Stopped." : `Failed: ${error.message}`,
  );
  if (running !== controller) return;
  status.textContent = outcome;
  setRunning(undefined);
}

function use(next: Source | undefined, columns: readonly ColumnName[] = []): void {
  source = next;
  const names = [next?.file.name, next?.wal?.name].filter(Boolean);
  find("#source").textContent = `Data: ${names.join(" and ") || "built in"}`;
  find("#remove").hidden = !next;
  find("#wal").hidden = !next?.lacksWal;
  find("form").classList.toggle("database", next?.isDatabase === true);
  offerColumns(next, columns);
  clearResults();
  refusal.textContent = "";
  status.textContent = next?.isDatabase ? "Pick a column, check its format, and press Run." : "Press Run.";
}

function refuseWhileRunning(): void {
  if (running) throw new Error("A run is under way. Press Stop, and then give the file again.");
}

async function columnsOf(database: Source): Promise<ColumnName[]> {
  const columns = await inBackground("listColumns", [database]);
  if (columns.length > 0) return columns;
  const advice = database.lacksWal ? " Tables may be missing: give it together with its -wal file." : "";
  throw new Error(`${database.file.name} has no table that can be read.${advice}`);
}

/** Files that are refused leave the data in use as it was. */
async function take(getFiles: () => File[]): Promise<void> {
  try {
    refuseWhileRunning();
    const next = await sourceOf(getFiles(), source);
    const columns = next.isDatabase ? await columnsOf(next) : [];
    // Run may have been pressed while the file was read.
    refuseWhileRunning();
    use(next, columns);
    if (!next.isDatabase) start();
  } catch (error) {
    refusal.textContent = (error as Error).message;
  }
}

find("form").addEventListener("submit", (event) => {
  event.preventDefault();
  start();
});
stop.addEventListener("click", () => running?.abort());
find("#choose").addEventListener("click", () => picker.click());
find("#remove").addEventListener("click", () => {
  use(undefined);
  find("#choose").focus();
});
picker.addEventListener("change", () => {
  const files = [...(picker.files ?? [])];
  // Otherwise the same file could not be chosen twice.
  picker.value = "";
  if (files.length > 0) take(() => files);
});
document.addEventListener("dragover", (event) => event.preventDefault());
document.addEventListener("drop", (event) => {
  event.preventDefault();
  take(() => droppedFiles(event.dataTransfer as DataTransfer));
});

find("#formats").replaceChildren(...FORMATS.map((format) => new Option(format)));
// Firefox restores which controls were disabled when the page was left.
setRunning(undefined);
use(undefined);
const { available, reason } = wasmStatus();
status.textContent = available ? "WebAssembly SIMD is available." : `WebAssembly cannot run here: ${reason}`;
