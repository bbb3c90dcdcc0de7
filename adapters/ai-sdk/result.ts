import type { Wire } from "../sdk/dialect.js";
import { UsageLedger } from "../sdk/usage.js";
import { gapFinder, isCompaction } from "./metadata.js";
import { readFinish } from "./parts.js";
import type { Generated } from "./types.js";

/** `boundReasoning` tells that only the first attempt's reasoning is valid in the caller's history. */
export function unstreamed(boundReasoning: boolean): () => Wire<Generated> {
  const ledger = new UsageLedger();
  let first: Generated | undefined;
  return () => {
    const account = ledger.open();
    return {
      read(result, sink) {
        first ??= result;
        account.record(result.usage);
        const findGap = gapFinder();
        for (const [index, part] of result.content.entries()) {
          findGap(part, sink);
          if (part.type === "text" && !isCompaction(part)) sink.text(part.text);
          if (part.type === "tool-call" && !part.providerExecuted)
            sink.call(String(index), { name: part.toolName, text: part.input });
        }
        readFinish(result.finishReason, sink, false);
      },
      slice: (result, from) => rewrite(result, (text) => text.slice(from)),
      lead: (start, result) => [rewrite(result, (text) => start + text)],
      write(result, out) {
        const { request, content: earlier } = first as Generated;
        const swapped = boundReasoning && result !== first;
        const content = swapped
          ? [
              ...earlier.filter(({ type }) => type === "reasoning"),
              ...result.content.filter(({ type }) => type !== "reasoning"),
            ]
          : result.content;
        // A retry's own request quotes the blocked code.
        out.push({ ...result, content, request, usage: account.total(result.usage) });
      },
    };
  };
}

function rewrite(result: Generated, change: (text: string) => string): Generated {
  const at = result.content.findIndex((part) => part.type === "text" && !isCompaction(part));
  const part = result.content[at];
  const content =
    part?.type === "text"
      ? result.content.with(at, { ...part, text: change(part.text) })
      : [{ type: "text" as const, text: change("") }, ...result.content];
  return { ...result, content };
}
