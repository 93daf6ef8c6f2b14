// Times contestants fairly. Fresh memory can cost ten times the job, and a machine's speed drifts. So all are warmed
// together, they take turns in an order that changes, and each is judged by its fastest turns.
const WARMUP_MILLISECONDS = 120;
const RACE_MILLISECONDS = 300;
const FEWEST_ROUNDS = 8;
/** Work that is slow enough to pass this is not made to run more than two rounds. */
const LONGEST_MILLISECONDS = 8000;
/** A turn repeats a short job for this long, so that the clock's own cost does not show. */
const TURN_MILLISECONDS = 0.2;
/** A smaller lead does not repeat from run to run. */
const CLEAR_LEAD = 1.15;

export interface Timing {
  readonly name: string;
  /** Milliseconds a call in each round, fastest first. */
  readonly times: readonly number[];
}

export function race(contestants: Readonly<Record<string, () => unknown>>): Timing[] {
  const entrants = Object.entries(contestants).map(([name, work]) => ({ name, work, calls: 1, times: [] as number[] }));
  function run(milliseconds: number, fewest: number, note: (entrant: (typeof entrants)[number], time: number) => void) {
    const start = performance.now();
    const goesOn = (rounds: number, spent = performance.now() - start): boolean =>
      rounds < Math.min(2, fewest) || spent < (rounds < fewest ? LONGEST_MILLISECONDS : milliseconds);
    for (let round = 0; goesOn(round); round++) {
      for (const entrant of shuffled(entrants)) note(entrant, timeOf(entrant.work, entrant.calls));
    }
  }
  run(WARMUP_MILLISECONDS, 3, (entrant, time) => {
    entrant.calls = Math.min(Math.ceil(TURN_MILLISECONDS / time), 2 * entrant.calls);
  });
  run(RACE_MILLISECONDS, FEWEST_ROUNDS, ({ times }, time) => times.push(time));
  return entrants.map(({ name, times }) => ({ name, times: times.sort((a, b) => a - b) }));
}

/** The time that a contestant's fastest fifth of turns stay within. */
export const typicalTime = ({ times }: Timing): number => times[Math.floor((times.length - 1) / 5)];

export interface Verdict {
  /** `null` where it is too close to call. */
  readonly faster: string | null;
  /** How many times as fast the first contestant is as the second. */
  readonly ratio: number;
}

/** A winner must lead clearly, both in the best turns and in the typical ones. */
export function judge(first: Timing, second: Timing): Verdict {
  const ratio = typicalTime(second) / typicalTime(first);
  const ratios = [ratio, second.times[0] / first.times[0]];
  if (Math.min(...ratios) >= CLEAR_LEAD) return { faster: first.name, ratio };
  return { faster: Math.max(...ratios) <= 1 / CLEAR_LEAD ? second.name : null, ratio };
}

function timeOf(work: () => unknown, calls: number): number {
  const start = performance.now();
  for (let left = calls; left > 0; left--) work();
  return (performance.now() - start) / calls;
}

function shuffled<Item>(items: readonly Item[]): Item[] {
  const placed = items.map((item) => ({ item, place: Math.random() }));
  return placed.sort((a, b) => a.place - b.place).map(({ item }) => item);
}
