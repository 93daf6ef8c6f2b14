// Measures the cases given as JSON, and prints a line of JSON for each.

import { GROUPS } from "./groups.js";
import { FROM_FILE, MIB, Unavailable } from "./job.js";
import { loadPeers } from "./load-peers.js";
import { useManyFormats } from "./many-formats.js";
import { type Effort, measure } from "./measure.js";
import type { Case } from "./results.js";
import { sameCase, TARGETS } from "./targets.js";

const { cases, thoroughness }: { cases: Case[]; thoroughness: number } = JSON.parse(process.argv[2]);

function effortFor(item: Case): Effort {
  const isTarget = TARGETS.some((target) => sameCase(target, item));
  // A forced collection also discards optimised code, and with one call a turn the next one always falls on the same
  // contestant. So a table is read several times a turn, and each contestant pays for its own garbage.
  // `sqliteFile` does in JS what a driver does in C, so its rows need many reads to warm up. The first load has rows of its own.
  const tableWarmup = item.job.startsWith(FROM_FILE) ? 300 : 8;
  if (item.realShape) return { rounds: 5 * thoroughness, warmup: tableWarmup * thoroughness, turn: 1, batches: 4 };
  const [large, allocates] = [item.size > 2 * MIB, item.mode === "fresh"];
  const rounds = large ? (isTarget || item.sweep ? 5 : 2) : isTarget ? 21 : allocates && !item.sweep ? 5 : 7;
  return {
    rounds: rounds * thoroughness,
    warmup: (item.sweep ? 15 : 8) * thoroughness,
    settle: !large || isTarget || item.sweep,
    collect: large || (item.sweep && /column/i.test(item.job)) ? globalThis.gc : undefined,
    // A turn that allocates must be long enough to include its share of garbage collection.
    turn: allocates ? (item.sweep ? 8 + 4 * thoroughness : 3 * thoroughness) : 1,
    batches: allocates && /column/i.test(item.job) && !item.job.startsWith("read") ? 1 + thoroughness : 1,
  };
}

const peers = loadPeers();
if (cases[0].mixed) useManyFormats();
for (const item of cases) {
  const job = GROUPS.flat().find(({ name }) => name === item.job);
  try {
    const contest = await job?.prepare(item.size, item.mode, peers);
    if (!contest) throw new Error(`There is no job ${item.job}`);
    const timings = await measure(contest, effortFor(item)).finally(contest.close);
    console.log(JSON.stringify({ ...item, timings }));
  } catch (error) {
    if (!(error instanceof Unavailable)) throw error;
    console.error(`${item.job}: absent, as ${error.message}`);
  }
}
