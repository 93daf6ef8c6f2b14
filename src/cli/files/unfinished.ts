// The outputs that are not yet whole. They decide whether a closed pipe is a fault.

/** Whether each, by its path, is a file that still has to get its name. Standard output is `-`. */
export const unfinished = new Map<string, boolean>();

/** A reader such as `head` has all that it wanted. That is no fault, unless it cuts short another output. */
export function closedPipeFault(): Error | undefined {
  const [file] = [...unfinished].find(([, isFile]) => isFile) ?? [];
  if (file !== undefined) return new Error(`A pipe was closed before the end, so ${file} was not written.`);
  if (unfinished.size > 1) return new Error("A pipe was closed before the end, so the other output is truncated too.");
  return undefined;
}
