import { parseArgs } from "node:util";
import { WrongCall } from "./failure.js";
import { checkTypedName } from "./files/names.js";

/** Each flag's help, after the name of its value if it takes one. */
export type FlagList = Readonly<Record<string, readonly [help: string] | readonly [value: string, help: string]>>;

export interface Call {
  readonly words: readonly string[];
  readonly flags: Readonly<Record<string, string | boolean | undefined>>;
  /** A flag that takes a value. */
  text(name: string): string | undefined;
  wholeNumber(name: string): number | undefined;
  /** The error for words that do not fit the command. */
  misuse(): WrongCall;
}

export interface Command {
  readonly summary: string;
  readonly usage: string;
  readonly flags: FlagList;
  readonly example: string;
  run(call: Call): Promise<void>;
}

/** How the help names the value of a flag that says where to write. */
const PATH_VALUES = ["PATH", "DIR", "OUT"];

export function parseCommand(name: string, command: Command, args: readonly string[]): Call {
  const call = readCall(name, command, args);
  for (const [flag, [value]] of Object.entries(command.flags)) {
    const path = PATH_VALUES.includes(value) ? call.text(flag) : undefined;
    if (path === "") throw new WrongCall(`--${flag} needs a path, and got an empty one.`);
    if (path !== undefined) checkTypedName(path);
  }
  return call;
}

function readCall(name: string, command: Command, args: readonly string[]): Call {
  const list = Object.entries(command.flags);
  const options = Object.fromEntries(
    list.map(([flag, help]) => [flag, { type: help.length === 2 ? "string" : "boolean" } as const]),
  );
  try {
    const { values, positionals } = parseArgs({
      args: joinNegatives(args, command.flags),
      options: { ...options, help: { type: "boolean", short: "h" } },
      allowPositionals: true,
    });
    const flags: Call["flags"] = values;
    return {
      words: positionals,
      flags,
      text: (flag) => flags[flag] as string | undefined,
      wholeNumber: (flag) => wholeNumberIn(flag, flags[flag] as string | undefined),
      misuse: () => new WrongCall(`Usage: blobcodec ${name} ${command.usage}`),
    };
  } catch (error) {
    const [fault] = (error as Error).message.split(/\.\s|\n/);
    throw new WrongCall(`${fault.replace(/\.$/, "")}. See blobcodec ${name} --help.`);
  }
}

function wholeNumberIn(flag: string, text: string | undefined): number | undefined {
  if (text === undefined) return undefined;
  if (!/^\d{1,15}$/.test(text)) throw new WrongCall(`--${flag} must be a whole number; got ${JSON.stringify(text)}.`);
  return Number(text);
}

/** `parseArgs` takes the -1 of `--bias -1` for another flag. */
function joinNegatives(args: readonly string[], flags: FlagList): string[] {
  const joined: string[] = [];
  for (const arg of args) {
    const before = joined.at(-1) ?? "";
    const takesValue =
      before.startsWith("--") && Object.hasOwn(flags, before.slice(2)) && flags[before.slice(2)].length === 2;
    if (takesValue && /^-[\d.]/.test(arg) && !joined.includes("--")) joined[joined.length - 1] += `=${arg}`;
    else joined.push(arg);
  }
  return joined;
}

export function helpOf(name: string, { summary, usage, flags, example }: Command): string {
  const lines = Object.entries(flags).map(
    ([flag, help]) => `  ${`--${flag} ${help.length === 2 ? help[0] : ""}`.padEnd(22)}${help.at(-1)}\n`,
  );
  const sentence = `${summary[0].toUpperCase()}${summary.slice(1)}.`;
  return `Usage: blobcodec ${name} ${usage}\n\n${sentence}\n\n${lines.join("")}${lines.length > 0 ? "\n" : ""}Example:\n  ${example}\n`;
}
