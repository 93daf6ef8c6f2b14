import { resolve } from "node:path";
import { installNested } from "../../scripts/nested.js";

export const versioned = (name) => resolve("test/versions/node_modules", name);
export const nodeOf = (version) => versioned(`node-${version}/bin/node`);
export const bunOf = (version) => versioned(`bun-${version}/bin/bun.exe`);

export default () => installNested("test/versions");
