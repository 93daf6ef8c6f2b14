// The contract of every kernel is in src/backends/kernels.ts.
// Loops test at their end, because V8 11 moves no constant out of a loop that may not run.
export { convert, int64ToFloat, scaleToSingle } from "./float";
export { narrowHalf, widenHalf } from "./half";
export { limit64, pack, unpack } from "./integer";
export { copy, gather, swap, swapWithConstants } from "./move";
export { quantize32, quantize64 } from "./quantize";
