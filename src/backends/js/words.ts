import { hostOrder } from "../../core/elements.js";

export const WORD = 2 ** 32;
/** Where the low and the high 32 bits of a 64-bit lane lie in an Int32Array. */
export const LOW = hostOrder === "le" ? 0 : 1;
export const HIGH = 1 - LOW;
