export { decodeCopy } from "./decode-copy.js";
export { encodeCopy } from "./encode-copy.js";
export type { CopyFields } from "./fields.js";
