// Packs one column of a SQLite leaf page. A rowid is two words, the low one first.
import { ABSENT, type Kernels } from "../kernels.js";

/** The sizes of the serial types up to 9. */
export const NUMBER_SIZES = [0, 1, 2, 3, 4, 6, 8, 8, 0, 0];
/** From here on, one call of `copyWithin` is quicker than a loop. */
const LONG_CELL = 48;

export function leafKernels(buffer: ArrayBuffer): Pick<Kernels, "packLeaf"> {
  const bytes = new Uint8Array(buffer);
  const words = new Int32Array(buffer);
  const view = new DataView(buffer);
  /** Where the next varint starts, and the high word of the last. */
  let at = 0;
  let high = 0;

  function varint(): number {
    let byte = bytes[at++];
    let low = byte & 0x7f;
    high = 0;
    for (let length = 1; byte >= 0x80 && length < 9; length++) {
      byte = bytes[at++];
      const bits = length < 8 ? 7 : 8;
      high = (high << bits) | (low >>> (32 - bits));
      low = (low << bits) | (length < 8 ? byte & 0x7f : byte);
    }
    return low;
  }

  /** A varint, or -1 if it is 2^31 or more. */
  function size31(): number {
    const low = varint();
    return high === 0 && low >= 0 ? low : -1;
  }

  function copyCell(source: number, target: number, size: number): void {
    if (size >= LONG_CELL) bytes.copyWithin(target, source, source + size);
    else
      for (let done = 0; done < size; done += 4) view.setInt32(target + done, view.getInt32(source + done, true), true);
  }

  return {
    packLeaf(page, usable, lowest, pointers, count, column, rowids, types, offsets, target, room) {
      const pageEnd = page + usable;
      const shortestSpill = ((((usable - 12) * 32) / 255) | 0) - 23;
      let offset = words[offsets >> 2];
      const lastOffset = offset + room;
      for (let row = 0, rowid = rowids >> 2; row < count; row++, rowid += 2) {
        const pointer = view.getUint16(pointers + 2 * row);
        if (pointer < lowest || pointer >= usable) return row;
        at = page + pointer;
        const payloadSize = size31();
        const lowWord = varint();
        const highWord = high;
        const ascends =
          highWord === words[rowid - 1] ? lowWord >>> 0 > words[rowid - 2] >>> 0 : highWord > words[rowid - 1];
        if (payloadSize < 0 || !ascends) return row;

        const payload = at;
        let localSize = payloadSize;
        if (payloadSize > usable - 35) {
          localSize = shortestSpill + ((payloadSize - shortestSpill) % (usable - 4));
          if (localSize > usable - 35) localSize = shortestSpill;
          if (payload + localSize + 4 > pageEnd) return row;
        } else if (payload + localSize > pageEnd) return row;

        let end = size31();
        if (end < 0 || end > localSize) return row;
        const headerEnd = payload + end;
        let type = ABSENT;
        let size = 0;
        let place = 0;
        for (; place <= column && at < headerEnd; place++) {
          type = size31();
          if (type < 0 || (type | 1) === 11) return row;
          size = type >= 12 ? (type - 12) >> 1 : NUMBER_SIZES[type];
          end += size;
        }
        if (at > headerEnd || (at === headerEnd && end !== payloadSize) || end > localSize) return row;
        if (place <= column) {
          type = ABSENT;
          size = 0;
        }

        if (offset + size > lastOffset) return row;
        if (target !== 0) copyCell(payload + end - size, target + offset, size);
        offset += size;
        words[rowid] = lowWord;
        words[rowid + 1] = highWord;
        words[(types >> 2) + row] = type;
        words[(offsets >> 2) + row + 1] = offset;
      }
      return count;
    },
  };
}
