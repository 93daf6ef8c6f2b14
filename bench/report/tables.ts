// The results as Markdown, which also reads well in a terminal.
import { BACKENDS, FROM_FILE, KIB, LIMITS, MIB, sizeLabel } from "../job.js";
import {
  type Case,
  fastest,
  figure,
  gigabytesPerSecond,
  peersOf,
  type Results,
  type Row,
  ratioOf,
  spelled,
  titleOf,
} from "../results.js";
import { sameCase, TARGETS } from "../targets.js";

export function table(head: string[], body: string[][]): string {
  if (body.length === 0) return "";
  return [head, head.map(() => "---"), ...body].map((cells) => `| ${cells.join(" | ")} |`).join("\n");
}

function speed(row: Row, name: string | undefined): string {
  const value = name && gigabytesPerSecond(row, name);
  return value ? figure(value) : "–";
}

const limitOf = (row: Row): string | undefined => LIMITS.find((name) => name in row.timings);

export function progressLines(row: Row): string {
  const speeds = [...BACKENDS, limitOf(row)].flatMap((name) => (name ? `${name} ${speed(row, name)}` : []));
  const peers = peersOf(row).map((name) => `\n    ${spelled(ratioOf(row, "auto", name))} ${name}`);
  if (row.sweep) return `${titleOf(row)}:${peers.join(";").replaceAll("\n   ", "")}`;
  return `${titleOf(row)}: ${speeds.join(", ")} GB/s${peers.join("")}`;
}

/** The first run is the one that the targets are for. */
export function targetTable(runs: Results[], targets = TARGETS): string {
  const body = targets.flatMap((target) => {
    const find = ({ rows }: Results, mixed?: boolean) =>
      rows.find((row) => sameCase(row, target) && row.mixed === mixed);
    const [alone, ...others] = [find(runs[0]), find(runs[0], true), ...runs.slice(1).map((run) => find(run))];
    const ratio = alone && ratioOf(alone, target.ours, target.against);
    const brief = (row: Row | undefined): string => {
      const other = row && ratioOf(row, target.ours, target.against);
      return other ? `${figure(other.median)}×` : "–";
    };
    const measured = ratio && ratio.median < target.floor ? `**${spelled(ratio)}, missed**` : spelled(ratio);
    const title = `${titleOf(target).replace(/, (fresh|in place)/, "")}${target.ours === "auto" ? "" : `, on ${target.ours}`}`;
    return alone ? [[title, target.against, `${target.floor}×`, measured, ...others.map(brief)]] : [];
  });
  const [first, ...later] = runs.map(({ runtime }) => runtime);
  return table(["job", "against", "target", first, "after many formats", ...later], body);
}

export function autoSummary(rows: Row[]): string {
  const judged = rows.filter(({ size, sweep }) => size >= 1600 && !sweep);
  const behind = judged.flatMap((row) => {
    const best = fastest(row, ["wasm", "js"]) as string;
    const ratio = ratioOf(row, "auto", best);
    return ratio && ratio.median < 0.9 ? [[titleOf(row), best, spelled(ratio)]] : [];
  });
  const count = `${judged.length - behind.length} of ${judged.length}`;
  const sentence = `From 1,600 B up, \`auto\` is within 10% of the better backend in ${count} rows.`;
  return judged.length === 0 ? "" : `${sentence}\n\n${table(["the others", "against", "auto"], behind)}`.trim();
}

export function startupTable({ startup }: Results): string {
  return table(
    ["in a new process", "ms"],
    Object.entries(startup).map(([step, time]) => [step, figure(time)]),
  );
}

/** Each job at 1 MiB, with no new result to allocate. */
export const headlineRows = (rows: Row[]): Row[] =>
  rows.filter(({ size, mode, mixed, sweep }) => size === MIB && mode !== "fresh" && !mixed && !sweep);

const IN_README: [text: string, Case, against: string][] = [
  ['`decode(cell, "f64le")`, 6 KiB', { job: "a Buffer to f64le", size: 6 * KIB, mode: "fresh" }, "slice"],
  ['`decode(cell, "f32be")`, 6 KiB', { job: "decode f32be", size: 6 * KIB, mode: "fresh" }, "slice, swap32"],
  ['`decode(cell, "i24le")`, 64 KiB', { job: "i24le decode", size: 64 * KIB, mode: "fresh" }, "getInt32 loop"],
  ['`decode(cell, "f64be", { into })`, 1 MiB', { job: "f64be decode", size: MIB, mode: "into" }, "DataView loop"],
  ["`decode` of hex, 6 KiB", { job: "plain hex to f64le", size: 6 * KIB, mode: "fresh" }, "Buffer.write"],
  [
    "`readColumn`, 200,000 rows of 8 doubles",
    { job: "readColumn, 8 a row", size: 12.8e6, mode: "fresh" },
    "iterate() into one array",
  ],
  ["`decodeCopy` of `float8[]`, 16 MB", { job: "decodeCopy, float8[]", size: 16e6, mode: "fresh" }, "pg's SELECT"],
];

function briefRatio(row: Row | undefined, against: string): string {
  const ratio = row && ratioOf(row, "auto", against);
  return ratio ? `${figure(ratio.median)}×` : "absent";
}

export function readmeTable(rows: Row[]): string {
  const body = IN_README.map(([text, item, against]) => {
    const row = rows.find((row) => sameCase(row, item) && !row.mixed);
    return [text, against, briefRatio(row, against)];
  });
  return table(["call", "against", "throughput"], body);
}

function besideTarget(row: Row, against: string, ours = "auto"): string {
  const floor = TARGETS.find((target) => sameCase(target, row) && target.against === against)?.floor;
  const ratio = ratioOf(row, ours, against);
  if (!floor) return briefRatio(row, against);
  return `${spelled(ratio)}, target ${floor}×${ratio && ratio.median < floor ? ", **missed**" : ""}`;
}

const isFromFile = ({ job }: Row): boolean => job.startsWith(FROM_FILE);

/** The tables of real shape, against one's own code in JS and in Python. */
export function realShapeTable(rows: Row[]): string {
  const body = rows
    .filter((row) => row.realShape && !isFromFile(row))
    .map((row) => [row.job.replace("readTable, ", ""), ...peersOf(row).map((peer) => besideTarget(row, peer))]);
  return table(["table", "against JS by hand", "against NumPy"], body);
}

/** The loads by `sqliteFile`, with a line for each peer. */
export function fileTable(rows: Row[]): string {
  const body = rows.filter(isFromFile).flatMap((row) => {
    const title = `${row.job.replace(FROM_FILE, "")}, ${sizeLabel(row.size)}`;
    const lines = peersOf(row).map((peer) => [title, speed(row, "auto"), peer, besideTarget(row, peer)]);
    if (row.timings.js) lines.push([title, speed(row, "wasm"), "our JS backend", besideTarget(row, "js", "wasm")]);
    return lines;
  });
  return table(["table", "GB/s", "against", "ratio"], body);
}
