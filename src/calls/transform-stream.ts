/** Older Cloudflare Workers ignore a transformer, and pass the bytes on unchanged. A standard constructor starts it. */
export function transformStream<Chunk, Result>(
  transformer: Omit<Transformer<Chunk, Result>, "start">,
): TransformStream<Chunk, Result> {
  let started = false;
  const stream = new TransformStream<Chunk, Result>({
    ...transformer,
    start() {
      started = true;
    },
  });
  if (started) return stream;
  throw new Error(
    "This runtime's TransformStream ignores its transformer. In Cloudflare Workers, set a compatibility date of 2022-11-30 or later.",
  );
}
