// One run: it reads the form, has the worker time that job, and shows the results as they come.
import type { SwapWidth } from "blobcodec";
import type { Comparison } from "blobcodec/compare";
import { leadText, verdictText } from "../../src/cli/compare/words.js";
import { inBackground } from "./background.js";
import { lookFinished, pickedColumn } from "./column-picker.js";
import { find } from "./dom.js";
import type { FormatCall, Progress } from "./jobs.js";
import { showResults } from "./results.js";
import type { Source } from "./source.js";

const chosen = (name: string): string => find<HTMLInputElement>(`[name=${name}]`).value;

export function clearResults(): void {
  showResults([]);
  find("#scope").textContent = "";
}

function conclusion(results: readonly Comparison[]): string {
  const { overall } = results[0];
  if (!overall) return "Wasm cannot run here.";
  return results.length > 1 ? leadText(results) : `Verdict: ${verdictText(overall)}.`;
}

/** Returns what to say of the finished run. */
export async function run(source: Source | undefined, signal: AbortSignal): Promise<string> {
  const results: Comparison[] = [];
  function onStep({ result, scope }: Progress): void {
    results.push(result);
    showResults(results);
    const counted = result.call === "swapBytes" ? "that are swapped" : "of the typed array, not of the stored form";
    find("#scope").textContent = `${scope} Size counts the bytes ${counted}.`;
  }

  await lookFinished();
  signal.throwIfAborted();
  const watching = { signal, onStep };
  const [call, format] = [chosen("call"), chosen("format")];
  let data = source ? `, on ${source.file.name}` : "";
  if (source?.isDatabase) {
    const name = pickedColumn();
    data = `, on ${name.table}.${name.column} of ${source.file.name}`;
    await inBackground("timeLoad", [source, name, format], watching);
  } else if (call === "swapBytes") {
    await inBackground("timeSwap", [Number(chosen("width")) as Extract<SwapWidth, number>, source?.file], watching);
  } else {
    await inBackground("timeCall", [call as FormatCall, format, source?.file], watching);
  }
  const [first] = results;
  return `Done: ${first.call}, ${first.format}${data}, in ${first.runtime}. ${conclusion(results)}`;
}
