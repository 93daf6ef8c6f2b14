// Decimal text to numbers. Each number's digits become one integer of up to 19 digits, and a power of ten.
// biome-ignore-all lint/correctness/noPrecisionLoss: these are 64-bit integers

/** The powers of ten that float64 holds exactly. */
const TENS = memory.data<f64>([
  1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15, 1e16, 1e17, 1e18, 1e19, 1e20,
  1e21, 1e22,
]);
const WHOLE_TENS = memory.data<u32>([1, 10, 100, 1000, 10000, 100000, 1000000, 10000000, 100000000]);
/** Below this, eight more digits still fit in 19. */
const ROOM_FOR_EIGHT: u64 = 100_000_000_000;
const EXACT: u64 = 1 << 53;
const ZEROS: u64 = 0x3030303030303030;
const MINUS = 0x2d;
const PLUS = 0x2b;
const POINT = 0x2e;
const SPACE = 0x20;

export function readDecimals(
  source: usize,
  target: usize,
  count: i32,
  separator: i32,
  size: i32,
  float: bool,
  lowest: f64,
  end: f64,
): i32 {
  let at = source;
  let used: usize = 0;
  let index = 0;
  do {
    const negative = load<u8>(at) === MINUS;
    at += usize(negative);
    const first = at;
    let digits: u64 = 0;
    let fraction: usize = 0;
    while (true) {
      const word = load<u64>(at) ^ ZEROS;
      const length = leadingDigits(word);
      const scale = u64(load<u32>(WHOLE_TENS + 4 * length));
      if (digits >= ROOM_FOR_EIGHT && f64(digits) * f64(scale) >= 1e19) return (index << 16) | i32(used);
      digits = digits * scale + joinDigits(word, length);
      at += length;
      if (length === 8) continue;
      if (fraction !== 0 || load<u8>(at) !== POINT) break;
      fraction = ++at;
    }
    if (at - first === usize(fraction !== 0)) break;
    let tens = fraction === 0 ? 0 : i32(fraction - at);

    if ((load<u8>(at) | 0x20) === 0x65) {
      const sign = load<u8>(at, 1);
      at += 1 + usize(sign === MINUS || sign === PLUS);
      const word = load<u64>(at) ^ ZEROS;
      const length = leadingDigits(word);
      if (length === 0) break;
      tens += (sign === MINUS ? -1 : 1) * i32(joinDigits(word, length));
      at += length;
    }
    const next = i32(load<u8>(at));
    if ((next !== separator && !endsNumber(next)) || tens < -22 || tens > 22) break;

    // The sign is applied by arithmetic, since a branch on it would be guessed wrong half of the time.
    const sign = 1 - 2 * i32(negative);
    if (!float) {
      const value = i64(digits) * sign;
      if (tens !== 0 || i64(digits) < 0 || f64(value) < lowest || f64(value) >= end) break;
      store<i64>(target, value);
    } else if (size === 4) {
      const value = toSingle(digits, tens);
      if (!F32.isFinite(value)) break;
      store<f32>(target, value * f32(sign));
    } else {
      const value = toDouble(digits, tens);
      if (F64.isNaN(value)) break;
      store<f64>(target, value * f64(sign));
    }
    target += size;
    index++;
    used = at - source;
    if (next !== separator) break;
    do at++;
    while (load<u8>(at) === SPACE);
  } while (index < count);
  return (index << 16) | i32(used);
}

/** Each byte of `word` is a character less "0". Adding 0x76 sets the top bit of any above 9. */
function leadingDigits(word: u64): usize {
  return usize(ctz(((word + 0x7676767676767676) | word) & 0x8080808080808080) >> 3);
}

// The digits move to the top of the word, and neighbours are joined three times.
//   in     1  2  3  4  5  ,  .. ..
//   moved  0  0  0  1  2  3  4  5
//   pairs  00   |01   |23   |45
//   fours  0001       |2345
function joinDigits(word: u64, length: usize): u64 {
  // In two halves, because a shift by 64 is a shift by 0.
  const half = u64(32 - 4 * length);
  const moved = (word << half) << half;
  const pairs = (moved * 10 + (moved >> 8)) & 0x00ff00ff00ff00ff;
  const fours = (pairs * 100 + (pairs >> 16)) & 0x0000ffff0000ffff;
  return (fours * 10000 + (fours >> 32)) & 0xffffffff;
}

/** A space, a tab, a line break, a comma, a semicolon or a closing bracket. */
function endsNumber(code: i32): bool {
  if (code <= SPACE) return code === SPACE || code === 9 || code === 10 || code === 13;
  return code === 0x2c || code === 0x3b || code === 0x29 || code === 0x5d || code === 0x7d;
}

/** Off by at most two units of float64. */
function roughly(digits: u64, tens: i32): f64 {
  const power = load<f64>(TENS + 8 * abs(tens));
  return tens < 0 ? f64(digits) / power : f64(digits) * power;
}

/** NaN where the 29 bits that float32 drops are so near to a half that the error could decide. */
function toSingle(digits: u64, tens: i32): f32 {
  const value = roughly(digits, tens);
  const dropped = i32(reinterpret<u64>(value) & 0x1fffffff);
  return abs(dropped - 0x10000000) <= 16 ? NaN : f32(value);
}

/** With exact digits there is one rounding. Else the quotient is mended by its remainder, or is NaN near a tie. */
function toDouble(digits: u64, tens: i32): f64 {
  const value = roughly(digits, tens);
  if (digits <= EXACT) return value;
  if (tens > 0) return NaN;
  const power = load<f64>(TENS - 8 * tens);
  const rounded = f64(digits);
  const lost = f64(i64(digits - u64(rounded)));
  const mend = (rounded - value * power - productError(value, power) + lost) / power;
  const result = value + mend * (1 + 1e-9);
  return result === value + mend * (1 - 1e-9) ? result : NaN;
}

/** What rounding takes from a × b, exactly (Dekker): halves of 26 bits multiply without error. */
function productError(a: f64, b: f64): f64 {
  const highA = highHalf(a);
  const highB = highHalf(b);
  return highA * highB - a * b + highA * (b - highB) + (a - highA) * highB + (a - highA) * (b - highB);
}

function highHalf(value: f64): f64 {
  const spread = value * 134217729;
  return spread - (spread - value);
}
