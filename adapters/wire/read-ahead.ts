/**
 * Reads a stream until `isEnough` says so of a chunk, and gives the whole stream again, from its first chunk. If the
 * stream fails meanwhile, `failure` holds the error, which the new stream throws in its place.
 */
export async function readAhead<Chunk>(
  source: AsyncIterable<Chunk> | Chunk[],
  isEnough: (chunk: Chunk) => boolean,
): Promise<{ chunks: AsyncIterable<Chunk> | Chunk[]; failure?: { error: unknown } }> {
  if (Array.isArray(source)) {
    source.some(isEnough);
    return { chunks: source };
  }
  const rest = source[Symbol.asyncIterator]();
  const read: IteratorResult<Chunk>[] = [];
  let failure: { error: unknown } | undefined;
  try {
    for (let step = await rest.next(); ; step = await rest.next()) {
      read.push(step);
      if (step.done || isEnough(step.value)) break;
    }
  } catch (error) {
    failure = { error };
  }
  read.reverse();
  const chunks: AsyncIterableIterator<Chunk> = {
    next() {
      const step = read.pop();
      return step ? Promise.resolve(step) : failure ? Promise.reject(failure.error) : rest.next();
    },
    return: async () => (await rest.return?.()) ?? { done: true, value: undefined },
    [Symbol.asyncIterator]: () => chunks,
  };
  return { chunks, failure };
}
