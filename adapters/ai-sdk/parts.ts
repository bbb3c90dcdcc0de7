import type { ReplyHandler } from "../wire/format.js";
import { signedHead } from "../wire/signed-head.js";
import { UsageLedger } from "../wire/usage.js";
import { isPing } from "./filler.js";
import { readFinish } from "./finish.js";
import { gapFinder, isCompaction, isSuperseded, itemIdFilter, kindOf, withoutLogprobs } from "./metadata.js";
import type { Part } from "./types.js";

/** The id of the text part that `lead` makes. */
const LEAD = "guiderail-lead";
/** The parts whose order a signature covers. Its start is enough to mark the place of a text. */
const ORDERED_PARTS = /^(?:reasoning-\w+|text-start|tool-call|tool-result|custom)$/;

/**
 * A chunk is a list of parts: a `raw` part holds the text of the parts that were parsed from it, so it must wait with
 * them.
 */
export async function* chunksOf(stream: ReadableStream<Part>, signal: AbortSignal): AsyncGenerator<Part[]> {
  const reader = stream.getReader();
  const cancel = (): void => void reader.cancel().catch(() => {});
  // A model may ignore its signal.
  signal.addEventListener("abort", cancel, { once: true });
  let group: Part[] = [];
  try {
    for (let step = await reader.read(); !step.done; step = await reader.read()) {
      if (step.value.type === "error") throw step.value.error;
      if (step.value.type === "raw") {
        if (group.length > 0) yield group;
        group = [step.value];
        if (isPing(step.value)) yield group.splice(0);
      } else if (group.length > 0) group.push(step.value);
      else yield [step.value];
    }
    if (group.length > 0) yield group;
  } finally {
    cancel();
  }
}

