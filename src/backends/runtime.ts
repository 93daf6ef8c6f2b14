/** What some runtimes add. It is read from `globalThis`, so that no bundler brings in a polyfill. */
export const runtime = globalThis as {
  process?: { versions?: Record<string, string | undefined> };
};
