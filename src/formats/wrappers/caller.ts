import { binaryBytes } from "../../core/binary.js";
import { mistake } from "../../core/errors.js";

/** The bytes that the caller's function `name` returned. */
export function callerBytes(name: string, result: unknown): Uint8Array {
  const bytes = binaryBytes(result);
  if (bytes) return bytes;
  throw mistake(`What ${name} returns`, "a buffer or a view", result);
}
