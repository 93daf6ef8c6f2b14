export { hexdump } from "./hexdump.js";
export { type Inspection, inspect } from "./inspect.js";
