// npm start                              runs the SQLite example, and then `blobcodec compare` on its database
// npm start -- FILE                      runs `blobcodec inspect`
// npm start -- FILE TABLE COLUMN FORMAT  runs `blobcodec compare`
import { spawnSync } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";

const COMMAND = resolve("dist/esm/cli/main.js");

function run(args: string[], cwd?: string): void {
  if (spawnSync(process.execPath, args, { stdio: "inherit", cwd }).status !== 0) process.exit(1);
}

/** npm runs scripts in the package's folder, and INIT_CWD is where the user typed the command. */
const blobcodec = (...args: string[]): void => run([COMMAND, ...args], process.env.INIT_CWD);

/** Each sentence says what the job is, and holds whoever wins. */
const USES = [
  ["A BLOB column to a Float64Array. Its rows are found, copied and swapped.", "f64be --format f64be"],
  ["A batch swap. Wasm copies each buffer in and out, and the others swap it in place.", "f64be --swap 8"],
  ["24-bit samples. No typed array holds them, so the runtime has no code for them.", "i24le --format i24le"],
];

function tour(): void {
  const folder = mkdtempSync(join(tmpdir(), "blobcodec-"));
  process.on("exit", () => rmSync(folder, { recursive: true }));
  const file = join(folder, "signals.db");
  run(["--import", "tsx", "examples/sqlite.ts", file]);
  for (const [sentence, words] of USES) {
    console.log(`\n${sentence}\n$ blobcodec compare signals.db signals ${words}`);
    blobcodec("compare", file, "signals", ...words.split(" "));
  }
}

const args = process.argv.slice(2);
if (args.length === 0) tour();
else if (args.length === 1) blobcodec("inspect", "--", args[0]);
else if (args.length === 4) blobcodec("compare", `--format=${args[3]}`, "--", ...args.slice(0, 3));
else {
  console.error("Usage: npm start [-- FILE [TABLE COLUMN FORMAT]]");
  process.exitCode = 1;
}
