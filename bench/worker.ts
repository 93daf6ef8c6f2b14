// Measures the cases given as JSON, and prints a line of JSON for each.
import { MIB, Unavailable } from "./job.js";
import { DATABASE_JOBS } from "./jobs/databases.js";
import { JOBS } from "./jobs/index.js";
import { loadPeers } from "./load-peers.js";
import { useManyFormats } from "./many-formats.js";
import { type Effort, measure } from "./measure.js";
import type { Case } from "./results.js";
import { sameCase, TARGETS } from "./targets.js";

const { cases, thoroughness }: { cases: Case[]; thoroughness: number } = JSON.parse(process.argv[2]);

function effortFor(item: Case): Effort {
  const isTarget = TARGETS.some((target) => sameCase(target, item));
  const rounds = item.size > 2 * MIB ? (isTarget ? 5 : 2) : isTarget ? 21 : item.mode === "fresh" ? 5 : 7;
  // A turn that allocates must be long enough to include its share of garbage collection.
  return {
    rounds: rounds * thoroughness,
    warmup: 8 * thoroughness,
    turn: item.mode === "fresh" ? 4 : 1,
    settle: item.size <= 2 * MIB || isTarget,
  };
}

const peers = loadPeers();
if (cases[0].mixed) useManyFormats();
for (const item of cases) {
  const job = [...JOBS, ...DATABASE_JOBS].find(({ name }) => name === item.job);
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
