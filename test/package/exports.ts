/** Each name here is a promise to users. */
export const EXPORTS = {
  blobcodec:
    "BlobError allocate createDecodeStream decode decodeColumn decodeColumnAsync encode encodeColumn hostOrder shapeOf swapBytes toBytes toText wasmStatus",
  "blobcodec/formats":
    "bits bsonVector counted libsqlVector npy parseFormat pgvector postgresArray sliced transformed wordSwapped zlib",
  "blobcodec/sqlite": "readColumn",
  "blobcodec/postgres": "decodeCopy encodeCopy",
  "blobcodec/records": "array cstring decodeRecords encodeRecords padding prefixedText record text",
  "blobcodec/inspect": "hexdump inspect",
};
