/** What a kernel's input is made of, once it is in the host's order. */
export const I32 = 0;
export const U32 = 1;
export const F32 = 2;
export const F64 = 3;
export type Lane = typeof I32 | typeof U32 | typeof F32 | typeof F64;

/**
 * The loops that each backend provides. `source` and `target` are addresses in the backend's workspace.
 *
 * A kernel returns how many values it moved: `count`, or the index of the first one that it refused.
 * None has a tail loop. It may read and write on to the next multiple of `BLOCK` values, and 16 bytes
 * beyond; the caller leaves room. Only a swap or `permute` may be given the same source and target.
 */
export interface Kernels {
  copy(source: number, target: number, count: number, size: number): number;
  /** Reverses each group of 2, 4, 8 or 16 bytes. */
  swap(source: number, target: number, count: number, width: number): number;
  /** Closes up values of `size` bytes that start `stride` bytes apart. */
  gather(source: number, target: number, count: number, size: number, stride: number): number;
  /** Pairs of hex digits, in ASCII, to bytes. Refuses any other character. */
  readHex(source: number, target: number, count: number): number;
  /** Standard base64 to `count` bytes. Its last group must be filled with digits. Stops at or before any other character. */
  readBase64(source: number, target: number, count: number): number;
  /**
   * Up to `count` decimal numbers, with `separator` and any spaces between them, to values of `size` bytes. Integers
   * must lie from `lowest` up to `end`. It stops before anything else, and before any number that it is not sure to round
   * correctly, so the backends may stop at different places. A zero byte must end the text, within 65,535 bytes.
   * It returns two figures: the values read × 65536 + the bytes up to the end of the last one.
   */
  readDecimals(
    source: number,
    target: number,
    count: number,
    separator: number,
    size: number,
    float: boolean,
    lowest: number,
    end: number,
  ): number;
  /** `count` bytes to lower-case hex. */
  writeHex(source: number, target: number, count: number): number;
  /** `count` bytes to standard base64. Their last group must be filled with zeros. */
  writeBase64(source: number, target: number, count: number): number;
  /** Integers of 1 to 3 bytes to 32 bits. */
  unpack(source: number, target: number, count: number, size: number, bigEndian: boolean, signed: boolean): number;
  /** x × scale + bias, or the inverse, as floats of `size` bytes. Refuses a finite value that overflows. */
  convert(
    source: number,
    target: number,
    count: number,
    lane: Lane,
    size: number,
    scale: number,
    bias: number,
    invert: boolean,
    clamp: boolean,
  ): number;
  /** 32-bit integers × scale, in float32. The caller makes sure that both fit, and that the product does. */
  scaleToSingle(source: number, target: number, count: number, scale: number): number;
  /** 64-bit integers to float64. With `exact`, refuses those that would be rounded. */
  int64ToFloat(source: number, target: number, count: number, signed: boolean, exact: boolean): number;
  /** Float16 (a mantissa of 10 bits) or bfloat16 (7 bits) to float32. */
  widenHalf(source: number, target: number, count: number, mantissa: number): number;
  /** Reverses each group of 3 bytes. Decoding has no need of it, since `unpack` reads either order. */
  swap3(source: number, target: number, count: number): number;
  /**
   * Reverses the numbers in structs of `size` bytes. At `table` are `parts` entries, and one that starts the next struct:
   *
   *   16 bytes: the place of each byte in the part | int32 where it is read | int32 where it is written | 8 unused
   *
   * Those two differ only for the halves of a 32-byte number.
   */
  permute(source: number, target: number, count: number, size: number, table: number, parts: number): number;
  /** The reverse of `gather`. It writes nothing but the values. */
  scatter(source: number, target: number, count: number, size: number, stride: number): number;
  /** Drops the big-endian int32 before each value, and refuses one that is not `size`. */
  unframe(source: number, target: number, count: number, size: number): number;
  frame(source: number, target: number, count: number, size: number): number;
  /** Fields of `width` bits to 32-bit integers, or to 64-bit ones if they are wider. */
  unpackBits(source: number, target: number, count: number, width: number, msb: boolean, signed: boolean): number;
  /** The reverse, for values known to fit. The last byte is filled with zeros. */
  packBits(source: number, target: number, count: number, width: number, msb: boolean): number;
  /** Single bits to bytes of 0 or 1. */
  unpackFlags(source: number, target: number, count: number, msb: boolean): number;
  /** The reverse. Refuses any other byte. */
  packFlags(source: number, target: number, count: number, msb: boolean): number;
  /** Signed 32-bit integers to 1 to 4 bytes. Refuses those outside a range that holds a power of two of values. */
  pack(
    source: number,
    target: number,
    count: number,
    size: number,
    bigEndian: boolean,
    lowest: number,
    highest: number,
  ): number;
  /** 64-bit integers to 64-bit integers that fit in `bits` bits. */
  limit64(
    source: number,
    target: number,
    count: number,
    fromSigned: boolean,
    toSigned: boolean,
    bits: number,
    clamp: boolean,
  ): number;
  /** Float64 to 32-bit integers. Refuses NaN, fractions unless it rounds, and overflow unless it clamps. */
  quantize32(
    source: number,
    target: number,
    count: number,
    lowest: number,
    end: number,
    round: boolean,
    clamp: boolean,
  ): number;
  /** The same, to 64-bit integers. */
  quantize64: Kernels["quantize32"];
  /** Copies float16 or float32 values. Refuses NaN, and infinities unless it clamps. */
  keepFinite(source: number, target: number, count: number, size: number, clamp: boolean): number;
  /** Float64 to float16 or bfloat16, rounded once. Refuses a finite value that overflows. */
  narrowHalf(source: number, target: number, count: number, mantissa: number, clamp: boolean): number;
  /**
   * Packs one column of `count` cells of a SQLite leaf page, whose 16-bit `pointers` must lead from `lowest` up to
   * `usable`. For each cell it writes a 64-bit rowid, the column's 32-bit serial type or `ABSENT`, and where its bytes
   * end in `target`. They start at `offsets[0]`, and may take `room` bytes. A `target` of 0 gets no bytes.
   *
   * It stops before a cell that is damaged, whose rowid is not above the one before (at first, `rowids[-1]`), or whose
   * column ends on an overflow page. It may read 32 bytes past the page, and write 32 past the last cell.
   */
  packLeaf(
    page: number,
    usable: number,
    lowest: number,
    pointers: number,
    count: number,
    column: number,
    rowids: number,
    types: number,
    offsets: number,
    target: number,
    room: number,
  ): number;
}

export const BLOCK = 64;

/** In place of a serial type: the record ends before this column. */
export const ABSENT = -1;
