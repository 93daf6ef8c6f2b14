export type {
  ArrayField,
  DecodedRecords,
  FieldTypes,
  FixedSize,
  FixedTextField,
  NumberCodec,
  PaddingField,
  RecordLayout,
  RecordsInput,
  TextField,
} from "../core/record-types.js";
export { decodeRecords } from "./decode.js";
export { encodeRecords } from "./encode.js";
export { array, padding } from "./fields.js";
export { record } from "./record.js";
export { cstring, prefixedText, text } from "./text.js";
