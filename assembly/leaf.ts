// Packs one column of a SQLite leaf page. src/databases/sqlite/file/ has the layouts of the page and of a record.
//
//   page    .. size rowid header a0 a1 a2 x x .. size rowid header b0 b1 x x ..
//   packed  a0 a1 a2 b0 b1
//
// Cells move 32 bytes at a time, and the next covers what one spills.

const ABSENT = -1;
/** The sizes of the serial types up to 9, four bits each from the lowest. */
const NUMBER_SIZES: u64 = 0x00_8864_3210;

/** Where the next varint starts. */
let at: usize = 0;

function varint(): u64 {
  let byte = load<u8>(at++) as u64;
  if (byte < 0x80) return byte;
  let value = byte & 0x7f;
  for (let length = 1; length < 8; length++) {
    byte = load<u8>(at++);
    value = (value << 7) | (byte & 0x7f);
    if (byte < 0x80) return value;
  }
  return (value << 8) | load<u8>(at++);
}

export function packLeaf(
  page: usize,
  usable: i32,
  lowest: i32,
  pointers: usize,
  count: i32,
  column: i32,
  rowids: usize,
  types: usize,
  offsets: usize,
  target: usize,
  room: i32,
): i32 {
  const pageEnd = page + usable;
  const shortestSpill = ((usable - 12) * 32) / 255 - 23;
  let previous = load<i64>(rowids - 8);
  let offset = load<i32>(offsets);
  const lastOffset = offset + room;
  for (let row = 0; row < count; row++) {
    const pointer = bswap<u16>(load<u16>(pointers + 2 * row)) as i32;
    if (pointer < lowest || pointer >= usable) return row;
    at = page + pointer;
    const claimed = inline.always(varint());
    const rowid = inline.always(varint()) as i64;
    if (claimed > 0x7fffffff || rowid <= previous) return row;

    const payloadSize = claimed as i32;
    const payload = at;
    let localSize = payloadSize;
    if (payloadSize > usable - 35) {
      localSize = shortestSpill + ((payloadSize - shortestSpill) % (usable - 4));
      if (localSize > usable - 35) localSize = shortestSpill;
      if (payload + localSize + 4 > pageEnd) return row;
    } else if (payload + localSize > pageEnd) return row;

    let end = inline.always(varint());
    if (end > (localSize as u64)) return row;
    const headerEnd = payload + (end as usize);
    let type: i64 = ABSENT;
    let size: u64 = 0;
    let place = 0;
    for (; place <= column && at < headerEnd; place++) {
      type = inline.always(varint()) as i64;
      if ((type as u64) > 0x7fffffff || (type | 1) === 11) return row;
      size = type >= 12 ? (type - 12) >> 1 : (NUMBER_SIZES >> (4 * type)) & 15;
      end += size;
    }
    if (at > headerEnd || (at === headerEnd && end !== claimed) || end > (localSize as u64)) return row;
    if (place <= column) {
      type = ABSENT;
      size = 0;
    }

    const next = offset + (size as i32);
    if (next > lastOffset) return row;
    if (target !== 0) copyCell(payload + ((end - size) as usize), target + offset, target + next);
    store<i64>(rowids + 8 * row, rowid);
    store<i32>(types + 4 * row, type as i32);
    store<i32>(offsets + 4 * row, next, 4);
    previous = rowid;
    offset = next;
  }
  return count;
}

function copyCell(source: usize, target: usize, end: usize): void {
  do {
    v128.store(target, v128.load(source));
    v128.store(target, v128.load(source, 16), 16);
    source += 32;
    target += 32;
  } while (target < end);
}
