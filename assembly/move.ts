// Kernels that move bytes without reading them as numbers.
import { fourWords, pinned, reversing } from "./lanes";

export function copy(source: usize, target: usize, count: i32, size: i32): i32 {
  memory.copy(target, source, count * size);
  return count;
}

// One swizzle reverses every group in a vector.
//   in   a0 a1 a2 a3|b0 b1 b2 b3|c0 c1 c2 c3|d0 d1 d2 d3
//   out  a3 a2 a1 a0|b3 b2 b1 b0|c3 c2 c1 c0|d3 d2 d1 d0
export function swap(source: usize, target: usize, count: i32, width: i32): i32 {
  const mask = reversing(width);
  const end = source + count * width;
  do {
    v128.store(target, i8x16.swizzle(v128.load(source), mask));
    v128.store(target, i8x16.swizzle(v128.load(source, 16), mask), 16);
    v128.store(target, i8x16.swizzle(v128.load(source, 32), mask), 32);
    v128.store(target, i8x16.swizzle(v128.load(source, 48), mask), 48);
    source += 64;
    target += 64;
  } while (source < end);
  return count;
}

// A store spills four bytes that the next covers. Loads come first and the last store is exact: it works in place.
//   in   a0 a1 a2 b0 b1 b2 c0 c1 c2 d0 d1 d2 .. .. .. ..
//   out  a2 a1 a0 b2 b1 b0 c2 c1 c0 d2 d1 d0 .. .. .. ..
export function swap3(source: usize, target: usize, count: i32): i32 {
  const mask = pinned(i8x16(2, 1, 0, 5, 4, 3, 8, 7, 6, 11, 10, 9, 0, 0, 0, 0));
  const end = source + count * 3;
  do {
    const a = v128.load(source);
    const b = v128.load(source, 12);
    const c = v128.load(source, 24);
    const d = v128.load(source, 36);
    v128.store(target, i8x16.swizzle(a, mask));
    v128.store(target, i8x16.swizzle(b, mask), 12);
    v128.store(target, i8x16.swizzle(c, mask), 24);
    const last = i8x16.swizzle(d, mask);
    v128.store64_lane(target, last, 0, 36);
    v128.store32_lane(target, last, 2, 44);
    source += 48;
    target += 48;
  } while (source < end);
  return count;
}

// A struct is cut between its numbers into parts of up to 16 bytes, each with a mask. The mask leaves the bytes after its
// part as they are, and the next part is loaded before this one is stored. So it works in place.
//   in   a0 a1 t0 b0 b1 b2 b3 c0 c1 c2 c3 c4 c5 c6 c7|d0
//   out  a1 a0 t0 b3 b2 b1 b0 c7 c6 c5 c4 c3 c2 c1 c0|d0
export function permute(source: usize, target: usize, count: i32, size: i32, table: usize, parts: i32): i32 {
  const end = source + count * size;
  const last = table + 32 * parts;
  let loaded = v128.load(source + load<u32>(table, 16));
  do {
    let part = table;
    do {
      const next = v128.load(source + load<u32>(part, 48));
      v128.store(target + load<u32>(part, 20), i8x16.swizzle(loaded, v128.load(part)));
      loaded = next;
      part += 32;
    } while (part < last);
    source += size;
    target += size;
  } while (source < end);
  return count;
}

// Values of up to 4 bytes are loaded one to a lane, and then closed up.
//   lanes  a0 a1 a2 ..|b0 b1 b2 ..|c0 c1 c2 ..|d0 d1 d2 ..
//   out    a0 a1 a2 b0 b1 b2 c0 c1 c2 d0 d1 d2
export function gather(source: usize, target: usize, count: i32, size: i32, stride: i32): i32 {
  const end = target + count * size;
  if (size <= 4) {
    const mask = closeUpMask(size, false);
    do {
      v128.store(target, i8x16.swizzle(fourWords(source, stride), mask));
      source += 4 * stride;
      target += 4 * size;
    } while (target < end);
  } else if (size === 8) {
    do {
      v128.store(target, v128.load64_lane(source + stride, v128.load64_zero(source), 1));
      v128.store(target, v128.load64_lane(source + 3 * stride, v128.load64_zero(source + 2 * stride), 1), 16);
      source += 4 * stride;
      target += 32;
    } while (target < end);
  } else {
    do {
      for (let at = 0; at < size; at += 16) v128.store(target + at, v128.load(source + at));
      source += stride;
      target += size;
    } while (target < end);
  }
  return count;
}

// Wasm has no scattering store, and the bytes between the values must stay, so each value is one scalar move.
export function scatter(source: usize, target: usize, count: i32, size: i32, stride: i32): i32 {
  let at = 0;
  for (; at + 8 <= size; at += 8) scatterPart<u64>(source + at, target + at, count, size, stride);
  if (size & 4) scatterPart<u32>(source + at, target + at, count, size, stride);
  for (at = size & ~3; at < size; at++) scatterPart<u8>(source + at, target + at, count, size, stride);
  return count;
}

function scatterPart<Part>(source: usize, target: usize, count: i32, size: i32, stride: i32): void {
  for (const end = source + count * size; source < end; source += size, target += stride) {
    store<Part>(target, load<Part>(source));
  }
}

/** Four words for each size from 1 to 4: first as they lie, and then reversed. */
const CLOSE_UP = memory.data<u32>(
  [
    0x0c080400, 0x00000000, 0x00000000, 0x00000000, 0x0c080400, 0x00000000, 0x00000000, 0x00000000, 0x05040100,
    0x0d0c0908, 0x00000000, 0x00000000, 0x04050001, 0x0c0d0809, 0x00000000, 0x00000000, 0x04020100, 0x09080605,
    0x0e0d0c0a, 0x00000000, 0x06000102, 0x090a0405, 0x0c0d0e08, 0x00000000, 0x03020100, 0x07060504, 0x0b0a0908,
    0x0f0e0d0c, 0x00010203, 0x04050607, 0x08090a0b, 0x0c0d0e0f,
  ],
  16,
);

/** A swizzle mask that joins the low `size` bytes of four 32-bit lanes, reversing each if asked. */
export function closeUpMask(size: i32, reversed: bool): v128 {
  return v128.load(CLOSE_UP + 32 * (size - 1) + 16 * (reversed as i32));
}
