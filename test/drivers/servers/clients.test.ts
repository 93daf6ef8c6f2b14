// The manual's pipes from each database's own client, run as they are written.
import { readFileSync } from "node:fs";
import { expect, it, onTestFinished } from "vitest";
import { startMariadb, startPostgres } from "../../../scripts/servers.js";
import { newFolder } from "../../cli/folder.js";

const PIPES = readFileSync("docs/command.md", "utf8").match(/^\w+ .*\| blobcodec decode - --lines.*/gm);
/** Long enough for a client that wraps its lines to do so. */
const VALUES = Array.from({ length: 500 }, (_, index) => index / 8 - 2);
const HEX = Buffer.from(Float64Array.from(VALUES).buffer).toString("hex");

async function started(start) {
  const { config, stop } = await start();
  onTestFinished(stop);
  return config;
}

/** Each gives the shell commands that point the client at a new database, and that run SQL there. */
const CLIENTS = {
  async psql() {
    const { host, port, user } = await started(startPostgres);
    const setup = `export PGHOST='${host}' PGPORT=${port} PGUSER=${user}`;
    return { setup, run: "psql -c", type: "bytea", blob: (hex) => `decode('${hex}', 'hex')` };
  },
  async mariadb() {
    const { socketPath, user } = await started(startMariadb);
    const setup = `mariadb() { command mariadb --no-defaults --socket='${socketPath}' --user=${user} "$@"; }`;
    return { setup, run: "mariadb test -e" };
  },
  sqlite3: async () => ({ setup: "true", run: "sqlite3 test.db" }),
};

it.each(Object.keys(CLIENTS))("%s gives values, an empty blob, and a NULL in the last row", async (client) => {
  const { setup, run, type = "blob", blob = (hex) => `x'${hex}'` } = await CLIENTS[client]();
  const { shell } = newFolder();
  const sql = `create table t (v ${type}); insert into t values (${blob(HEX)}), (null), (${blob("")}), (null)`;
  expect(shell(`${setup}; ${run} "${sql}"`)).toMatchObject({ status: 0 });
  const pipe = PIPES.find((line) => line.startsWith(client));
  expect(shell(`${setup}; ${pipe}`)).toMatchObject({ status: 0, stdout: `1,${VALUES}\n2,NULL\n3\n4,NULL\n` });
});
