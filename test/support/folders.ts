import { rmSync } from "node:fs";

export function removeFolder(folder) {
  try {
    rmSync(folder, { recursive: true });
  } catch (error) {
    // Windows cannot remove an open file, and libsql keeps one open until its statements are garbage-collected.
    if (process.platform !== "win32") throw error;
  }
}
