// The time for each KiB against the size of the job, on two logarithmic axes.
import type { Comparison } from "blobcodec/compare";
import { sizeText, timeText } from "../../src/cli/compare/words.js";

const FRAME = { left: 70, right: 760, top: 34, bottom: 350 };
const COLOURS: Record<string, string> = {
  wasm: "#0072b2",
  js: "#e69f00",
  auto: "#56b4e9",
  loop: "#cc79a7",
  builtIn: "#009e73",
  copy: "#888888",
};

/** Where a value lies between two places, on a logarithmic axis that holds `all`. */
function axis(all: readonly number[], from: number, to: number): (value: number) => number {
  const [least, most] = [Math.log(Math.min(...all)) - 0.3, Math.log(Math.max(...all)) + 0.3];
  return (value) => Math.round(from + ((to - from) * (Math.log(value) - least)) / (most - least));
}

export function chart(results: readonly Comparison[]): string {
  const { left, right, top, bottom } = FRAME;
  const lines = Object.keys(COLOURS)
    .map((name) => ({
      name,
      points: results
        .filter(({ times }) => name in times)
        .map(({ bytes, times }) => ({ bytes, cost: (1024 * times[name]) / bytes })),
    }))
    .filter(({ points }) => points.length > 0);
  const x = axis(
    results.map(({ bytes }) => bytes),
    left,
    right,
  );
  const y = axis(
    lines.flatMap(({ points }) => points.map(({ cost }) => cost)),
    bottom,
    top,
  );
  const levels = [-6, -5, -4, -3, -2, -1, 0]
    .flatMap((power) => [10 ** power, 3 * 10 ** power])
    .filter((level) => y(level) >= top && y(level) <= bottom);
  const parts = [
    '<text x="0" y="16">Time for each KiB. Lower is faster.</text>',
    ...levels.map(
      (level) => `<path d="M${left} ${y(level)}H${right}" stroke="#8884"/>
      <text x="${left - 8}" y="${y(level) + 4}" text-anchor="end">${timeText(level)}</text>`,
    ),
    ...results.map(
      ({ bytes }) => `<text x="${x(bytes)}" y="${bottom + 20}" text-anchor="middle">${sizeText(bytes)}</text>`,
    ),
    ...lines.map(({ name, points }, place) => {
      const path = points.map(({ bytes, cost }) => `${x(bytes)} ${y(cost)}`).join("L");
      const dots = points.map(({ bytes, cost }) => `<circle cx="${x(bytes)}" cy="${y(cost)}" r="3"/>`).join("");
      const dashes = name === "auto" ? ' stroke-dasharray="5 4"' : "";
      return `<g data-name="${name}" fill="${COLOURS[name]}">
        <path d="M${path}" fill="none" stroke="${COLOURS[name]}" stroke-width="2"${dashes}/>${dots}
        <text x="${right + 16}" y="${top + 14 + 22 * place}" font-weight="bold">${name}</text></g>`;
    }),
  ];
  return `<svg viewBox="0 0 840 380" role="img" aria-label="Times by size">${parts.join("")}</svg>`;
}
