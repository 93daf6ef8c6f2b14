/** What some runtimes add. It is read from `globalThis`, so that no bundler brings in a polyfill. */
export const runtime = globalThis as {
  process?: { versions?: Record<string, string | undefined> };
  Buffer?: {
    prototype: Record<"swap16" | "swap32" | "swap64", (this: Uint8Array) => unknown> & {
      write(this: Uint8Array, text: string, encoding: "hex"): number;
    };
    byteLength(text: string): number;
  };
};
