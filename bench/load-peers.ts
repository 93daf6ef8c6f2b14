import { createRequire } from "node:module";
import type { Peers } from "./job.js";

const FOLDER = new URL("peers/", import.meta.url);

export function loadPeers(): Partial<Peers> {
  const require = createRequire(FOLDER);
  const optional = (name: string) => {
    try {
      return require(name);
    } catch {
      return undefined;
    }
  };
  return {
    Buffer,
    // Where its addon does not load, bswap quietly turns to JS. That is not the peer that we mean.
    bswap: "bun" in process.versions ? undefined : optional("bswap")?.native,
    byteData: optional("byte-data"),
    binaryParser: optional("binary-parser"),
    float16: optional("@petamoriken/float16"),
  };
}
