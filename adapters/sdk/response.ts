/** The provider's response, with a body of ours in place of its own. The body is made only if it is read. */
export function withBody(
  original: Response,
  parts: () => AsyncIterator<string> | Iterator<string>,
  cancel: () => void,
): Response {
  const headers = new Headers(original.headers);
  headers.delete("content-length");
  headers.delete("content-encoding");
  const encoder = new TextEncoder();
  let iterator: ReturnType<typeof parts> | undefined;
  const body = new ReadableStream<Uint8Array>(
    {
      async pull(controller) {
        iterator ??= parts();
        const { done, value } = await iterator.next();
        if (done) controller.close();
        else controller.enqueue(encoder.encode(value));
      },
      async cancel() {
        cancel();
        await iterator?.return?.();
      },
    },
    { highWaterMark: 0 },
  );
  const { status, statusText, url } = original;
  return Object.defineProperty(new Response(body, { status, statusText, headers }), "url", { value: url });
}
