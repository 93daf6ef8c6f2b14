// npm run accuracy [-- SEED]: how often inspect's first guess is right on generated signals.
import { inspect } from "blobcodec/inspect";
import { isRight, signals } from "../test/inspect/signals.js";

const seed = Number(process.argv[2] ?? 1000);
const COUNTS = [32, 200, 2000];
const REPEATS = 3;

const trials = COUNTS.flatMap((count) =>
  Array.from({ length: REPEATS }, (_, repeat) =>
    Array.from(signals(count, seed + count + repeat), (signal) => {
      const [{ format, confidence }] = inspect(signal.bytes).guesses;
      return { count, group: signal.group, confidence, right: isRight(format, signal) };
    }),
  ).flat(),
);

const share = (some: typeof trials): string =>
  `${((100 * some.filter(({ right }) => right).length) / some.length).toFixed(0)}%`;
const row = (name: string, some: typeof trials): string =>
  `| ${name} | ${COUNTS.map((count) => share(some.filter((trial) => trial.count === count))).join(" | ")} |`;

console.log(`| stored as | ${COUNTS.map((count) => `${count} values`).join(" | ")} |\n|---|---|---|---|`);
for (const name of new Set(trials.map(({ group }) => group)))
  console.log(
    row(
      name,
      trials.filter(({ group }) => group === name),
    ),
  );
console.log(row("all", trials));
const sure = trials.filter(({ confidence }) => confidence >= 0.8);
const unsure = trials.filter(({ confidence }) => confidence < 0.5);
console.log(`\nOf ${trials.length} signals, ${share(trials)} are right.`);
console.log(
  `At a confidence of 0.8 or more: ${share(sure)} of ${sure.length}. Below 0.5: ${share(unsure)} of ${unsure.length}.`,
);
