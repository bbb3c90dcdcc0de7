// How an answer ends. In ai 5 the reason is one word and the usage is flat. Later versions nest both.

import type { ChunkSink } from "../../src/guide/provider.js";
import { isCutOff } from "../wire/finish-reasons.js";
import type { Finish, Model } from "./types.js";

/** A provider that hears no finish reason still sends a `finish` part: `other` in ai 6, `interrupted` in ai 7. */
export function readFinish(finish: Pick<Finish, "finishReason" | "usage">, sink: ChunkSink, streamed: boolean): void {
  const reason: Finish["finishReason"] | string = finish.finishReason;
  const { unified, raw } = typeof reason === "string" ? { unified: reason, raw: undefined } : reason;
  if (/^(?:error|interrupted)$/.test(unified)) return;
  // ai 5 says `unknown` both for a reason that it does not know and for none. Only a stream that got to its end has usage.
  const isMissing =
    typeof reason === "string"
      ? reason === "unknown" && !finish.usage?.outputTokens
      : unified === "other" && raw === undefined;
  if (streamed && isMissing) return;
  // The AI SDK files a paused turn under `stop`, and every reason that it does not know under `other`.
  if (unified === "stop" || unified === "tool-calls") sink.finish(raw === "pause_turn");
  else sink.finish(unified !== "other" || isCutOff(raw));
}

/** The last part of a stream that has failed. It keeps the usage of the provider's own finish, if that came. */
export function failedFinish(model: Model, own: Finish | undefined): Finish {
  if (String(model.specificationVersion) === "v2")
    return { type: "finish", finishReason: "error", usage: own?.usage ?? {} } as unknown as Finish;
  const usage = own?.usage ?? {
    inputTokens: { total: undefined, noCache: undefined, cacheRead: undefined, cacheWrite: undefined },
    outputTokens: { total: undefined, text: undefined, reasoning: undefined },
  };
  return { type: "finish", finishReason: { unified: "error", raw: undefined }, usage };
}
