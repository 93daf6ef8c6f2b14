// The kernels that decode number formats. They are a module of their own, so that `decode` alone stays small.
// Their contract is in src/backends/kernels.ts.
// Loops test at their end, because V8 11 moves no constant out of a loop that may not run.
export { convert, int64ToFloat, scaleToSingle } from "./float";
export { widenHalf } from "./half";
export { unhex } from "./hex";
export { unpack } from "./integer";
export { copy, gather, swap, swapWithConstants } from "./move";
