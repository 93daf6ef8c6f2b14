// Times one contest: check, warm up, then alternate the contestants in rounds.
import { Bench } from "tinybench";
import { type Call, type Contest, LIMITS, NUMPY } from "./job.js";

/** Nanoseconds a call in each round, or `null` for a peer that is absent. */
export type Timings = Record<string, number[] | null>;

export interface Effort {
  rounds: number;
  /** Milliseconds for each contestant's warm-up, and for its turn in a round. */
  warmup: number;
  turn: number;
  /** Whether each turn starts with an untimed batch. */
  settle?: boolean;
  /** Clears away the last contestant's garbage before each turn. */
  collect?: (() => void) | undefined;
  /** The fewest batches in a turn. */
  batches?: number;
}

/** Calls are timed in batches of about this many milliseconds, so that the clock's cost does not show. */
const BATCH_TIME = 0.25;
/** A peer that takes longer than this a call, and 30 times as long as our JS, is timed in one round only. */
const CRAWL_TIME = 50;

export async function measure(
  contest: Contest,
  { rounds, warmup, turn, settle = true, batches = 1, collect }: Effort,
): Promise<Timings> {
  const present = Object.entries(contest.contestants).filter((entry): entry is [string, Call] => !!entry[1]);
  const firstTimes = await checkAgreement(contest, present);
  const timings: Timings = Object.fromEntries(Object.keys(contest.contestants).map((name) => [name, null]));
  const all = present.map(([name, call]) => {
    const isAsync = call.constructor.name === "AsyncFunction";
    const long = isAsync || firstTimes[name] > warmup;
    const crawls = firstTimes[name] > Math.max(CRAWL_TIME, 30 * (firstTimes.js ?? firstTimes.auto));
    timings[name] = [];
    return { name, call, isAsync, crawls, calls: long ? 1 : warmUp(call, warmup) };
  });
  for (let round = 0; round < rounds; round++) {
    const entrants = all.filter(({ crawls }) => round === 0 || !crawls);
    const bench = new Bench({ time: turn, iterations: batches, warmup: false, throws: true });
    // Shuffled, so that none always inherits the same one's garbage and caches.
    const order = entrants.map((entrant) => ({ ...entrant, place: Math.random() })).sort((a, b) => a.place - b.place);
    for (const { name, call, calls, isAsync, crawls } of order) {
      bench.add(name, isAsync ? call : () => repeat(call, calls), {
        async: isAsync,
        // An untimed batch leaves the caches and the garbage this contestant's own.
        beforeAll() {
          collect?.();
          if (settle && !isAsync && !crawls) repeat(call, calls);
        },
      });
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
  for (let left = calls; left > 0; left--) {
    // A result that outlived the next call would be promoted, and then need a full collection.
    sink = undefined;
    sink = call();
  }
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

/** Throws unless all give the same bytes. Returns how long each took, in milliseconds. */
async function checkAgreement(contest: Contest, present: [string, Call][]): Promise<Record<string, number>> {
  const times: Record<string, number> = {};
  let first: { name: string; digest: string } | undefined;
  for (const [name, call] of present) {
    contest.reset?.();
    const start = performance.now();
    const result = await call();
    times[name] = performance.now() - start;
    if (LIMITS.includes(name) || name === NUMPY) continue;
    const digest = digestOf(contest.meaning ? contest.meaning(result) : result);
    first ??= { name, digest };
    if (digest !== first.digest) throw new Error(`${name} and ${first.name} give different answers`);
  }
  return times;
}

/** The length and a hash of all the bytes in a view, a column, or an array or object of those. */
function digestOf(result: unknown): string {
  let length = 0;
  let hash = 0;
  const visit = (part: unknown): void => {
    if (ArrayBuffer.isView(part)) {
      const bytes = new Uint8Array(part.buffer, part.byteOffset, part.byteLength);
      hash = extendHash(hash, bytes);
      length += bytes.length;
    } else if (part instanceof Date) visit(part.getTime());
    else if (["string", "number", "bigint", "boolean"].includes(typeof part))
      visit(new TextEncoder().encode(`${part}`));
    else if (typeof part !== "object" || part === null) throw new Error(`A contestant gave ${part}`);
    else if ("offsets" in part && "values" in part) visit(part.values);
    else Object.values(part).forEach(visit);
  };
  visit(result);
  return `${length}:${hash}`;
}

function extendHash(start: number, bytes: Uint8Array): number {
  let [hash, at] = [start, 0];
  // Four steps at once: 33^4, 33^3, 33^2 and 33.
  for (; at + 4 <= bytes.length; at += 4) {
    hash =
      (Math.imul(hash, 1185921) + 35937 * bytes[at] + 1089 * bytes[at + 1] + 33 * bytes[at + 2] + bytes[at + 3]) | 0;
  }
  for (; at < bytes.length; at++) hash = (Math.imul(hash, 33) + bytes[at]) | 0;
  return hash;
}
