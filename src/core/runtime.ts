/** The part of `node:zlib` that is used. */
export interface Zlib {
  unzipSync(
    stream: Uint8Array,
    options: { info: true; chunkSize: number; maxOutputLength: number },
  ): { buffer: Uint8Array; engine: { bytesWritten: number } };
  deflateSync(bytes: Uint8Array): Uint8Array;
}

/** What some runtimes add. It is read from `globalThis`, so that no bundler brings in a polyfill. */
export const runtime = globalThis as {
  process?: { versions?: Record<string, string | undefined>; getBuiltinModule?(name: "zlib"): Zlib | undefined };
  Buffer?: {
    prototype: Record<"swap16" | "swap32" | "swap64", (this: Uint8Array) => unknown> & {
      write(this: Uint8Array, text: string, encoding: "hex"): number;
    };
    alloc(size: number): Uint8Array;
    from(buffer: ArrayBufferLike, start: number, length: number): Uint8Array;
    byteLength(text: string): number;
  };
  /** An AudioWorklet lacks these two, and so does Jest's jsdom. */
  TextEncoder?: typeof TextEncoder;
  TextDecoder?: typeof TextDecoder;
};
