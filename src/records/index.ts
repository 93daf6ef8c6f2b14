export { decodeRecords } from "./decode.js";
export { encodeRecords } from "./encode.js";
export { array, padding } from "./fields.js";
export { record } from "./layout.js";
export { cstring, prefixedText, text } from "./text.js";
export type {
  ArrayField,
  DecodedRecords,
  FieldTypes,
  PaddingField,
  RecordLayout,
  RecordsInput,
  TextField,
} from "./types.js";
