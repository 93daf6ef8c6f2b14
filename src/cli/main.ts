#!/usr/bin/env node
import { createRequire } from "node:module";
import { type Command, helpOf, parseCommand } from "./arguments.js";
import { compare } from "./commands/compare.js";
import { decode } from "./commands/decode.js";
import { dump } from "./commands/dump.js";
import { inspect } from "./commands/inspect.js";
import { swap } from "./commands/swap.js";
import { explain, WrongCall } from "./failure.js";
import { print } from "./io/output.js";
import { clearProgress } from "./io/progress.js";
import { shown } from "./text.js";

const COMMANDS = new Map<string, Command>(Object.entries({ inspect, decode, swap, compare, dump }));

const HELP = `Usage: blobcodec COMMAND [ARGUMENTS]

Shows and converts numbers that are stored as bytes, in SQLite columns and in files.

${Array.from(COMMANDS, ([name, { summary }]) => `  ${name.padEnd(9)}${summary}`).join("\n")}

Each command has --help. A FILE of - is standard input. --version prints the version.
The exit status is 0, or 1 for bad data, or 2 for a wrong call.

Example:
  blobcodec inspect spectra.db
`;

async function run([name, ...args]: string[]): Promise<void> {
  if (name === "--version" || name === "-v")
    return print(`${createRequire(import.meta.url)("blobcodec/package.json").version}\n`);
  if (name === "--help" || name === "-h" || (name === "help" && args.length === 0)) return print(HELP);
  if (name === "help") return run([args[0], "--help"]);
  const command = COMMANDS.get(name);
  if (!command) {
    const fault = name === undefined ? "Give a command" : `There is no command ${JSON.stringify(name)}`;
    throw new WrongCall(`${fault}: use ${[...COMMANDS.keys()].join(", ")} or --help.`);
  }
  const call = parseCommand(name, command, args);
  return call.flags.help ? print(helpOf(name, command)) : command.run(call);
}

// A failed write is reported to its own callback.
process.stdout.on("error", () => {});
process.stderr.on("error", () => {});
try {
  await run(process.argv.slice(2));
} catch (error) {
  clearProgress();
  // The reader has what it wanted, as with `| head`.
  if ((error as NodeJS.ErrnoException).code === "EPIPE") process.exit(0);
  const { message, status } = explain(error);
  // Standard input may still be open, and would keep the process alive.
  process.stderr.write(`blobcodec: ${shown(message)}\n`, () => process.exit(status));
}
