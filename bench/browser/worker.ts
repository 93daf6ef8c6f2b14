// Does one task off the page's thread, and posts each thing that it yields.
import { firstRow, guessFormat, listColumns, timeLoad } from "./database.js";
import { timeCall, timeSwap } from "./jobs.js";

const TASKS = { listColumns, guessFormat, firstRow, timeLoad, timeCall, timeSwap };

export type Tasks = typeof TASKS;
export type Reply = { kind: "step" | "done"; value?: unknown } | { kind: "failed"; message: string };

const reply = (message: Reply): void => postMessage(message);
const hasSteps = (outcome: unknown): outcome is AsyncIterable<unknown> => Symbol.asyncIterator in Object(outcome);

addEventListener("message", async ({ data: { task, args } }: MessageEvent<{ task: keyof Tasks; args: unknown[] }>) => {
  try {
    const outcome = (TASKS[task] as (...args: unknown[]) => unknown)(...args);
    if (!hasSteps(outcome)) return reply({ kind: "done", value: outcome });
    for await (const value of outcome) reply({ kind: "step", value });
    reply({ kind: "done" });
  } catch (error) {
    reply({ kind: "failed", message: (error as Error).message });
  }
});
