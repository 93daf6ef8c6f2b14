// Kernels for values that do not start on a byte. With `msb`, the first bit is the top bit of the first byte.
import { firstFailure, pinned, reversing, words } from "./lanes";

/** Room for the masks and multipliers that depend on the width. */
const TABLES = memory.data(64, 16);
/** With the 7 bits that may precede it, this is the widest value that lies within one 32-bit load. */
const WIDEST_IN_A_LANE = 25;

export function unpackBits(source: usize, target: usize, count: i32, width: i32, msb: bool, signed: bool): i32 {
  if (width <= WIDEST_IN_A_LANE) unpackNarrow(source, target, count, width, msb, signed);
  else unpackWide(source, target, count, width, msb, signed);
  return count;
}

// Eight values fill `width` bytes. A lane takes the word that holds its value; a multiplication, which stands in
// for a shift that differs by lane, lifts the value to the top; a common shift brings it down.
//   lane    ..xxxxxxxxxxxx..................
//   lifted  xxxxxxxxxxxx....................
function unpackNarrow(source: usize, target: usize, count: i32, width: i32, msb: bool, signed: bool): void {
  const half = width >> 1;
  for (let lane = 0; lane < 8; lane++) {
    const bit = lane * width;
    const byte = (bit >> 3) - (lane < 4 ? 0 : half);
    store<i32>(TABLES + 4 * lane, byte * 0x01010101 + (msb ? 0x00010203 : 0x03020100));
    store<i32>(TABLES + 4 * lane, 1 << (msb ? bit & 7 : 32 - width - (bit & 7)), 32);
  }
  const firstMask = v128.load(TABLES);
  const secondMask = v128.load(TABLES, 16);
  const firstLift = v128.load(TABLES, 32);
  const secondLift = v128.load(TABLES, 48);
  const kept = i32x4.splat(signed ? -1 : (1 << width) - 1);
  const end = target + 4 * count;
  do {
    const first = i32x4.mul(i8x16.swizzle(v128.load(source), firstMask), firstLift);
    const second = i32x4.mul(i8x16.swizzle(v128.load(source + half), secondMask), secondLift);
    v128.store(target, v128.and(i32x4.shr_s(first, 32 - width), kept));
    v128.store(target, v128.and(i32x4.shr_s(second, 32 - width), kept), 16);
    source += width;
    target += 32;
  } while (target < end);
}

// A value of up to 64 bits can touch nine bytes, which no lane holds.
function unpackWide(source: usize, target: usize, count: i32, width: i32, msb: bool, signed: bool): void {
  const spare = (64 - width) as u64;
  for (let index = 0; index < count; index++) {
    const at = source + ((index * width) >> 3);
    const skip = ((index * width) & 7) as u64;
    const word = load<u64>(at);
    const ninth = load<u8>(at, 8) as u64;
    const top = msb
      ? (bswap<u64>(word) << skip) | ((ninth << skip) >> 8)
      : ((word >> skip) | ((ninth << 56) << (8 - skip))) << spare;
    const value = signed ? (((top as i64) >> (spare as i64)) as u64) : top >> spare;
    if (width > 32) store<u64>(target + 8 * index, value);
    else store<u32>(target + 4 * index, value as u32);
  }
}

export function packBits(source: usize, target: usize, count: i32, width: i32, msb: bool): i32 {
  if (width <= 16) packNarrow(source, target, count, width, msb);
  else packWide(source, target, count, width, msb);
  return count;
}

