/** The part of `node:zlib` that is used. */
export interface Zlib {
  unzipSync(
    stream: Uint8Array,
    options: { info: true; chunkSize?: number; maxOutputLength?: number; finishFlush?: number },
  ): { buffer: Uint8Array; engine: { bytesWritten: number } };
  inflateRawSync: Zlib["unzipSync"];
  deflateSync(bytes: Uint8Array): Uint8Array;
}

export interface NodeBuffer extends Uint8Array, Record<"swap16" | "swap32" | "swap64", (this: Uint8Array) => unknown> {
  write(text: string, at: number, size: number, encoding: string): number;
  toString(encoding?: string): string;
}

/** What some runtimes add. It is read from `globalThis`, so that no bundler brings in a polyfill. */
export const runtime = globalThis as {
  process?: { versions?: Record<string, string | undefined>; getBuiltinModule?(name: "zlib"): Zlib | undefined };
  Buffer?: {
    prototype: NodeBuffer;
    alloc(size: number): NodeBuffer;
    allocUnsafeSlow(size: number): NodeBuffer;
    from(buffer: ArrayBufferLike, start: number, length: number): NodeBuffer;
  };
  /** An AudioWorklet lacks these two, and so does Jest's jsdom. */
  TextEncoder?: typeof TextEncoder;
  TextDecoder?: typeof TextDecoder;
};

const { bun, deno, v8 } = runtime.process?.versions ?? {};

export const isBun = bun !== undefined;
/** `Buffer` where its methods are native code. Deno's, and those of a polyfill, are loops over bytes. */
export const nodeBuffer = isBun || (v8 && !deno) ? runtime.Buffer : undefined;
