// biome-ignore lint/style/noRestrictedImports: this is an entry point, and parseFormat also makes records
export { parseFormat } from "../parsing/parse-format.js";
export { type BitsOptions, bits } from "./bits.js";
export { bsonVector } from "./bson-vector.js";
export { counted } from "./counted.js";
export { libsqlVector } from "./libsql-vector.js";
export { npy } from "./npy.js";
export { numberList } from "./number-list.js";
export { pgvector } from "./pgvector.js";
export { postgresArray } from "./postgres-array.js";
export { sliced } from "./sliced.js";
export { type Transform, transformed } from "./transformed.js";
export { wordSwapped } from "./word-swapped.js";
export type { Wrapped } from "./wrapper.js";
export { type ZlibOptions, zlib } from "./zlib.js";
