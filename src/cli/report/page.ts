// One page that loads nothing and runs nothing.
import { counted, html } from "../text.js";
import type { Finding, Plot } from "./examine.js";
import { scaled } from "./plot.js";
import { confidenceOf, NO_COLUMNS, notesOf, sizeOf, structLines, titleOf, valuesOf } from "./summary.js";

const WIDTH = 440;
const HEIGHT = 150;
/** The edges of a plot's frame, which leave room for its labels. */
const FRAME = { left: 76, right: WIDTH - 10, top: 10, bottom: HEIGHT - 20 };

const STYLE = `
:root { color-scheme: light dark; font: 15px/1.45 system-ui, sans-serif; }
body { max-width: 90rem; margin: 2rem auto; padding: 0 1.25rem; overflow-wrap: anywhere; }
section { border-top: 1px solid #8885; margin-top: 1.5rem; }
h2 { font-size: 1.15rem; margin: 1rem 0 0; }
p { margin: 0.4rem 0; }
.plots { display: grid; grid-template-columns: repeat(auto-fill, minmax(min(28rem, 100%), 1fr)); gap: 0 1.5rem; align-items: end; }
figure { margin: 0.6rem 0; }
figcaption small, .size { opacity: 0.75; }
figcaption small { display: block; }
.note { border-left: 3px solid #e69f00; padding-left: 0.6rem; }
pre { background: #8882; padding: 0.6rem; border-radius: 4px; white-space: pre-wrap; user-select: all; }
svg { width: 100%; font-size: 11px; fill: currentColor; }
rect { fill: none; stroke: #8886; }
path { fill: none; stroke: #2f7fd1; stroke-width: 1.4; stroke-linejoin: round; stroke-linecap: round; }`;

export function htmlPage(fileName: string, findings: readonly Finding[]): string {
  const sections = findings.map((finding) => section(finding, fileName));
  return `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<title>${html(fileName)}</title>
<style>${STYLE}</style>
<h1>${html(fileName)}</h1>
<p>Each plot shows the first values as one guess reads them. A right guess looks like a signal, and a wrong one like noise.</p>
${sections.join("\n") || `<p>${NO_COLUMNS}</p>`}
</html>
`;
}

function section(finding: Finding, fileName: string): string {
  const structs = structLines(finding).join("\n");
  return `<section>
<h2>${html(titleOf(finding, fileName))}</h2>
<p class="size">${sizeOf(finding)}</p>
${notesOf(finding)
  .map((note) => `<p class="note">${html(note)}</p>`)
  .join("\n")}
${structs && `<pre>${structs}</pre>\n`}<div class="plots">${finding.plots.map(figure).join("\n")}</div>
${finding.command ? `<pre>${html(finding.command)}</pre>` : ""}
</section>`;
}

function figure(plot: Plot): string {
  const { format, values } = plot;
  const { least, most, heights } = scaled(values);
  const { left, right, top, bottom } = FRAME;
  const steps = heights.map((height, index) => {
    if (Number.isNaN(height)) return "";
    const point = `${(left + ((right - left) * index) / Math.max(heights.length - 1, 1)).toFixed(1)} ${(bottom - (bottom - top) * height).toFixed(1)}`;
    // A line starts anew after a gap, and its first point is drawn even if it stands alone.
    return index === 0 || Number.isNaN(heights[index - 1]) ? `M${point}h0` : `L${point}`;
  });
  const label = (x: number, y: number, anchor: string, text: string): string =>
    `<text x="${x}" y="${y}" text-anchor="${anchor}">${text}</text>`;
  const level = (value: number): string => (Number.isFinite(value) ? axisNumber(value) : "");
  return `<figure>
<figcaption><code>${html(format)}</code>, ${html(confidenceOf(plot))}<small>${html(valuesOf(plot))}</small></figcaption>
<svg viewBox="0 0 ${WIDTH} ${HEIGHT}" role="img" aria-label="${counted(values.length, "value")} read as ${html(format)}">
<rect x="${left}" y="${top}" width="${right - left}" height="${bottom - top}"/>
<path d="${steps.join("")}"/>
${label(left - 6, top + 8, "end", level(most))}${label(left - 6, bottom, "end", level(least))}${label(left - 6, (top + bottom) / 2 + 4, "end", "value")}
${label(left, bottom + 15, "start", "0")}${label(right, bottom + 15, "end", `${Math.max(values.length - 1, 0)}`)}${label((left + right) / 2, bottom + 15, "middle", "index")}
</svg>
</figure>`;
}

function axisNumber(value: number): string {
  const text = `${Number.isInteger(value) ? value : Number(value.toPrecision(5))}`;
  return text.length > 10 ? value.toExponential(2) : text;
}
