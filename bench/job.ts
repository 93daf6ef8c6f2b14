// The vocabulary of the benchmark.
import type { Backend } from "blobcodec";

export const KIB = 1024;
export const MIB = 1024 * KIB;
export const SIZES = [64, 1600, MIB];
export const BACKENDS = ["auto", "wasm", "js"] as const;
export const COPY = "plain copy";
export const NO_DECODING = "no decoding";
export const JOINED = "all(), Buffer.concat";
export const CONNECTION = "the same call on a connection";
export const NO_GUARD = "no guard";
/** How the name of each job of `sqliteFile` starts. */
export const FROM_FILE = "sqliteFile, ";
export const FIRST_LOAD = `${FROM_FILE}first load of `;
/** It runs in a process of its own, and checks the size of its own result. */
export const NUMPY = "NumPy";
/** Contestants that only move the bytes. They show the limit, and are not expected to agree with the others. */
export const LIMITS = [COPY, NO_DECODING];

export const NativeFloat16 = (globalThis as { Float16Array?: Float32ArrayConstructor }).Float16Array;

const { fromHex, fromBase64 } = Uint8Array as unknown as Record<string, ((text: string) => Uint8Array) | undefined>;
export const NATIVE_READERS = { hex: fromHex, base64: fromBase64, latin1: undefined };

/** Thrown by a job that cannot run here. */
export class Unavailable extends Error {}

export type Mode = "into" | "fresh" | "in place";
export type Call = () => unknown;

export interface Contest {
  /** `undefined` marks a peer that is absent. */
  contestants: Record<string, Call | undefined>;
  /** Puts shared memory back as it was, before a contestant's answer is checked. */
  reset?(): void;
  /** What is compared of an answer, where contestants may spell it differently. */
  meaning?(answer: unknown): unknown;
  close?(): unknown;
}

// biome-ignore lint/suspicious/noExplicitAny: the peers are optional, so their types may not be installed
export type Peers = Record<"Buffer" | "bswap" | "byteData" | "binaryParser" | "float16", any>;

export interface Job {
  name: string;
  /** Bytes of typed array that one call handles. */
  sizes: number[];
  modes: Mode[];
  /** Whether it is a table of real shape. */
  realShape?: boolean;
  prepare(size: number, mode: Mode, peers: Partial<Peers>): Contest | Promise<Contest>;
}

export function sizeLabel(size: number): string {
  if (size % MIB === 0) return `${size / MIB} MiB`;
  if (size >= 1e6) return `${size / 1e6} MB`;
  return size % KIB === 0 ? `${size / KIB} KiB` : `${size.toLocaleString("en")} B`;
}

/** One contestant for each backend. */
export function onEachBackend(make: (backend: Backend) => Call): Record<string, Call> {
  return Object.fromEntries(BACKENDS.map((backend) => [backend, make(backend)]));
}

/** Peers that take seconds a call at the largest size sit that size out. */
export function upToOneMib(size: number, contestants: Contest["contestants"]): Contest["contestants"] {
  return size <= MIB ? contestants : {};
}

/** A copy of `size` bytes from misaligned memory, into the same array or a new one. */
export function plainCopy(size: number, mode: Mode): Record<string, Call> {
  const source = misaligned(size).fill(1);
  const target = new Uint8Array(size);
  return { [COPY]: mode === "fresh" ? () => new Uint8Array(source) : () => target.set(source) };
}

export function misaligned(size: number): Uint8Array {
  return new Uint8Array(size + 3).subarray(3);
}

export const viewOf = (view: ArrayBufferView): DataView => new DataView(view.buffer, view.byteOffset, view.byteLength);

/** A count of at least 1 around `mean`, with a long tail: it is log-normal, and one in a hundred is over five times the mean. */
export function longTailed(random: () => number, mean: number): number {
  const normal = Math.sqrt(-2 * Math.log(1 - random())) * Math.cos(2 * Math.PI * random());
  return Math.max(1, Math.round(mean * Math.exp(0.9 * normal - 0.405)));
}

/** A sample of a signal between -1 and 1. */
export const wave = (index: number): number => 0.99 * Math.sin(index / 7);

/** Misaligned bytes with a value written every `step`. A pattern repeats, so that 64 MiB are quick to make. */
export function stored(
  count: number,
  step: number,
  write: (view: DataView, at: number, x: number) => void,
): Uint8Array {
  const bytes = misaligned(count * step);
  const view = viewOf(bytes);
  const period = Math.min(count, 4099);
  for (let index = 0; index < period; index++) write(view, index * step, wave(index));
  for (let filled = period * step; filled < bytes.length; filled *= 2) bytes.copyWithin(filled, 0, filled);
  return bytes;
}

export const doubles = (size: number): Uint8Array => stored(size / 8, 8, (view, at, x) => view.setFloat64(at, x, true));

/** The usual safe way to read a row: copy its bytes to a buffer of their own. */
export function sliced({ buffer, byteOffset, byteLength }: Uint8Array): Float64Array {
  return new Float64Array(buffer.slice(byteOffset, byteOffset + byteLength));
}
