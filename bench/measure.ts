// Times one contest: check, warm up, then alternate the contestants in rounds.
import { Bench } from "tinybench";
import { type Call, COPY, type Contest } from "./job.js";

/** Nanoseconds a call in each round, or `null` for a peer that is absent. */
export type Timings = Record<string, number[] | null>;

export interface Effort {
  rounds: number;
  /** Milliseconds for each contestant's warm-up, and for its turn in a round. */
  warmup: number;
  turn: number;
}

/** Calls are timed in batches of about this many milliseconds, so that the clock's cost does not show. */
const BATCH_TIME = 0.5;

export async function measure(contest: Contest, { rounds, warmup, turn }: Effort): Promise<Timings> {
  const present = Object.entries(contest.contestants).filter((entry): entry is [string, Call] => !!entry[1]);
  await checkAgreement(contest, present);
  const timings: Timings = Object.fromEntries(Object.keys(contest.contestants).map((name) => [name, null]));
  const entrants = [];
  for (const [name, call] of present) {
    const isAsync = call.constructor.name === "AsyncFunction";
    entrants.push({ name, call, isAsync, calls: isAsync ? 1 : warmUp(call, warmup) });
    timings[name] = [];
  }
  for (let round = 0; round < rounds; round++) {
    const bench = new Bench({ time: turn, iterations: 1, warmup: false, throws: true });
    // Each round starts with another contestant, so none always inherits the same one's garbage.
    const order = entrants.map((_, place) => entrants[(place + round) % entrants.length]);
    for (const { name, call, calls, isAsync } of order) {
      bench.add(name, isAsync ? call : () => repeat(call, calls), { async: isAsync });
    }
    for (const [place, task] of (await bench.run()).entries()) {
      if (task.result.state !== "completed") throw new Error(`${task.name} did not finish`);
      timings[task.name]?.push((task.result.latency.mean * 1e6) / order[place].calls);
    }
  }
  return timings;
}

/** Results land here, so that no optimiser can drop the work. */
export let sink: unknown;

function repeat(call: Call, calls: number): void {
  for (let left = calls; left > 0; left--) sink = call();
}

/** Returns how many calls make a batch. */
function warmUp(call: Call, time: number): number {
  let calls = 1;
  for (const end = performance.now() + time; performance.now() < end; ) {
    const start = performance.now();
    repeat(call, calls);
    if (performance.now() - start < BATCH_TIME) calls *= 2;
  }
  return calls;
}

export async function checkAgreement(contest: Contest, present: [string, Call][]): Promise<void> {
  let first: { name: string; digest: string } | undefined;
  for (const [name, call] of present) {
    if (name === COPY) continue;
    contest.reset?.();
    const digest = digestOf(await call());
    first ??= { name, digest };
    if (digest !== first.digest) throw new Error(`${name} and ${first.name} give different answers`);
  }
}

/** The length and a hash of all the bytes in a view, a column, or an array or object of those. */
function digestOf(result: unknown): string {
  let length = 0;
  let hash = 0;
  const visit = (part: unknown): void => {
    if (ArrayBuffer.isView(part)) {
      const bytes = new Uint8Array(part.buffer, part.byteOffset, part.byteLength);
      let state = hash;
      for (let at = 0; at < bytes.length; at++) state = (state * 31 + bytes[at]) | 0;
      hash = state;
      length += bytes.length;
    } else if (typeof part !== "object" || part === null) throw new Error(`A contestant gave ${part}`);
    else if ("offsets" in part && "values" in part) visit(part.values);
    else Object.values(part).forEach(visit);
  };
  visit(result);
  return `${length}:${hash}`;
}

export function quantile(values: number[], share: number): number {
  const sorted = [...values].sort((a, b) => a - b);
  const place = share * (sorted.length - 1);
  return (sorted[Math.floor(place)] + sorted[Math.ceil(place)]) / 2;
}

export const median = (values: number[]): number => quantile(values, 0.5);

/** How many times faster `ours` was than `theirs` in the same round: the median and the quartiles. */
export function speedRatio(ours: number[], theirs: number[]): { median: number; low: number; high: number } {
  const ratios = ours.map((time, round) => theirs[round] / time);
  return { median: median(ratios), low: quantile(ratios, 0.25), high: quantile(ratios, 0.75) };
}
