import { spawn } from "node:child_process";
import { once } from "node:events";
import { createInterface } from "node:readline";

/** Python runs `code` each time that it is sent a line, and answers with the size of the result. */
export async function startNumpy(file: string, code: string) {
  const script = `import numpy, sqlite3, sys, zlib
db = sqlite3.connect(sys.argv[1])
print(flush=True)
for line in sys.stdin:
    print(${code}.nbytes, flush=True)`;
  const python = spawn("python3", ["-c", script, file], { stdio: ["pipe", "pipe", "ignore"] });
  const lines = createInterface(python.stdout)[Symbol.asyncIterator]();
  const started = await Promise.race([lines.next(), once(python, "error").then(() => ({ done: true }))]);
  return {
    stop: () => python.kill(),
    /** `undefined` where Python or NumPy is not installed. */
    contestant: (size: number) =>
      started.done
        ? undefined
        : async () => {
            python.stdin.write("\n");
            const { value } = await lines.next();
            if (Number(value) !== size) throw new Error(`NumPy read ${value} bytes, not ${size}`);
          },
  };
}
