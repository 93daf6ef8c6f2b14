// Throwaway servers from Debian's packages. Each lives in a new folder and listens only on a socket in it.
import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { chownSync, existsSync, mkdtempSync, readdirSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";

/** The servers refuse to run as root. */
const NOBODY = process.getuid?.() === 0 ? { uid: 65534, gid: 65534 } : undefined;

function newFolder(): string {
  const folder = mkdtempSync(join(tmpdir(), "blobcodec-"));
  if (NOBODY) chownSync(folder, NOBODY.uid, NOBODY.gid);
  return folder;
}

function prepare(folder: string, command: string, args: string[]): void {
  execFileSync(command, args, { ...NOBODY, cwd: folder, stdio: "pipe" });
}

/** Gives the function that stops it. */
async function serve(
  folder: string,
  command: string,
  args: string[],
  ready: RegExp,
  stopSignal: NodeJS.Signals = "SIGTERM",
): Promise<() => Promise<void>> {
  const server = spawn(command, args, { ...NOBODY, cwd: folder });
  await once(server, "spawn");
  let log = "";
  for (const stream of [server.stdout, server.stderr]) stream.on("data", (chunk) => (log += chunk));
  const exited = once(server, "exit");
  const kill = () => server.kill(stopSignal);
  process.once("exit", kill);
  const stop = async () => {
    kill();
    await exited;
    rmSync(folder, { recursive: true });
  };
  for (let tries = 0; !ready.test(log); tries++) {
    if (server.exitCode !== null || tries > 1200) {
      await stop();
      throw new Error(`${command} did not start:\n${log}`);
    }
    await sleep(50);
  }
  return stop;
}

export async function startPostgres() {
  const versions = existsSync("/usr/lib/postgresql") ? readdirSync("/usr/lib/postgresql").map(Number) : [];
  const bin = versions.length > 0 ? `/usr/lib/postgresql/${Math.max(...versions)}/bin/` : "";
  const folder = newFolder();
  prepare(folder, `${bin}initdb`, [
    "-D",
    "data",
    "-U",
    "postgres",
    "-A",
    "trust",
    "-E",
    "UTF8",
    "--no-locale",
    "--no-sync",
  ]);
  const args = ["-D", "data", "-k", folder, "-p", "5432", "-c", "listen_addresses=", "-c", "fsync=off"];
  const stop = await serve(folder, `${bin}postgres`, args, /ready to accept connections/, "SIGQUIT");
  return { config: { host: folder, port: 5432, user: "postgres", database: "postgres" }, stop };
}

export async function startMariadb() {
  const folder = newFolder();
  const socketPath = join(folder, "socket");
  // A starting server deletes the temporary tables that it finds, also those of another one.
  const common = ["--no-defaults", `--datadir=${folder}/data`, `--tmpdir=${folder}`];
  prepare(folder, "mariadb-install-db", [...common, "--auth-root-authentication-method=normal"]);
  const server = existsSync("/usr/sbin/mariadbd") ? "/usr/sbin/mariadbd" : "mariadbd";
  const stop = await serve(
    folder,
    server,
    [...common, `--socket=${socketPath}`, "--skip-networking"],
    /ready for connections/,
  );
  return { config: { socketPath, user: "root", database: "test" }, stop };
}

export async function startRedis() {
  const folder = newFolder();
  const path = join(folder, "socket");
  const stop = await serve(
    folder,
    "redis-server",
    ["--port", "0", "--unixsocket", path, "--save", ""],
    /ready to accept/i,
  );
  return { config: { socket: { path } }, stop };
}
