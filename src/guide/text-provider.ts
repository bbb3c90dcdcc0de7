import { GuideError } from "../errors.js";
import type { Attempt, Provider } from "./provider.js";

/** A whole answer, or its text deltas. A generator can `return { cutOff: true }` to say that it hit a token limit. */
export type TextSource = string | AsyncIterable<string> | Iterable<string>;

export type Generate = (attempt: Attempt) => TextSource | PromiseLike<TextSource>;

type TextChunk = string | { cutOff: boolean };

/** The provider behind `generate` and `watch`. While `pace` returns a promise, no more of the source is read. */
export function textProvider(
  generate: Generate,
  continues: boolean,
  pace: () => Promise<void> | undefined,
): Provider<TextChunk> {
  return {
    continues: () => continues,
    async open(attempt) {
      const { signal } = attempt;
      signal.throwIfAborted();
      const until = abortable(signal);
      return {
        chunks: deltasOf(await until(generate(attempt)), until, pace),
        read: (chunk, sink) => (typeof chunk === "string" ? sink.text(chunk) : sink.finish(chunk.cutOff)),
        seam: { sent: attempt.prefix, trimmed: "" },
        slice: (chunk, from, to) => (typeof chunk === "string" ? chunk.slice(from, to) : chunk),
        rewrite: (chunk, change) => (typeof chunk === "string" ? change(chunk, 0) : chunk),
        lead: (text, chunk) => [text, chunk],
        write() {},
        eventsOnly: true,
      };
    },
  };
}

type Until = <Value>(value: Value | PromiseLike<Value>) => Promise<Value>;

/** Waits for one thing at a time, but not past an abort: the caller's code may ignore its signal. */
function abortable(signal: AbortSignal): Until {
  let interrupt: ((reason: unknown) => void) | undefined;
  signal.addEventListener("abort", () => interrupt?.(signal.reason), { once: true });
  return (value) =>
    new Promise((resolve, reject) => {
      interrupt = reject;
      Promise.resolve(value).then(resolve, reject);
      if (signal.aborted) reject(signal.reason);
    });
}

async function* deltasOf(
  source: TextSource,
  until: Until,
  pace: () => Promise<void> | undefined,
): AsyncGenerator<TextChunk> {
  const iterator = iteratorOf(typeof source === "string" ? [source] : source);
  const decoder = new TextDecoder("utf-8", { ignoreBOM: true });
  try {
    for (;;) {
      const waiting = pace();
      if (waiting) await until(waiting);
      const { done, value } = await until<IteratorResult<unknown>>(iterator.next());
      if (done) {
        yield decoder.decode();
        yield { cutOff: value?.cutOff === true };
        return;
      }
      if (typeof value === "string") yield value;
      else if (value instanceof Uint8Array) yield decoder.decode(value, { stream: true });
      else
        throw new GuideError(
          "config",
          `A text source must yield strings, not ${kindOf(value)}. Yield each chunk's text.`,
        );
    }
  } finally {
    // This is not awaited, because a source that is stuck in `next` would never answer.
    Promise.resolve(iterator.return?.()).catch(() => {});
  }
}

function iteratorOf(source: unknown): AsyncIterator<unknown> | Iterator<unknown> {
  const iterable = Object(source);
  if (Symbol.asyncIterator in iterable) return iterable[Symbol.asyncIterator]();
  if (Symbol.iterator in iterable) return iterable[Symbol.iterator]();
  throw new GuideError(
    "config",
    `A text source must be a string or an iterable of strings, not ${kindOf(source)}. Return the answer's text.`,
  );
}

function kindOf(value: unknown): string {
  return value === null || value === undefined ? String(value) : `a value of type ${typeof value}`;
}
