import { wasmStatus } from "blobcodec";
import type { ComparedCalls, Comparison } from "blobcodec/compare";
import { leadText, sizesTable } from "../../src/cli/compare/words.js";
import { chart } from "./chart.js";
import { comparisons } from "./jobs.js";

const WIDE_TYPES = ["f64", "f32", "f16", "bf16", "i16", "u16", "i24", "u24", "i32", "u32", "i64", "u64"];
const NUMBERS = [...WIDE_TYPES.flatMap((type) => [`${type}be`, `${type}le`]), "i8", "u8"];
const FORMATS = [...NUMBERS, "npy(f32)", "npy(f64)", "postgresArray(f64)", "zlib(f64be)", "numberList(f32)"];
const WIDTHS = ["2", "3", "4", "8", "16"];

const find = <E extends Element>(selector: string): E => document.querySelector(selector) as E;
const [calls, formats] = [find<HTMLSelectElement>("[name=call]"), find<HTMLSelectElement>("[name=format]")];
const [picker, controls] = [find<HTMLInputElement>("[name=file]"), find<HTMLFieldSetElement>("fieldset")];
const status = find("[role=status]");

function offerChoices(): void {
  const [kind, choices] = calls.value === "swapBytes" ? ["Width", WIDTHS] : ["Format", FORMATS];
  find("#kind").textContent = kind;
  if (!choices.includes(formats.value)) formats.replaceChildren(...choices.map((choice) => new Option(choice)));
}

function show(results: readonly Comparison[]): void {
  const table = document.createElement("table");
  for (const [place, cells] of sizesTable(results).entries()) {
    const row = table.insertRow();
    for (const text of cells) row.appendChild(document.createElement(place === 0 ? "th" : "td")).textContent = text;
  }
  find("#times").replaceChildren(table);
  find("#chart").innerHTML = chart(results);
}

async function run(): Promise<string> {
  const file = picker.files?.[0];
  const bytes = file && new Uint8Array(await file.arrayBuffer());
  const results: Comparison[] = [];
  for await (const result of comparisons(calls.value as keyof ComparedCalls, formats.value, bytes)) {
    results.push(result);
    show(results);
  }
  const job = `${calls.value}, ${formats.value}${file ? `, on ${file.name}` : ""}, in ${results[0].runtime}`;
  return `Done: ${job}. ${wasmStatus().available ? leadText(results) : "Wasm cannot run here."}`;
}

async function start(event: Event): Promise<void> {
  event.preventDefault();
  if (controls.disabled) return;
  if (event instanceof DragEvent && event.dataTransfer) picker.files = event.dataTransfer.files;
  controls.disabled = true;
  status.textContent = "Running…";
  for (const place of ["#chart", "#times"]) find(place).replaceChildren();
  status.textContent = await run().catch((error) => `Failed: ${error.message}`);
  controls.disabled = false;
}

const { available, reason } = wasmStatus();
status.textContent = available ? "WebAssembly SIMD is available." : `WebAssembly cannot run here: ${reason}`;
offerChoices();
calls.addEventListener("change", offerChoices);
find("form").addEventListener("submit", start);
document.addEventListener("dragover", (event) => event.preventDefault());
document.addEventListener("drop", start);
