// npm run accuracy [-- SEED or FOLDER]: how often inspect's first guess is right, and how far its confidence holds.
// Without a folder it generates the data. A folder holds SQLite files, and a labels.json such as
//
//   [{ "file": "a.db", "table": "peaks", "column": "mz", "format": "zlib(f64le)" }]
//
// where a format of null says that no format reads the column.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { inspect } from "blobcodec/inspect";
import Database from "libsql";
import { sqlName } from "../../src/cli/text.js";
import { ARRAYS } from "./arrays.js";
import { givesSameValues } from "./judge.js";
import { NOT_ARRAYS } from "./not-arrays.js";
import { rowsOf } from "./rows.js";
import { isRight, signals } from "./signals.js";

interface Case {
  name: string;
  format: string | null;
  rows: Uint8Array[];
}

function attempt({ name, format, rows }: Case) {
  const start = performance.now();
  const [{ format: guess, confidence }] = inspect(rows).guesses;
  const time = performance.now() - start;
  return { name, format, guess, confidence, time, right: givesSameValues(guess, format, rows) };
}

type Trial = ReturnType<typeof attempt>;

const score = (trials: Trial[]): string => `${trials.filter(({ right }) => right).length} of ${trials.length}`;

function report(title: string, trials: Trial[]): void {
  const between = (low: number, high: number): string =>
    score(trials.filter(({ confidence }) => confidence >= low && confidence < high));
  const arrays = trials.filter(({ format }) => format !== null);
  const times = trials.map(({ time }) => time).sort((a, b) => a - b);
  console.log(`${title}: right on ${score(arrays)} arrays. ${trials.length - arrays.length} others are no array.`);
  console.log(`  Right at 0.8 or more: ${between(0.8, 2)}; from 0.5: ${between(0.5, 0.8)}; below: ${between(0, 0.5)}.`);
  console.log(`  Median ${times[times.length >> 1].toFixed(0)} ms, slowest ${times.at(-1)?.toFixed(0)} ms.`);
  for (const { name, format, guess, confidence, right } of trials) {
    if (!right && confidence >= 0.8) console.log(`  Sure and wrong: ${name}, ${guess} for ${format ?? "no array"}`);
  }
}

function realColumns(folder: string): Case[] {
  return JSON.parse(readFileSync(join(folder, "labels.json"), "utf8")).map(({ file, table, column, format }) => {
    const query = `select ${sqlName(column)} from ${sqlName(table)} where typeof(${sqlName(column)}) = 'blob'`;
    const cells = new Database(`${pathToFileURL(join(folder, file))}?mode=ro`)
      .prepare(query)
      .pluck()
      .all() as ArrayBuffer[];
    return { name: `${file} ${table}.${column}`, format, rows: cells.map((cell) => new Uint8Array(cell)) };
  });
}

function generatedColumns(count: number, seed: number): Case[] {
  const others = Object.entries(NOT_ARRAYS).map(([name, makeRow]) => [name, [null, makeRow]]);
  return [...Object.entries(ARRAYS), ...others].flatMap(([name, [format, makeRow]], kind) =>
    [0, 1, 2].map((repeat) => ({ name, format, rows: rowsOf(makeRow, count, seed + 3 * kind + repeat) })),
  );
}

/** Fails unless every float32 and float64 signal of a fixed set is guessed right, and nine in ten of all. */
function checkFloor(): void {
  const all = [...signals(120, 7)];
  const wrong = all.filter((signal) => !isRight(inspect(signal.bytes).guesses[0].format, signal));
  const floats = wrong.filter(({ format }) => /^f(32|64)/.test(format));
  assert.deepEqual(
    floats.map(({ group, shape }) => `${group} ${shape}`),
    [],
  );
  assert.ok(wrong.length < 0.1 * all.length, `${wrong.length} of ${all.length} signals are guessed wrong`);
}

const [argument = "1000"] = process.argv.slice(2);
if (/^\d+$/.test(argument)) {
  const seed = Number(argument);
  for (const count of [200, 5, 1]) report(`Columns of ${count} rows`, generatedColumns(count, seed).map(attempt));
  for (const count of [2000, 200, 32]) {
    const trials = Array.from(signals(count, seed + count), ({ group, shape, format, bytes }) =>
      attempt({ name: `${group} ${shape}`, format, rows: [bytes] }),
    );
    report(`Signals of ${count} values`, trials);
  }
  checkFloor();
} else {
  const trials = realColumns(resolve(process.env.INIT_CWD ?? ".", argument)).map(attempt);
  for (const { name, guess, confidence, format, right } of trials) {
    console.log(`${confidence.toFixed(2)} ${right ? "right" : format ? "wrong" : "none "} ${name}: ${guess}`);
  }
  report("Real columns", trials);
}
