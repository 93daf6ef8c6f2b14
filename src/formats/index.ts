export { bits } from "./bits.js";
export { bsonVector } from "./bson-vector.js";
export { libsqlVector } from "./libsql-vector.js";
export { npy } from "./npy.js";
export { pgvector } from "./pgvector.js";
export { postgresArray } from "./postgres-array.js";
