import { createParser } from "eventsource-parser";

/**
 * Reports the frames of a response that the SDK's parser drops: comments, and with `dropsPings` the events named `ping`.
 * The SDK takes the body when its stream is first read, so one that has been read from can no longer be watched.
 */
export function watchPings(response: Response, dropsPings: boolean, report: (frame: string) => void): void {
  const { body } = response;
  if (typeof body?.pipeThrough !== "function" || body.locked) return;
  const decoder = new TextDecoder();
  const parser = createParser({
    onComment: (comment) => report(`: ${comment}\n\n`),
    onEvent({ event }) {
      if (dropsPings && event === "ping") report('event: ping\ndata: {"type": "ping"}\n\n');
    },
  });
  const watch = new TransformStream<Uint8Array, Uint8Array>({
    transform(bytes, controller) {
      parser.feed(decoder.decode(bytes, { stream: true }));
      controller.enqueue(bytes);
    },
  });
  Object.defineProperty(response, "body", { value: body.pipeThrough(watch), configurable: true });
}

/** Leaves out the events named `ping` that come before the first other event. */
export function withoutEarlyPings<Chunk>(chunks: AsyncIterableIterator<Chunk>): AsyncIterableIterator<Chunk> {
  let hasBegun = false;
  return {
    ...chunks,
    async next() {
      let step = await chunks.next();
      while (!hasBegun && Object(step.value).type === "ping") step = await chunks.next();
      hasBegun = true;
      return step;
    },
  };
}
