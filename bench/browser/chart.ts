// The time for each KiB against the size of the job, on two logarithmic axes.
import type { Comparison } from "blobcodec/compare";
import { sizeText, timeText } from "../../src/cli/compare/words.js";
import { drawing } from "./dom.js";

const HEIGHT = 320;
const MARGIN = { left: 62, right: 20, top: 10, bottom: 28 };
/** The pixels that the label of a size needs. */
const LABEL_WIDTH = 56;

/** Where a value lies between two places, on a logarithmic axis that holds `all`. */
function axis(all: readonly number[], from: number, to: number): (value: number) => number {
  const [least, most] = [Math.log(Math.min(...all)) - 0.3, Math.log(Math.max(...all)) + 0.3];
  return (value) => Math.round(from + ((to - from) * (Math.log(value) - least)) / (most - least));
}

/** Leaves out each size whose label would touch the one before. */
function labelled(sizes: readonly number[], x: (size: number) => number): number[] {
  const kept = [sizes[0]];
  for (const size of sizes) if (x(size) - x(kept[kept.length - 1]) >= LABEL_WIDTH) kept.push(size);
  return kept;
}

export function chart(results: readonly Comparison[], names: readonly string[], width: number): Element {
  const [left, right, top, bottom] = [MARGIN.left, width - MARGIN.right, MARGIN.top, HEIGHT - MARGIN.bottom];
  const lines = names.map((name) => ({
    name,
    points: results
      .filter(({ times }) => name in times)
      .map(({ bytes, times }) => ({ bytes, cost: (1024 * times[name]) / bytes })),
  }));
  const sizes = results.map(({ bytes }) => bytes);
  const costs = lines.flatMap(({ points }) => points.map(({ cost }) => cost));
  const [x, y] = [axis(sizes, left, right), axis(costs, bottom, top)];
  const levels = [-6, -5, -4, -3, -2, -1, 0, 1]
    .flatMap((power) => [10 ** power, 3 * 10 ** power])
    .filter((level) => y(level) >= top && y(level) <= bottom);
  const shapes = [
    ...levels.map(
      (level) => `<path class="grid" d="M${left} ${y(level)}H${right}"/>
      <text x="${left - 6}" y="${y(level) + 4}" text-anchor="end">${timeText(level)}</text>`,
    ),
    ...labelled(sizes, x).map(
      (size) => `<text x="${x(size)}" y="${bottom + 20}" text-anchor="middle">${sizeText(size)}</text>`,
    ),
    ...lines.map(({ name, points }) => {
      const path = points.map(({ bytes, cost }) => `${x(bytes)} ${y(cost)}`).join("L");
      const dots = points.map(({ bytes, cost }) => `<circle cx="${x(bytes)}" cy="${y(cost)}" r="2.5"/>`).join("");
      return `<g data-name="${name}" fill="currentColor"><path class="line" d="M${path}"/>${dots}</g>`;
    }),
  ];
  return drawing(width, HEIGHT, "Times by size", shapes.join(""));
}
