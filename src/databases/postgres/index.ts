export { type CopyColumns, type CopySource, type DecodeCopyOptions, decodeCopy } from "./decode-copy.js";
export { type CopyInput, encodeCopy } from "./encode-copy.js";
export type { CopyFields } from "./fields.js";
export type { ScalarValues } from "./scalars.js";
