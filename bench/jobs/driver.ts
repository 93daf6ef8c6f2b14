import { createRequire } from "node:module";
import { Unavailable } from "../job.js";

const require = createRequire(new URL("../../test/drivers/", import.meta.url));

/** A driver from the install that the tests use. */
export function driver(name: string) {
  try {
    return require(name);
  } catch {
    throw new Unavailable(`${name} is not installed`);
  }
}
