// Interleaved 24-bit samples to one scaled Float32Array for each channel, and back.
import { codec, decode, encode } from "blobcodec";
import { record } from "blobcodec/records";
import { type Job, MIB, onEachBackend, stored } from "../job.js";

const LEVEL = codec("i24le", { as: "f32", scale: 2 ** -23, overflow: "clamp" });

function split(pcm: Uint8Array, count: number): Float32Array[] {
  const frames = pcm.length / 3 / count;
  const channels = Array.from({ length: count }, () => new Float32Array(frames));
  for (let frame = 0, at = 0; frame < frames; frame++) {
    for (let place = 0; place < count; place++, at += 3)
      channels[place][frame] = (pcm[at] | (pcm[at + 1] << 8) | ((pcm[at + 2] << 24) >> 8)) * 2 ** -23;
  }
  return channels;
}

function join(channels: Float32Array[]): Uint8Array {
  const frames = channels[0].length;
  const pcm = new Uint8Array(3 * frames * channels.length);
  for (let frame = 0, at = 0; frame < frames; frame++) {
    for (let place = 0; place < channels.length; place++, at += 3) {
      const value = Math.max(-8388608, Math.min(8388607, Math.round(channels[place][frame] * 2 ** 23)));
      pcm[at] = value;
      pcm[at + 1] = value >> 8;
      pcm[at + 2] = value >> 16;
    }
  }
  return pcm;
}

function channels(count: number, isBack: boolean): Job {
  const frame = record(Object.fromEntries(Array.from({ length: count }, (_, place) => [`c${place}`, LEVEL])), {
    layout: "packed",
  });
  return {
    name: isBack ? `${count} channels to i24le` : `i24le to ${count} channels`,
    sizes: [MIB],
    modes: ["fresh"],
    prepare(size) {
      const pcm = stored(size / 4, 3, (view, at, x) => {
        view.setUint16(at, x * 2 ** 23, true);
        view.setInt8(at + 2, (x * 2 ** 23) >> 16);
      });
      const fields = decode(pcm, frame);
      const ours = onEachBackend((backend) =>
        isBack ? () => encode(fields, frame, { backend }) : () => decode(pcm, frame, { backend }),
      );
      return { contestants: { ...ours, loop: isBack ? () => join(Object.values(fields)) : () => split(pcm, count) } };
    },
  };
}

export const CHANNEL_JOBS: Job[] = [false, true].flatMap((isBack) =>
  [2, 8, 32].map((count) => channels(count, isBack)),
);
