// Runs a task in a worker of its own, so that the page answers meanwhile and can stop it at any point.
import type { Progress } from "./jobs.js";
import type { Reply, Tasks } from "./worker.js";

interface Watching {
  readonly signal?: AbortSignal;
  readonly onStep?: (progress: Progress) => void;
}

export function inBackground<Task extends keyof Tasks>(
  task: Task,
  args: Parameters<Tasks[Task]>,
  { signal, onStep }: Watching = {},
): Promise<ReturnType<Tasks[Task]>> {
  const worker = new Worker(new URL("./worker.ts", import.meta.url), { type: "module" });
  const outcome = new Promise<ReturnType<Tasks[Task]>>((resolve, reject) => {
    signal?.addEventListener("abort", () => reject(signal.reason));
    worker.onerror = () =>
      reject(new Error("The page's worker could not run. Is npm run bench:browser still running?"));
    worker.onmessage = ({ data }: MessageEvent<Reply>) => {
      if (data.kind === "failed") reject(new Error(data.message));
      else if (data.kind === "step") onStep?.(data.value as Progress);
      else resolve(data.value as ReturnType<Tasks[Task]>);
    };
    worker.postMessage({ task, args });
  });
  return outcome.finally(() => worker.terminate());
}
