// The results as Markdown, which also reads well in a terminal.
import { BACKENDS, LIMITS, MIB } from "../job.js";
import {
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
