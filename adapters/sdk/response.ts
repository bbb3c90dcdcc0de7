/**
 * The provider's response, with a body of ours in place of its own. The body is made only if it is read. `parts` is
 * given a function that puts text into the body while the next part is awaited.
 */
export function withBody(
  original: Response,
  parts: (insert: (text: string) => void) => AsyncIterator<string> | Iterator<string>,
  cancel: () => void,
): Response {
  const headers = new Headers(original.headers);
  headers.delete("content-length");
  headers.delete("content-encoding");
  const encoder = new TextEncoder();
  let iterator: ReturnType<typeof parts> | undefined;
  let isWaiting = false;
  const body = new ReadableStream<Uint8Array>(
    {
      async pull(controller) {
        iterator ??= parts((text) => isWaiting && controller.enqueue(encoder.encode(text)));
        isWaiting = true;
        let step: IteratorResult<string>;
        try {
          step = await iterator.next();
        } finally {
          isWaiting = false;
        }
        const { done, value } = step;
        if (done) controller.close();
        else controller.enqueue(encoder.encode(value));
      },
      async cancel() {
        isWaiting = false;
        cancel();
        await iterator?.return?.();
      },
    },
    { highWaterMark: 0 },
  );
  const { status, statusText, url } = original;
  return Object.defineProperty(new Response(body, { status, statusText, headers }), "url", { value: url });
}
