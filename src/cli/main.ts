#!/usr/bin/env node
import { createRequire } from "node:module";
import { type Command, helpOf, parseCommand } from "./arguments.js";
import { explain, WrongCall } from "./failure.js";
import { expectLongQueries } from "./files/temporary.js";
import { closedPipeFault } from "./files/unfinished.js";
import { print } from "./files/write.js";
import { clearProgress } from "./progress.js";
import { shown } from "./text.js";

/** Each is loaded when it is called, so that a short job does not wait for the code of the others. */
const COMMANDS = new Map<string, () => Promise<Command>>([
  ["inspect", async () => (await import("./commands/inspect.js")).inspect],
  ["decode", async () => (await import("./commands/decode.js")).decode],
  ["swap", async () => (await import("./commands/swap.js")).swap],
  ["compare", async () => (await import("./commands/compare.js")).compare],
  ["dump", async () => (await import("./commands/dump.js")).dump],
]);

async function help(): Promise<string> {
  const lines = Array.from(COMMANDS, async ([name, load]) => `  ${name.padEnd(9)}${(await load()).summary}`);
  return `Usage: blobcodec COMMAND [ARGUMENTS]

Shows and converts numbers that are stored as bytes, in SQLite columns and in files.

${(await Promise.all(lines)).join("\n")}

Each command has --help. A FILE of - is standard input. --version prints the version.
The exit status is 0, or 1 for bad data, or 2 for a wrong call.

Example:
  blobcodec inspect spectra.db
`;
}

async function run([name, ...args]: string[]): Promise<void> {
  if (name === "--version" || name === "-v")
    return print(`${createRequire(import.meta.url)("blobcodec/package.json").version}\n`);
  if (name === "--help" || name === "-h" || (name === "help" && args.length === 0)) return print(await help());
  if (name === "help") return run([args[0], "--help"]);
  if (name === undefined) {
    process.exitCode = 2;
    return void process.stderr.write(await help());
  }
  const command = await COMMANDS.get(name)?.();
  if (!command)
    throw new WrongCall(
      `There is no command ${JSON.stringify(name)}: use ${[...COMMANDS.keys()].join(", ")} or --help.`,
    );
  const call = parseCommand(name, command, args);
  const readsTable = "where" in command.flags && call.words.length === 3;
  if (readsTable) expectLongQueries();
  return call.flags.help ? print(helpOf(name, command)) : command.run(call);
}

// A failed write is reported to its own callback.
process.stdout.on("error", () => {});
process.stderr.on("error", () => {});
try {
  await run(process.argv.slice(2));
} catch (error) {
  clearProgress();
  const fault = (error as NodeJS.ErrnoException).code === "EPIPE" ? closedPipeFault() : error;
  if (fault === undefined) process.exit(0);
  const { message, status } = explain(fault, process.argv);
  // Standard input may still be open, and would keep the process alive.
  process.stderr.write(`blobcodec: ${shown(message)}\n`, () => process.exit(status));
}
