// The kernels. Their contract is in src/backends/kernels.ts.
// Loops test at their end, because V8 11 moves no constant out of a loop that may not run.

export { readBase64, writeBase64 } from "./base64";
export { packBits, packFlags, unpackBits, unpackFlags } from "./bits";
export { readDecimals } from "./decimal";
export { convert, int64ToFloat, keepFinite, scaleToSingle } from "./float";
export { frame, unframe } from "./frames";
export { narrowHalf, widenHalf } from "./half";
export { readHex, writeHex } from "./hex";
export { limit64, pack, unpack } from "./integer";
export { packLeaf } from "./leaf";
export { copy, gather, permute, scatter, swap, swap3 } from "./move";
export { quantize32, quantize64 } from "./quantize";
