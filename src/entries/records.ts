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
export { decodeRecords } from "../records/decode.js";
export { encodeRecords } from "../records/encode.js";
export { array, padding } from "../records/fields.js";
export { record } from "../records/record.js";
export { cstring, prefixedText, text } from "../records/text.js";
