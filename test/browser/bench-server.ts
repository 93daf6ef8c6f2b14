import { spawn } from "node:child_process";
import { createInterface } from "node:readline";

/** Starts the server of `npm run bench:browser`. */
export async function serveBenchPage() {
  const server = spawn(process.execPath, ["--import", "tsx", "bench/browser/serve.ts"], {
    stdio: ["ignore", "pipe", "inherit"],
  });
  for await (const line of createInterface(server.stdout)) {
    const [address] = /http:\/\/127\.0\.0\.1:\d+/.exec(line) ?? [];
    if (address) return { address, stop: () => server.kill() };
  }
  throw new Error("The server gave no address.");
}
