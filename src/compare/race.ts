// Times contestants fairly. Fresh memory can cost ten times the job, and a machine's speed drifts. So all are warmed
// together, they take turns in an order that changes, and each is judged by its fastest turns.
import { clockStep, nextTick, now } from "./clock.js";

const WARMUP = { milliseconds: 120, rounds: 3 };
const RACE = { milliseconds: 300, rounds: 8 };
/** Work that is slow enough to pass this is not made to run more than two rounds. */
const LONGEST_MILLISECONDS = 8000;
/** A turn repeats a short job for this long and for this many of the clock's steps, so that the clock does not show. */
const TURN = { milliseconds: 0.5, steps: 20 };
/** On a coarse clock, a turn has fewer steps to stay near this length. It then takes a larger lead to win. */
const COARSE_TURN = { milliseconds: 40, fewestSteps: 2 };
/** Turns longer than this are run for fewer rounds. */
const FULL_RACE_TURN = 20;
/** The event loop turns once the turns have taken this many milliseconds. */
const BETWEEN_PAUSES = 10;
/** A smaller lead does not repeat from run to run. */
const CLEAR_LEAD = 1.15;

export type Work = () => unknown;

export interface Timing {
  readonly name: string;
  /** Milliseconds a call in each round, fastest first. */
  readonly times: readonly number[];
  /** The share of a time by which the clock's steps may have changed it. */
  readonly blur?: number;
}

export interface Runner {
  readonly work: Work;
  /** The calls that fill a turn. */
  calls: number;
}

interface Entrant extends Timing, Runner {
  times: number[];
}

export async function race(contestants: Readonly<Record<string, Work>>): Promise<Timing[]> {
  const step = clockStep();
  const steps = Math.min(TURN.steps, Math.max(COARSE_TURN.fewestSteps, Math.floor(COARSE_TURN.milliseconds / step)));
  const turn = Math.max(TURN.milliseconds, steps * step);
  const entrants = Object.entries(contestants).map(([name, work]): Entrant => ({ name, work, calls: 1, times: [] }));
  let lastPause = now();
  for (const phase of [WARMUP, RACE]) {
    for (const entrant of entrants) entrant.times = [];
    const rounds = Math.floor(phase.rounds * Math.min(1, FULL_RACE_TURN / turn));
    const start = now();
    for (
      let round = 0;
      round < 2 || now() - start < (round < rounds ? LONGEST_MILLISECONDS : phase.milliseconds);
      round++
    ) {
      for (const entrant of shuffled(entrants)) {
        entrant.times.push(takeTurn(entrant, turn));
        if (now() - lastPause < BETWEEN_PAUSES) continue;
        await new Promise<void>((resume) => (typeof setTimeout === "function" ? setTimeout(resume) : resume()));
        lastPause = now();
      }
    }
  }
  return entrants.map(({ name, times }) => ({ name, times: times.sort((a, b) => a - b), blur: step / turn }));
}

/** Returns the milliseconds a call. A turn that was too short is taken again, with more calls. */
export function takeTurn(entrant: Runner, turn: number): number {
  for (const { work } = entrant; ; ) {
    const start = now();
    for (let left = entrant.calls; left > 0; left--) work();
    const spent = now() - start;
    if (spent >= turn) return spent / entrant.calls;
    // This throws if the clock has stopped.
    if (!(spent > 0)) nextTick();
    entrant.calls *= spent > 0 ? 2 : 4;
  }
}

export function shuffled<Item>(items: readonly Item[]): Item[] {
  const placed = items.map((item) => ({ item, place: Math.random() }));
  return placed.sort((a, b) => a.place - b.place).map(({ item }) => item);
}

/** The time that a contestant's fastest fifth of turns stay within. */
export const typicalTime = ({ times }: Timing): number => times[Math.floor((times.length - 1) / 5)];

/** By what share the slowest fifth of turns were at least slower than that. */
export const spreadOf = (timing: Timing): number =>
  timing.times[Math.ceil(((timing.times.length - 1) * 4) / 5)] / typicalTime(timing) - 1;

/** The outcome of wasm against one rival. */
export interface Verdict {
  /** `"wasm"`, the rival's name, or `null` where it is too close to call, or the clock is too coarse to tell. */
  readonly faster: string | null;
  /** The rival's time over wasm's. */
  readonly ratio: number;
}

/** A winner must lead by more than noise and the clock explain, both in the best turns and in the typical ones. */
export function judge(first: Timing, second: Timing): Verdict {
  const ratio = typicalTime(second) / typicalTime(first);
  const ratios = [ratio, second.times[0] / first.times[0]];
  const { blur = 0 } = first;
  const lead = Math.max(CLEAR_LEAD, (1 + blur) / (1 - blur));
  if (Math.min(...ratios) >= lead) return { faster: first.name, ratio };
  return { faster: Math.max(...ratios) <= 1 / lead ? second.name : null, ratio };
}