// Eight values close up to pairs, the pairs to fours, and two swizzles join the fours in `width` bytes. For an
// odd width the second four starts in the middle of a byte. `msb` is the same with values and bytes reversed.
//   eight  .a|.b|.c|.d|.e|.f|.g|.h
//   pairs  ...ba|...dc|...fe|...hg
//   fours  .......dcba|.......hgfe
function packNarrow(source: usize, target: usize, count: i32, width: i32, msb: bool): void {
  const half = width >> 1;
  for (let at = 0; at < 16; at++) {
    const byte = msb ? width - 1 - at : at;
    store<i8>(TABLES + at, (byte >= 0 && byte < 8 ? byte : -1) as i8);
    store<i8>(TABLES + at, (byte >= half && byte < half + 8 ? byte - half + 8 : -1) as i8, 16);
  }
  const firstMask = v128.load(TABLES);
  const secondMask = v128.load(TABLES, 16);
  const order = v128.xor(reversing(1), i8x16.splat(msb ? 14 : 0));
  const kept = i32x4.splat((1 << width) - 1);
  const lowWord = pinned(i64x2.splat(0xffffffff));
  const end = source + 4 * count;
  let at = target;
  do {
    const narrowed = i16x8.narrow_i32x4_u(v128.and(v128.load(source), kept), v128.and(v128.load(source, 16), kept));
    const eight = i8x16.swizzle(narrowed, order);
    const pairs = v128.or(v128.and(eight, kept), i32x4.shl(i32x4.shr_u(eight, 16), width));
    const fours = v128.or(v128.and(pairs, lowWord), i64x2.shl(i64x2.shr_u(pairs, 32), 2 * width));
    const shifted = i64x2.shl(fours, 4 * (width & 1));
    v128.store(at, v128.or(i8x16.swizzle(fours, firstMask), i8x16.swizzle(shifted, secondMask)));
    source += 32;
    at += width;
  } while (source < end);
  clearPadding(target, count * width, msb);
}

/** Zeroes the rest of the byte that follows `bits` bits. */
function clearPadding(target: usize, bits: i32, msb: bool): void {
  const last = target + (bits >> 3);
  store<u8>(last, (load<u8>(last) as i32) & (msb ? 0xff00 >> (bits & 7) : (1 << (bits & 7)) - 1));
}

// Eight wider values fit no vector. Bits collect in `pending` and leave a word at a time.
// A value wider than a word goes in as two parts.
function packWide(source: usize, target: usize, count: i32, width: i32, msb: bool): void {
  const wide = width > 32;
  const parts = wide ? 2 * count : count;
  const flip = wide && msb ? 1 : 0;
  let pending: u64 = 0;
  let held = 0;
  for (let part = 0; part < parts; part++) {
    const word = part ^ flip;
    const bits = wide ? (word & 1 ? width - 32 : 32) : width;
    const value = (load<u32>(source + 4 * word) & ((-1 as u32) >> (32 - bits))) as u64;
    pending = msb ? (pending << (bits as u64)) | value : pending | (value << (held as u64));
    held += bits;
    if (held < 32) continue;
    held -= 32;
    store<u32>(target, msb ? bswap<u32>((pending >> (held as u64)) as u32) : (pending as u32));
    if (!msb) pending >>= 32;
    target += 4;
  }
  store<u32>(target, msb ? bswap<u32>((pending << ((32 - held) as u64)) as u32) : (pending as u32));
}

// Each byte is copied to eight lanes, and each lane tests its own bit.
//   in   a b
//   out  a0 a1 a2 a3 a4 a5 a6 a7 b0 b1 b2 b3 b4 b5 b6 b7
export function unpackFlags(source: usize, target: usize, count: i32, msb: bool): i32 {
  const fanOut = pinned(i32x4(0, 0, 0x01010101, 0x01010101));
  const ownBit = pinned(
    i8x16.swizzle(i8x16(1, 2, 4, 8, 16, 32, 64, -128, 1, 2, 4, 8, 16, 32, 64, -128), bitOrder(msb)),
  );
  const one = words(0x01010101);
  const end = target + count;
  do {
    v128.store(target, i8x16.min_u(v128.and(i8x16.swizzle(v128.load32_zero(source), fanOut), ownBit), one));
    v128.store(target, i8x16.min_u(v128.and(i8x16.swizzle(v128.load32_zero(source, 2), fanOut), ownBit), one), 16);
    source += 4;
    target += 32;
  } while (target < end);
  return count;
}

function bitOrder(msb: bool): v128 {
  return reversing(msb ? 8 : 1);
}

// `bitmask` collects the top bit of each byte, lowest first; for `msb` each eight are reversed beforehand.
export function packFlags(source: usize, target: usize, count: i32, msb: bool): i32 {
  const order = bitOrder(msb);
  const notFlag = words(0xfefefefe);
  let index = 0;
  let failure = count;
  do {
    const flags = v128.load(source + index);
    store<u16>(target + (index >> 3), i8x16.bitmask(i16x8.shl(i8x16.swizzle(flags, order), 7)) as u16);
    if (v128.any_true(v128.and(flags, notFlag))) {
      failure = firstFailure(index, i8x16.bitmask(i8x16.eq(v128.and(flags, notFlag), i8x16.splat(0))), count);
      break;
    }
    index += 16;
  } while (index < count);
  clearPadding(target, count, msb);
  return failure;
}
