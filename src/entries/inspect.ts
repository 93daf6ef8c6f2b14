export { hexdump } from "../inspect/hexdump.js";
export { type Inspection, inspect } from "../inspect/inspect.js";
