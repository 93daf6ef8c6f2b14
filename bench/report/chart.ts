// A bar chart as SVG, for the docs and for the browser page.
import { COPY } from "../job.js";
import { fastest, figure, gigabytesPerSecond, peersOf, type Row } from "../results.js";

const [WIDTH, LEFT, LONGEST_BAR, BAR, GAP, TOP] = [820, 210, 470, 13, 12, 44];
const COLOURS = { auto: "#0b5cad", wasm: "#6aaee8", js: "#e69f00", peer: "#666666", copy: "#cccccc" };

function label(x: number, y: number, text: string, more = ""): string {
  return `<text x="${x.toFixed(0)}" y="${y}" ${more}>${text.replaceAll("&", "&amp;").replaceAll("<", "&lt;")}</text>`;
}

export function barChart(rows: Row[], title: string): string {
  const groups = rows.map((row) => {
    const names = { auto: "auto", wasm: "wasm", js: "js", peer: fastest(row, peersOf(row)), copy: COPY };
    const bars = Object.entries(names).flatMap(([kind, name]) => {
      const speed = name && gigabytesPerSecond(row, name);
      return speed ? [{ name, speed, colour: COLOURS[kind as keyof typeof COLOURS] }] : [];
    });
    return { job: row.job, bars };
  });
  const most = Math.max(...groups.flatMap(({ bars }) => bars.map(({ speed }) => speed)));

  const parts = [label(12, 24, title, 'font-size="14" font-weight="bold"')];
  let y = TOP;
  for (const { job, bars } of groups) {
    parts.push(label(LEFT - 10, y + 10, job, 'text-anchor="end" font-size="12"'));
    for (const { name, speed, colour } of bars) {
      const length = Math.max(1, (LONGEST_BAR * speed) / most);
      parts.push(`<rect x="${LEFT}" y="${y}" width="${length.toFixed(1)}" height="${BAR - 2}" fill="${colour}"/>`);
      parts.push(label(LEFT + length + 5, y + 9, `${figure(speed)} ${name}`));
      y += BAR;
    }
    y += GAP;
  }
  return `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 ${WIDTH} ${y}" font-family="sans-serif" font-size="10">
<title>${title}</title>
<rect width="100%" height="100%" fill="white"/>
${parts.join("\n")}
</svg>\n`;
}
