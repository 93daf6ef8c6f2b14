// Plots a column's first row. A wrong format shows as noise, or as absurd magnitudes.
import type { FirstRow } from "./database.js";
import { drawing, element } from "./dom.js";

const [WIDTH, HEIGHT, PADDING] = [1000, 90, 4];

const rangeText = (least: number, most: number): string =>
  least === most ? `equal to ${least.toPrecision(4)}` : `from ${least.toPrecision(4)} to ${most.toPrecision(4)}`;

function plot(values: readonly number[], least: number, most: number): Element {
  // Halves, since the whole range may be too large for a number.
  const share = (value: number): number => (most > least ? (value / 2 - least / 2) / (most / 2 - least / 2) : 0.5);
  const y = (value: number): number => HEIGHT - PADDING - (HEIGHT - 2 * PADDING) * (share(value) || 0);
  const levels = values.length === 1 ? [values[0], values[0]] : values;
  const points = levels.map((value, index) => `${(WIDTH * index) / (levels.length - 1)},${y(value)}`);
  const line = `<polyline class="line" vector-effect="non-scaling-stroke" points="${points.join(" ")}"/>`;
  const svg = drawing(WIDTH, HEIGHT, "The first row's values", line);
  svg.setAttribute("viewBox", `0 0 ${WIDTH} ${HEIGHT}`);
  svg.setAttribute("preserveAspectRatio", "none");
  svg.setAttribute("width", "100%");
  return svg;
}

export function firstRowFigure({ values, count, field }: FirstRow): Element[] {
  const finite = values.filter(Number.isFinite);
  const [least, most] = [Math.min(...finite), Math.max(...finite)];
  const facts = [
    `First row${field === undefined ? "" : `, field ${field}`}: ${count} ${count === 1 ? "value" : "values"}`,
    values.length < count && `the first ${values.length} shown`,
    finite.length > 0 && rangeText(least, most),
    finite.length < values.length && `${values.length - finite.length} NaN or infinite`,
  ];
  const caption = element("figcaption", `${facts.filter(Boolean).join(", ")}.`);
  if (finite.length === 0) return [caption];
  return [caption, plot(finite, least, most), element("div", "If this looks wrong, try another format.")];
}
