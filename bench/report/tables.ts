// The results as Markdown, which also reads well in a terminal.
import { BACKENDS, LIMITS, MIB, sizeLabel } from "../job.js";
import {
  fastest,
  figure,
  gigabytesPerSecond,
  OWN_STARTUP,
  peersOf,
  type Results,
  type Row,
  ratioOf,
  spelled,
  titleOf,
} from "../results.js";
import { sameCase, TARGETS } from "../targets.js";

function table(head: string[], body: string[][]): string {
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
  return `${titleOf(row)}: ${speeds.join(", ")} GB/s${peers.join("")}`;
}

export function targetTable(rows: Row[]): string {
  const body = TARGETS.flatMap((target) => {
    const [alone, mixed] = [undefined, true].map((mixed) =>
      rows.find((row) => sameCase(row, target) && row.mixed === mixed),
    );
    const cell = (row: Row | undefined): string => {
      const ratio = row && ratioOf(row, target.ours, target.against);
      return !row ? "–" : ratio && ratio.median < target.floor ? `**${spelled(ratio)}, missed**` : spelled(ratio);
    };
    return alone || mixed
      ? [[titleOf(target), target.ours, target.against, `${target.floor}×`, cell(alone), cell(mixed)]]
      : [];
  });
  return table(["job", "backend", "against", "target", "measured", "after many formats"], body);
}

export function autoSummary(rows: Row[]): string {
  const judged = rows.filter(({ size }) => size >= 1600);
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
  const share = (time: number): string => `${Math.round((100 * time) / startup[OWN_STARTUP])}%`;
  return table(
    ["in a new process", "ms", "share of start-up"],
    Object.entries(startup).map(([step, time]) => [step, figure(time), share(time)]),
  );
}

function againstBest(row: Row): string[] {
  const peer = fastest(row, peersOf(row));
  const ratio = peer ? ratioOf(row, "auto", peer) : undefined;
  if (!peer || !ratio) return ["–", "–"];
  return [peer, ratio.median < 1 ? `**${spelled(ratio)}**` : spelled(ratio)];
}

export function fullTable(rows: Row[]): string {
  const body = rows
    .filter(({ mixed }) => !mixed)
    .map((row) => [
      row.job,
      sizeLabel(row.size),
      row.mode,
      ...[...BACKENDS, limitOf(row)].map((name) => speed(row, name)),
      ...againstBest(row),
    ]);
  return table(["job", "size", "result", ...BACKENDS, "limit", "best peer", "auto against it"], body);
}

/** Each job at 1 MiB, with no new result to allocate. */
export const headlineRows = (rows: Row[]): Row[] =>
  rows.filter(({ size, mode, mixed }) => size === MIB && mode !== "fresh" && !mixed);

export function peerTable(rows: Row[]): string {
  const body = headlineRows(rows).map((row) => [
    row.job,
    peersOf(row)
      .map((name) => `${name} ${spelled(ratioOf(row, "auto", name)).replace(/ \(.*/, "")}`)
      .join("; "),
  ]);
  return table(["job", "auto against each peer"], body);
}

const IN_README = [
  "f64be decode",
  "i24le decode",
  "i24le encode",
  "hex to f64le",
  "readColumn, 8 a row",
  "decodeCopy, float8[]",
];

export function readmeTable(rows: Row[]): string {
  const body = TARGETS.filter(({ job, size, ours }) => IN_README.includes(job) && size >= MIB && ours !== "js").map(
    (target) => {
      const row = rows.find((row) => sameCase(row, target) && !row.mixed);
      const ratio = row && ratioOf(row, target.ours, target.against);
      return [
        `${target.job}, ${sizeLabel(target.size)}`,
        target.against,
        ratio ? `${figure(ratio.median)}×` : "absent",
      ];
    },
  );
  return table(["job", "against", "speed"], body);
}
