import type { GuideEvent, GuideResult } from "./events.js";
import type { Settings } from "./options.js";
import { regenerate } from "./regenerate.js";
import { type Generate, textProvider } from "./text-provider.js";
import { Turn } from "./turn.js";

/** Iterate for the events, or just await `result`. Leaving the loop early aborts the run. */
export interface Run extends AsyncIterable<GuideEvent> {
  readonly result: Promise<GuideResult>;
}

export function startRun(
  generate: Generate,
  settings: Settings,
  { signal, continues, watching }: { signal: AbortSignal | undefined; continues: boolean; watching: boolean },
): Run {
  const controller = new AbortController();
  const abort = (): void => controller.abort(signal?.reason);
  if (signal?.aborted) abort();
  signal?.addEventListener("abort", abort, { once: true });

  const events: GuideEvent[] = [];
  let iterating = false;
  let ended = false;
  let wakeReader: (() => void) | undefined;
  let wakeSource: (() => void) | undefined;
  const onEvent = (event: GuideEvent): void => {
    settings.onEvent?.(event);
    events.push(event);
    wakeReader?.();
  };
  // A slow reader slows the source, unless somebody waits for the result. That may be the reader itself.
  let isResultAwaited = false;
  const pace = (): Promise<void> | undefined =>
    iterating && !isResultAwaited && events.length > 0
      ? new Promise((resolve) => {
          wakeSource = resolve;
        })
      : undefined;

  const result = (async () => {
    const turn = new Turn(
      textProvider(generate, continues, pace),
      { ...settings, onEvent },
      controller.signal,
      watching,
    );
    await regenerate(turn, () => true);
    return turn.result as GuideResult;
  })();
  const end = (): void => {
    ended = true;
    signal?.removeEventListener("abort", abort);
    wakeReader?.();
  };
  result.then(end, end);

  return {
    result: withAwaitListener(result, () => {
      isResultAwaited = true;
      wakeSource?.();
    }),
    async *[Symbol.asyncIterator]() {
      iterating = true;
      try {
        while (events.length > 0 || !ended) {
          if (events.length > 0) {
            for (const event of events.splice(0)) yield event;
            continue;
          }
          wakeSource?.();
          await new Promise<void>((resolve) => {
            wakeReader = resolve;
          });
        }
        await result;
      } finally {
        if (!ended) controller.abort();
      }
    },
  };
}

/** Returns a promise that settles as `source` does, and calls `onAwait` when somebody asks for its value. */
function withAwaitListener<Value>(source: Promise<Value>, onAwait: () => void): Promise<Value> {
  const promise = source.then();
  // A caller who only iterates hears of a failure from the loop.
  promise.catch(() => {});
  const then: Promise<Value>["then"] = (onValue, onError) => {
    if (onValue) onAwait();
    return source.then(onValue, onError);
  };
  // `await` calls `then` only on a promise whose constructor is not `Promise`.
  // biome-ignore lint/suspicious/noThenProperty: The object is a promise already.
  return Object.defineProperties(promise, { then: { value: then }, constructor: { value: Object } });
}
