// Every kernel: for encoding, for wrapped values, and for memory from `allocate`.
export { packBits, packFlags, unpackBits, unpackFlags } from "./bits";
export { keepFinite } from "./float";
export { frame, unframe } from "./frames";
export { narrowHalf } from "./half";
export { limit64, pack } from "./integer";
export { scatter, swap3 } from "./move";
export { quantize32, quantize64 } from "./quantize";
export * from "./reading";
