// With `msb`, the first bit is the top bit of the first byte. A value wider than 32 bits moves as two parts.
import type { Kernels } from "../kernels.js";
import { HIGH, LOW } from "./words.js";

type Bits = "unpackBits" | "packBits" | "unpackFlags" | "packFlags";

export function bitKernels(buffer: ArrayBuffer): Pick<Kernels, Bits> {
  const bytes = new Uint8Array(buffer);
  const words = new Int32Array(buffer);
  const view = new DataView(buffer);

  /** The `width` bits from bit number `bit`, at the top of a word. */
  function top(bit: number, width: number, msb: boolean): number {
    const at = bit >> 3;
    const skip = bit & 7;
    const fifth = bytes[at + 4];
    if (msb) return (view.getInt32(at) << skip) | ((fifth << skip) >> 8);
    return ((view.getInt32(at, true) >>> skip) | ((fifth << 24) << (8 - skip))) << (32 - width);
  }

  return {
    unpackBits(source, target, count, width, msb, signed) {
      const rest = width > 32 ? width - 32 : width;
      const kept = signed ? -1 : (-1 >>> (32 - rest)) | 0;
      // With the 7 bits that may precede it, a value of up to 25 lies within one word.
      if (width <= 25) {
        for (let to = target >> 2, end = to + count, bit = 8 * source; to < end; to++, bit += width) {
          const lifted = msb
            ? view.getInt32(bit >> 3) << (bit & 7)
            : view.getInt32(bit >> 3, true) << (32 - width - (bit & 7));
          words[to] = (lifted >> (32 - width)) & kept;
        }
        return count;
      }
      for (let index = 0, bit = 8 * source, to = target >> 2; index < count; index++, bit += width) {
        if (width <= 32) {
          words[to++] = (top(bit, rest, msb) >> (32 - rest)) & kept;
        } else {
          words[to + HIGH] = (top(msb ? bit : bit + 32, rest, msb) >> (32 - rest)) & kept;
          words[to + LOW] = top(msb ? bit + rest : bit, 32, msb);
          to += 2;
        }
      }
      return count;
    },

    packBits(source, target, count, width, msb) {
      const wide = width > 32;
      const flip = wide ? (msb ? HIGH : LOW) : 0;
      let to = target;
      let pending = 0;
      let held = 0;
      for (let part = 0, parts = wide ? 2 * count : count; part < parts; part++) {
        const word = part ^ flip;
        const bits = wide ? ((word & 1) === HIGH ? width - 32 : 32) : width;
        const lifted = words[(source >> 2) + word] << (32 - bits);
        const value = msb ? lifted : lifted >>> (32 - bits);
        pending |= msb ? value >>> held : value << held;
        if (held + bits >= 32) {
          view.setInt32(to, pending, !msb);
          to += 4;
          pending = held === 0 ? 0 : msb ? value << (32 - held) : value >>> (32 - held);
        }
        held = (held + bits) & 31;
      }
      view.setInt32(to, pending, !msb);
      return count;
    },

    // A multiplication spreads four bits over four bytes, or collects them again.
    unpackFlags(source, target, count, msb) {
      for (let from = source, to = target, end = target + count; to < end; from++, to += 8) {
        const low = ((bytes[from] & 15) * 0x204081) & 0x01010101;
        const high = ((bytes[from] >> 4) * 0x204081) & 0x01010101;
        view.setInt32(to, msb ? high : low, !msb);
        view.setInt32(to + 4, msb ? low : high, !msb);
      }
      return count;
    },

    packFlags(source, target, count, msb) {
      bytes.fill(0, source + count, source + count + 7);
      for (let index = 0; index < count; index += 8) {
        const low = view.getInt32(source + index + (msb ? 4 : 0), !msb);
        const high = view.getInt32(source + index + (msb ? 0 : 4), !msb);
        if ((low | high) & 0xfefefefe) return bytes.subarray(source).findIndex((flag) => flag > 1);
        bytes[target + (index >> 3)] = Math.imul(low | (high << 4), 0x01020408) >>> 24;
      }
      return count;
    },
  };
}
