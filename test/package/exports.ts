/** Each name here is a promise to users. */
export const EXPORTS = {
  blobcodec:
    "BlobError allocate codec createDecodeStream createSwapStream decode decodeColumn decodeColumnAsync decodeRows decodeRowsAsync encode encodeColumn hostOrder shapeOf swapBytes toBytes toColumn toText wasmStatus",
  "blobcodec/formats":
    "bits bsonVector counted libsqlVector npy numberList parseFormat pgvector postgresArray sliced transformed wordSwapped zlib",
  "blobcodec/sqlite": "readBatches readColumn readTable sqliteFile",
  "blobcodec/postgres": "decodeCopy encodeCopy",
  "blobcodec/records": "array cstring decodeRecords encodeRecords padding prefixedText record text",
  "blobcodec/inspect": "hexdump inspect",
  "blobcodec/compare": "compare",
};
