// Times contestants fairly. Fresh memory can cost ten times the job, and a machine's speed drifts. So all are warmed
// together, they take turns in an order that changes, and each is judged by its fastest turns.
import { clockStep, nextTick, now } from "./clock.js";

const WARMUP = { milliseconds: 120, rounds: 3 };
const RACE = { milliseconds: 300, rounds: 8 };
/** Work that is slow enough to pass this is not made to run more than two rounds. */
const LONGEST_MILLISECONDS = 8000;
/** A turn repeats a short job for this long and for this many of the clock's steps, so that the clock does not show. */
const TURN = { milliseconds: 0.5, steps: 20 };
/** A smaller lead does not repeat from run to run. */
const CLEAR_LEAD = 1.15;

export type Work = () => unknown;

export interface Timing {
  readonly name: string;
  /** Milliseconds a call in each round, fastest first. */
  readonly times: readonly number[];
}

interface Entrant extends Timing {
  readonly work: Work;
  /** The calls that fill a turn. */
  calls: number;
  times: number[];
}

export async function race(contestants: Readonly<Record<string, Work>>): Promise<Timing[]> {
  const turn = Math.max(TURN.milliseconds, TURN.steps * clockStep());
  const entrants = Object.entries(contestants).map(([name, work]): Entrant => ({ name, work, calls: 1, times: [] }));
  for (const { milliseconds, rounds } of [WARMUP, RACE]) {
    for (const entrant of entrants) entrant.times = [];
    const start = now();
    for (let round = 0; round < 2 || now() - start < (round < rounds ? LONGEST_MILLISECONDS : milliseconds); round++) {
      for (const entrant of shuffled(entrants)) entrant.times.push(takeTurn(entrant, turn));
      await new Promise<void>((resume) => (typeof setTimeout === "function" ? setTimeout(resume) : resume()));
    }
  }
  return entrants.map(({ name, times }) => ({ name, times: times.sort((a, b) => a - b) }));
}

/** Returns the milliseconds a call. A turn that was too short is taken again, with twice the calls. */
function takeTurn(entrant: Entrant, turn: number): number {
  for (const { work } = entrant; ; entrant.calls *= 2) {
    const start = now();
    for (let left = entrant.calls; left > 0; left--) work();
    const spent = now() - start;
    if (spent >= turn) return spent / entrant.calls;
    // This throws if the clock has stopped.
    if (!(spent > 0)) nextTick();
  }
}

function shuffled<Item>(items: readonly Item[]): Item[] {
  const placed = items.map((item) => ({ item, place: Math.random() }));
  return placed.sort((a, b) => a.place - b.place).map(({ item }) => item);
}

/** The time that a contestant's fastest fifth of turns stay within. */
export const typicalTime = ({ times }: Timing): number => times[Math.floor((times.length - 1) / 5)];

/** The outcome of wasm against one rival. */
export interface Verdict {
  /** `"wasm"`, the rival's name, or `null` where it is too close to call. */
  readonly faster: string | null;
  /** The rival's time over wasm's. */
  readonly ratio: number;
}

/** A winner must lead clearly, both in the best turns and in the typical ones. */
export function judge(first: Timing, second: Timing): Verdict {
  const ratio = typicalTime(second) / typicalTime(first);
  const ratios = [ratio, second.times[0] / first.times[0]];
  if (Math.min(...ratios) >= CLEAR_LEAD) return { faster: first.name, ratio };
  return { faster: Math.max(...ratios) <= 1 / CLEAR_LEAD ? second.name : null, ratio };
}
