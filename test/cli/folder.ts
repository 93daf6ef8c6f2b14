// A folder of a test's own, in which the built command is run.
import { spawn, spawnSync } from "node:child_process";
import { chmodSync, mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { delimiter, dirname, join, resolve } from "node:path";
import Database from "libsql";
import { expect, onTestFinished } from "vitest";

export const COMMAND = resolve("dist/esm/cli/main.js");

export const f64be = (...values) => Buffer.from(Float64Array.from(values).buffer).swap64();
export const bytesOf = (array) => Buffer.from(array.buffer, array.byteOffset, array.byteLength);
export const wave = (length, Type = Float64Array) => Type.from({ length }, (_, index) => 20 + Math.sin(index / 9));
export const quoted = (name) => `"${name.replaceAll('"', '""')}"`;

/** What a failed run looks like: one line, and so no stack trace. */
export const failure = (status, words) => ({
  status,
  stderr: expect.toSatisfy((text) => /^blobcodec: .*\n$/.test(text) && words.test(text), `one line with ${words}`),
});

export function newFolder(files = {}) {
  const root = mkdtempSync(join(tmpdir(), "blobcodec-"));
  onTestFinished(() => rmSync(root, { recursive: true }));
  const [cwd, bin, temporary] = ["work", "bin", "tmp"].map((name) => join(root, name));
  for (const folder of [cwd, bin, temporary]) mkdirSync(folder);
  writeFileSync(join(bin, "blobcodec"), '#!/bin/sh\nexec "$NODE" "$COMMAND" "$@"\n');
  chmodSync(join(bin, "blobcodec"), 0o755);
  const env = { PATH: bin + delimiter + process.env.PATH, NODE: process.execPath, COMMAND, TMPDIR: temporary };
  const path = (name) => join(cwd, name);
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(path(name)), { recursive: true });
    writeFileSync(path(name), content);
  }

  function finish(program, args) {
    const { status, stdout, stderr } = spawnSync(program, args, { cwd, env, stdio: ["ignore"], maxBuffer: 2 ** 28 });
    return { status, bytes: stdout, stdout: stdout.toString(), stderr: stderr.toString() };
  }

  return {
    path,
    read: (name) => readFileSync(path(name)),
    /** With whatever the command left among the system's temporary files. */
    list: (name = ".") => [...readdirSync(path(name)), ...readdirSync(temporary)].sort(),
    run: (...args) => finish(process.execPath, [COMMAND, ...args]),
    start: (...args) => spawn(process.execPath, [COMMAND, ...args], { cwd, env }),
    shell: (line, shell = "sh") => finish(shell, ["-c", line]),
    /** Both outputs go to a terminal, and come back as `stdout`. */
    terminal: (line) => finish("script", ["-qec", line, "/dev/null"]),
    /** Runs `schema`, and inserts `rows` with the statement `insert`. */
    database(name, schema, rows = [], insert = "insert into t values (?, ?)") {
      const db = new Database(path(name));
      db.exec(`begin; ${schema}`);
      for (const row of rows) db.prepare(insert).run(row);
      db.exec("commit");
      db.close();
    },
  };
}
