import { GuideError } from "../../src/errors.js";
import { GuideBlockedError } from "../../src/guide/blocked-error.js";

/** What `.stream()` and `.runTools()` return. */
export interface Helper extends AsyncIterable<unknown> {
  done(): Promise<void>;
  _emit?(event: string, ...args: unknown[]): void;
}

/**
 * The helpers bury a foreign error under one of their own, and OpenAI's iterator drops an error that comes while
 * the reader is busy. A block must arrive as itself, and must never look like a short answer.
 */
export function keepErrors(helper: Helper): Helper {
  const emit = helper._emit?.bind(helper);
  if (emit) {
    helper._emit = (event, ...args) => {
      const cause = event === "error" && args[0] instanceof Error ? args[0].cause : undefined;
      if (cause instanceof GuideBlockedError || cause instanceof GuideError) emit(event, cause);
      else emit(event, ...args);
    };
  }
  const iterate = helper[Symbol.asyncIterator]?.bind(helper);
  if (iterate) {
    helper[Symbol.asyncIterator] = () => {
      const iterator = iterate();
      let left = false;
      return {
        async next() {
          const step = await iterator.next();
          if (step.done && !left) await helper.done();
          return step;
        },
        async return() {
          left = true;
          return (await iterator.return?.()) ?? { done: true, value: undefined };
        },
      };
    };
  }
  return helper;
}
