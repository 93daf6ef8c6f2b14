/** What some runtimes add. It is read from `globalThis`, so that no bundler brings in a polyfill. */
export const runtime = globalThis as {
  process?: { versions?: Record<string, string | undefined> };
  Buffer?: {
    prototype: Record<string, ((this: Uint8Array) => unknown) | undefined>;
    byteLength(text: string): number;
    from(buffer: ArrayBufferLike, offset: number, length: number): { write(text: string, encoding: "hex"): number };
  };
};
