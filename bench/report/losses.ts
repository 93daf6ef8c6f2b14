// The rows in which a built-in way or a peer is clearly faster.
import { KIB, sizeLabel } from "../job.js";
import { fastest, figure, peersOf, type Results, type Row, ratioOf } from "../results.js";
import { SWEEP_FLOOR, sameCase } from "../targets.js";
import { table } from "./tables.js";

function againstBest(row: Row | undefined): { peer: string; ratio: number } | undefined {
  const peer = row && fastest(row, peersOf(row));
  const ratio = peer && ratioOf(row, "auto", peer);
  return ratio ? { peer, ratio: ratio.median } : undefined;
}

const isLong = ({ size }: Row): boolean => size >= 6 * KIB;
const judged = ({ rows }: Results): Row[] => rows.filter((row) => !row.mixed && !row.realShape && againstBest(row));

export function lossCounts(runs: Results[]): string {
  const counts = (rows: Row[]): string[] => {
    const ratios = rows.map((row) => againstBest(row)?.ratio as number);
    const between = (low: number, high: number) => `${ratios.filter((ratio) => ratio >= low && ratio < high).length}`;
    return [between(1, Infinity), between(SWEEP_FLOOR, 1), between(0, SWEEP_FLOOR)];
  };
  const body = runs.flatMap((run) => [
    [`from 6 KiB up, ${run.runtime}`, ...counts(judged(run).filter(isLong))],
    [`below 6 KiB, ${run.runtime}`, ...counts(judged(run).filter((row) => !isLong(row)))],
  ]);
  return table(["rows", "1× or more", `${SWEEP_FLOOR}× to 1×`, `under ${SWEEP_FLOOR}×`], body);
}

/** Each row from 6 KiB up that is under the floor in any run. */
export function lossTable(runs: Results[]): string {
  const lost = runs.flatMap(judged).filter((row) => isLong(row) && (againstBest(row)?.ratio as number) < SWEEP_FLOOR);
  const body = lost
    .filter((row, place) => lost.findIndex((other) => sameCase(row, other)) === place)
    .map((row) => [
      `${row.job}, ${sizeLabel(row.size)}${row.mode === "into" ? ", into" : ""}`,
      againstBest(row)?.peer as string,
      ...runs.map((run) => {
        const ratio = againstBest(judged(run).find((other) => sameCase(row, other)))?.ratio;
        return ratio ? `${figure(ratio)}×` : "–";
      }),
    ]);
  return table(["job", "against", ...runs.map(({ runtime }) => runtime)], body);
}
