// The contract of every kernel is in src/backends/kernels.ts.
export { convert, int64ToFloat } from "./float";
export { narrowHalf, widenHalf } from "./half";
export { limit64, pack, unpack } from "./integer";
export { copy, gather, swap } from "./move";
export { quantize32, quantize64 } from "./quantize";
