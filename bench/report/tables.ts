// The results as Markdown, which also reads well in a terminal.
import { BACKENDS, FIRST_LOAD, KIB, LIMITS, NUMPY } from "../job.js";
import {
  fastest,
  figure,
  gigabytesPerSecond,
  median,
  peersOf,
  type Results,
  type Row,
  ratioOf,
  spelled,
  titleOf,
} from "../results.js";
import { COMMON_FLOOR, sameCase, TARGETS } from "../targets.js";

export function table(head: string[], body: string[][]): string {
  if (body.length === 0) return "";
  return [head, head.map(() => "---"), ...body].map((cells) => `| ${cells.join(" | ")} |`).join("\n");
}

function speed(row: Row, name: string | undefined): string {
  const value = name && gigabytesPerSecond(row, name);
  return value ? figure(value) : "–";
}

export function progressLines(row: Row): string {
  const timed = [...BACKENDS, ...LIMITS].filter((name) => name in row.timings);
  const speeds = timed.map((name) => `${name} ${speed(row, name)}`);
  const peers = peersOf(row).map((name) => `\n    ${spelled(ratioOf(row, "auto", name))} ${name}`);
  // The size of a column of cells may be that of one row, so a speed alone would mislead.
  return `${titleOf(row)}:${timed.length > 1 ? ` ${speeds.join(", ")} GB/s` : ""}${peers.join("")}`;
}

export function targetTable(rows: Row[]): string {
  const body = TARGETS.flatMap((target) => {
    const [alone, mixed] = [undefined, true].map((mixed) =>
      rows.find((row) => sameCase(row, target) && row.mixed === mixed),
    );
    const [ratio, later] = [alone, mixed].map((row) => row && ratioOf(row, target.ours, target.against));
    const measured = ratio && ratio.median < target.floor ? `**${spelled(ratio)}, missed**` : spelled(ratio);
    const title = `${titleOf(target).replace(/, (fresh|in place)/, "")}${target.ours === "auto" ? "" : `, on ${target.ours}`}`;
    return alone
      ? [[title, target.against, `${target.floor}×`, measured, later ? `${figure(later.median)}×` : "–"]]
      : [];
  });
  return table(["job", "against", "target", "measured", "after many formats"], body);
}

export function floorTable(rows: Row[]): string {
  const judged = rows.filter((row) => row.size >= 6 * KIB && !row.mixed && !row.realShape);
  const body = judged.flatMap((row) => {
    const peer = fastest(row, peersOf(row));
    const ratio = peer && ratioOf(row, "auto", peer);
    return ratio && ratio.median < COMMON_FLOOR ? [[titleOf(row), peer, spelled(ratio)]] : [];
  });
  return table([`under ${COMMON_FLOOR}× from 6 KiB up`, "against", "measured"], body);
}

export function autoSummary(rows: Row[]): string {
  const judged = rows.filter(({ size, timings }) => size >= 1600 && "wasm" in timings);
  const behind = judged.flatMap((row) => {
    const best = fastest(row, ["wasm", "js"]) as string;
    const ratio = ratioOf(row, "auto", best);
    return ratio && ratio.median < 0.9 ? [[titleOf(row), best, spelled(ratio)]] : [];
  });
  const count = `${judged.length - behind.length} of ${judged.length}`;
  const sentence = `From 1,600 B up, \`auto\` is within 10% of the better backend in ${count} rows.`;
  return judged.length === 0 ? "" : `${sentence}\n\n${table(["the others", "against", "auto"], behind)}`.trim();
}

export function startupTable({ startup, rows }: Results): string {
  const milliseconds = (times: number[] | null): string => (times ? figure(median(times) / 1e6) : "–");
  const steps = Object.entries(startup).map(([step, time]) => [step, figure(time), "–"]);
  const loads = rows
    .filter(({ job }) => job.startsWith(FIRST_LOAD))
    .map(({ job, size, timings }) => [
      `first load by \`sqliteFile\`, ${Math.round(size / 1e6)} MB of ${job.slice(FIRST_LOAD.length)}`,
      milliseconds(timings.auto),
      milliseconds(timings[NUMPY]),
    ]);
  return table(["in a new process", "ms", "NumPy, ms"], [...steps, ...loads]);
}
