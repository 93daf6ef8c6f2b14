/** What `stream` makes of the chunks. */
export async function* through<Chunk, Result>(
  chunks: AsyncIterator<Chunk>,
  stream: TransformStream<Chunk, Result>,
): AsyncGenerator<Result> {
  const source = new ReadableStream<Chunk>({
    async pull(controller) {
      const next = await chunks.next();
      if (next.done) controller.close();
      else controller.enqueue(next.value);
    },
  });
  const reader = source.pipeThrough(stream).getReader();
  for (let part = await reader.read(); !part.done; part = await reader.read()) yield part.value;
}
