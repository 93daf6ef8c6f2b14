import { mistake } from "../core/errors.js";

/** How long, in milliseconds, a failed call waits for its source to close or run out before it rejects anyway. */
const GRACE = 50;

const pause = (): Promise<void> => new Promise((resume) => setTimeout(resume));

/**
 * Hands each item to `take`. After an error or an abort the source is closed, or else drained: read to its end
 * and discarded, in the background if that takes long.
 */
export async function readSource<Item>(
  source: AsyncIterable<Item> | Iterable<Item>,
  signal: AbortSignal | undefined,
  afterFault: "close" | "drain",
  take: (item: Item) => void,
): Promise<void> {
  let fault: { error: unknown } | undefined;
  let timer: ReturnType<typeof setTimeout> | undefined;
  let stopWaiting = (): void => {};
  const fail = (error: unknown): void => {
    fault ??= { error };
    timer ??= setTimeout(() => stopWaiting(), GRACE);
  };
  const abort = (): void => fail(signal?.reason);

  async function read(): Promise<void> {
    let lastPause = Date.now();
    for await (const item of source) {
      try {
        if (!fault) take(item);
      } catch (error) {
        fail(error);
      }
      if (fault && afterFault === "close") return;
      // A source that never waits would keep timers from firing, those of a timeout signal among them.
      if ((fault || signal) && Date.now() - lastPause > GRACE) {
        await pause();
        lastPause = Date.now();
      }
    }
  }

  const usable = typeof signal?.addEventListener === "function" ? signal : undefined;
  if (signal && !usable) fail(mistake("signal", "an AbortSignal", signal));
  if (usable?.aborted) abort();
  usable?.addEventListener("abort", abort);
  await new Promise<void>((resolve) => {
    stopWaiting = resolve;
    read().catch(fail).then(resolve);
  });
  clearTimeout(timer);
  usable?.removeEventListener("abort", abort);
  if (fault) throw fault.error;
}
