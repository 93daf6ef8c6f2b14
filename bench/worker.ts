// Measures the cases given as JSON, and prints a line of JSON for each.

import { FROM_FILE, MIB, Unavailable } from "./job.js";
import { GROUPS } from "./jobs/index.js";
import { loadPeers } from "./load-peers.js";
import { useManyFormats } from "./many-formats.js";
import { type Effort, measure } from "./measure.js";
import type { Case } from "./results.js";
import { sameCase, TARGETS } from "./targets.js";

const { cases, thoroughness }: { cases: Case[]; thoroughness: number } = JSON.parse(process.argv[2]);

function effortFor(item: Case): Effort {
  const isTarget = TARGETS.some((target) => sameCase(target, item));
  const isLarge = item.realShape || item.size > 2 * MIB;
  const isColumnInMemory = /\bcolumn\b|codeColumn/.test(item.job);
  return {
    rounds: thoroughness * (isLarge ? 5 : isTarget ? 15 : 7),
    // `sqliteFile` does in JS what a driver does in C, so its rows need many reads to warm up. The first load has rows of its own.
    warmup: thoroughness * (item.job.startsWith(FROM_FILE) ? 300 : isColumnInMemory ? 60 : 15),
    // A turn that allocates must be long enough to include its share of garbage collection. With one long call a turn,
    // that would always fall on the same contestant.
    turn: item.mode === "fresh" ? 8 * thoroughness : 1,
    calls: item.realShape || isColumnInMemory ? 3 : 1,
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
