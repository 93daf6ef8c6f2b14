import { spawn } from "node:child_process";
import { once } from "node:events";
import { createInterface } from "node:readline";

/** Each time that it is sent a line, Python runs `code`, which gives a list of arrays, and answers with their size. */
export async function startNumpy(file: string, code: string) {
  const script = `import numpy, sqlite3, sys, zlib
db = sqlite3.connect(sys.argv[1])
cells = lambda: [cell for (cell,) in db.execute("select v from t")]
held = cells()
print(flush=True)
for line in sys.stdin:
    print(sum(array.nbytes for array in ${code}), flush=True)`;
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
