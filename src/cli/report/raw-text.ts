// Some programs, such as Milvus Lite, bind raw bytes as TEXT.
import { isUtf8 } from "node:buffer";

/** Whether the bytes of a TEXT cell in a UTF-8 database cannot be meant as text. */
export function isRawText(bytes: Uint8Array): boolean {
  return !isUtf8(bytes) || (bytes.includes(0) && bytes.every((byte) => byte < 0x80));
}
