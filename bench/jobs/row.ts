// A short way to write a job that puts one call beside the best way to do it with what the runtime has. The built-in
// ways check nothing, and each is a function of its own, so that it is compiled for its one case.
import { type Call, doubles, type Job, KIB, MIB, type Mode, misaligned, wave } from "../job.js";

/** `make` gives our call first, and then the built-in ways by name. */
export function row(
  name: string,
  make: (size: number) => [Call, Record<string, Call | undefined>],
  mode: Mode = "fresh",
): Job {
  return {
    name,
    sizes: [64, 6 * KIB, MIB],
    modes: [mode],
    prepare(size) {
      const [auto, builtIns] = make(size);
      return { contestants: { auto, ...builtIns } };
    },
  };
}

export const bufferOf = (view: ArrayBufferView): Buffer => Buffer.from(view.buffer, view.byteOffset, view.byteLength);

/** Doubles in a misaligned Buffer, as a driver gives them. */
export const cell = (size: number): Buffer => bufferOf(doubles(size));

export function signal<A>(Type: { from(list: number[]): A }, count: number, amplitude = 1): A {
  return Type.from(Array.from({ length: count }, (_, index) => amplitude * wave(index)));
}

/** The same bytes in a misaligned Buffer. */
export function shifted(view: ArrayBufferView): Buffer {
  const bytes = bufferOf(misaligned(view.byteLength));
  bytes.set(bufferOf(view));
  return bytes;
}

/** The bytes from `start` up to `end`, in a buffer of their own. */
export function copyOut({ buffer, byteOffset, length }: Uint8Array, start = 0, end = length): ArrayBuffer {
  return (buffer as ArrayBuffer).slice(byteOffset + start, byteOffset + end);
}

export function swapped64(buffer: ArrayBuffer): ArrayBuffer {
  Buffer.from(buffer).swap64();
  return buffer;
}

export function swapped32(buffer: ArrayBuffer): ArrayBuffer {
  Buffer.from(buffer).swap32();
  return buffer;
}

export function swapped16(buffer: ArrayBuffer): ArrayBuffer {
  Buffer.from(buffer).swap16();
  return buffer;
}
