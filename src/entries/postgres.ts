export {
  type CopyColumns,
  type CopySource,
  type DecodeCopyOptions,
  decodeCopy,
} from "../databases/postgres/decode-copy.js";
export { type CopyInput, encodeCopy } from "../databases/postgres/encode-copy.js";
export type { CopyFields } from "../databases/postgres/fields.js";
export type { ScalarValues } from "../databases/postgres/scalars.js";
