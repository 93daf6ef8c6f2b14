// Shows comparisons as a chart, a legend and a table.
import type { Comparison } from "blobcodec/compare";
import { sizesTable } from "../../src/cli/compare/words.js";
import { chart } from "./chart.js";
import { drawing, element, find } from "./dom.js";

const MEANINGS: Record<string, string> = {
  wasm: "blobcodec on WebAssembly SIMD.",
  js: "blobcodec on plain JavaScript.",
  auto: "blobcodec's default, which picks wasm, JavaScript or the browser's own code for each job.",
  loop: "a DataView loop written by hand, which checks nothing.",
  builtIn: "the browser's own code, such as a typed array's set or JSON.parse.",
  copy: "a plain copy of as many bytes, for scale. It converts nothing, so the verdict leaves it out.",
};

let shown: readonly Comparison[] = [];

function legendEntry(name: string, hasChart: boolean): HTMLElement {
  const sample = drawing(40, 24, `The line of ${name}`, `<g data-name="${name}"><path class="line" d="M0 12H40"/></g>`);
  return element("li", hasChart ? sample : "", element("span", element("b", name), `: ${MEANINGS[name]}`));
}

function tableOf(results: readonly Comparison[]): HTMLElement[] {
  const rows = sizesTable(results).map((cells, row) =>
    element("tr", ...cells.map((text) => element(row === 0 ? "th" : "td", text))),
  );
  return [element("caption", "Time for one call"), element("tbody", ...rows)];
}

export function showResults(results: readonly Comparison[]): void {
  shown = results;
  const names = Object.keys(MEANINGS).filter((name) => results.some(({ times }) => name in times));
  const hasChart = results.length > 1;
  const figure = find("#chart");
  const caption = element("figcaption", "Time for each KiB, by size. Lower is faster.");
  figure.replaceChildren(...(hasChart ? [caption, chart(results, names, figure.clientWidth)] : []));
  find("#legend").replaceChildren(...names.map((name) => legendEntry(name, hasChart)));
  find("table").replaceChildren(...(results.length > 0 ? tableOf(results) : []));
}

addEventListener("resize", () => showResults(shown));