/** `boundReasoning` tells that only the first attempt's reasoning is valid in the caller's history. */
export function streamed(boundReasoning: boolean, splices: boolean): () => ReplyHandler<Part[]> {
  const ledger = new UsageLedger();
  /** The parts of the first attempt that its signed reasoning depends on. */
  const firstParts: Part[] = [];
  let head: Part[] | undefined;
  /** The attempt whose parts the consumer got first, the id of its open text, and the ids of later reasoning. */
  const seen: { handler?: object; text?: string; opened: Set<string> } = { opened: new Set() };
  let filterIds = splices ? itemIdFilter() : undefined;
  let attempts = 0;

  return () => {
    const account = ledger.open();
    const isFirst = attempts++ === 0;
    const byProvider = new Set<string>();
    const summaries = new Set<string>();
    const findGap = gapFinder();
    let hasChanged = false;
    /** Rewritten chunks that wait for the finish, since a later change decides what they may show. */
    let waiting: Part[][] | undefined;
    let hasFinished = false;
    let hasReasoned = false;
    const closeText = (out: Part[]): void => {
      if (seen.text !== undefined) out.push({ type: "text-end", id: seen.text });
      seen.text = undefined;
    };

    /** A later attempt's first parts were skipped, and its text goes on in the part that is open. */
    function join(part: Part, out: Part[]): void {
      if (part.type === "text-start" || part.type === "text-delta") {
        if (seen.text === undefined) out.push({ type: "text-start", id: part.id });
        seen.text ??= part.id;
        if (part.type === "text-delta") out.push({ ...part, id: seen.text });
      } else if (part.type === "text-end") {
        if (seen.text !== undefined) out.push({ ...part, id: seen.text });
        seen.text = undefined;
      } else if (part.type === "reasoning-delta" || part.type === "reasoning-end") {
        if (seen.opened.has(part.id)) out.push(part);
      } else if (part.type !== "stream-start") {
        if (part.type === "reasoning-start") seen.opened.add(part.id);
        if (part.type === "finish") closeText(out);
        out.push(part);
      }
    }

    function write(parts: Part[], out: Part[][]): void {
      const written: Part[] = [];
      const opens = !seen.handler;
      seen.handler ??= handler;
      if (!isFirst) head ??= headOf(firstParts);
      for (const given of parts) {
        // Any `raw` part may repeat the old text, in a shape that only its provider knows.
        if (hasChanged && given.type === "raw") continue;
        const usage = given.type === "finish" ? account.total(given.usage) : undefined;
        const part = given.type === "finish" && usage && usage !== given.usage ? { ...given, usage } : given;
        if (!isFirst && boundReasoning && isSuperseded(part, head ?? [])) continue;
        if (seen.handler !== handler) join(part, written);
        else {
          written.push(part);
          if (part.type === "text-start" || part.type === "text-end")
            seen.text = part.type === "text-start" ? part.id : undefined;
        }
      }
      if (opens && !isFirst) written.push(...(head ?? []));
      if (hasChanged) filterIds ??= itemIdFilter();
      out.push(
        filterIds?.(written, seen.handler !== handler ? "spliced" : hasChanged ? "rewritten" : "untouched") ?? written,
      );
    }

    const handler: ReplyHandler<Part[]> = {
      read(parts, sink) {
        for (const part of parts) {
          findGap(part, sink);
          hasReasoned ||= part.type === "reasoning-start";
          if (isFirst && boundReasoning && ORDERED_PARTS.test(part.type)) firstParts.push(part);
          if (part.type === "text-start" && isCompaction(part)) summaries.add(part.id);
          else if (part.type === "text-delta" && !summaries.has(part.id)) sink.text(part.delta);
          else if ("providerExecuted" in part && part.providerExecuted && "id" in part) byProvider.add(part.id);
          else if (part.type === "tool-input-start") sink.call(part.id, { name: part.toolName, form: formOf(part) });
          else if (part.type === "tool-input-delta" && !byProvider.has(part.id))
            sink.call(part.id, { text: part.delta });
          else if (part.type === "tool-call" && !part.providerExecuted)
            sink.call(part.toolCallId, { name: part.toolName, whole: part.input });
          else if (part.type === "finish") {
            account.record(part.usage);
            readFinish(part, sink, true);
          }
        }
      },

      reasoningField: () => (hasReasoned ? "reasoning" : undefined),

      slice(parts, from, to) {
        const length = parts.reduce((sum, part) => sum + (part.type === "text-delta" ? part.delta.length : 0), 0);
        let offset = 0;
        return parts.flatMap((part): Part[] => {
          if (part.type !== "text-delta")
            return part.type !== "raw" && offset >= from && (offset < to || to >= length) ? [part] : [];
          const delta = part.delta.slice(Math.max(0, from - offset), Math.max(0, to - offset));
          offset += part.delta.length;
          return delta ? [{ ...part, delta }] : [];
        });
      },

      lead: (delta, parts) => [[{ type: "text-delta", id: LEAD, delta }], parts],

      rewrite(parts, change, changeCall) {
        const note = (before: string, after: string): string => {
          hasChanged ||= after !== before;
          return after;
        };
        const rewritten = parts.map((part): Part => {
          if (part.type === "text-delta" && !summaries.has(part.id))
            return { ...part, delta: note(part.delta, change(part.delta, 0)) };
          if (part.type === "tool-input-delta" && !byProvider.has(part.id))
            return { ...part, delta: note(part.delta, changeCall(part.id, { text: part.delta }, 0)) };
          if (part.type !== "tool-call" || part.providerExecuted) return part;
          const input = changeCall(part.toolCallId, { name: part.toolName, whole: part.input }, 0);
          return { ...part, input: note(part.input, input) };
        });
        // What follows is released in the same step: all of an answer that is not spliced, and else all from a call on.
        const startsCall = parts.some(
          (part) => (part.type === "tool-input-start" || part.type === "tool-call") && !part.providerExecuted,
        );
        if (!splices || startsCall) waiting ??= [];
        return hasChanged ? rewritten.map(withoutLogprobs) : parts;
      },

      write(parts, out) {
        if (!waiting) return write(parts, out);
        waiting.push(parts);
        hasFinished ||= parts.some(({ type }) => type === "finish");
        if (hasFinished) for (const ready of waiting.splice(0)) write(ready, out);
      },
    };
    return handler;
  };
}

/** Reasoning that was cut short has no signature, and is left out. */
function headOf(parts: readonly Part[]): Part[] {
  return signedHead(parts.slice(0, parts.findLastIndex(({ type }) => type === "reasoning-end") + 1), kindOf);
}

function formOf(part: object): "text" | undefined {
  return Reflect.get(part, "inputEncoding") === "text" ? "text" : undefined;
}
