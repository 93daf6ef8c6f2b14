// A framed value follows its own size, as a big-endian int32.
//   00 00 00 04 a0 a1 a2 a3 00 00 00 04 b0 b1 b2 b3
import { firstFailure, fourWords } from "./lanes";
import { gather, scatter } from "./move";

export function unframe(source: usize, target: usize, count: i32, size: i32): i32 {
  const stride = size + 4;
  const expected = i32x4.splat(size << 24);
  gather(source + 4, target, count, size, stride);
  let index = 0;
  do {
    const passed = i32x4.bitmask(i32x4.eq(fourWords(source + index * stride, stride), expected));
    if (passed !== 15) return firstFailure(index, passed, count);
    index += 4;
  } while (index < count);
  return count;
}

export function frame(source: usize, target: usize, count: i32, size: i32): i32 {
  for (let index = 0; index < count; index++) store<i32>(target + index * (size + 4), size << 24);
  return scatter(source, target + 4, count, size, size + 4);
}
