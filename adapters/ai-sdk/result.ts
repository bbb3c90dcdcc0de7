import type { ChangeText } from "../../src/guide/provider.js";
import type { ReplyHandler } from "../wire/format.js";
import { signedHead } from "../wire/signed-head.js";
import { UsageLedger } from "../wire/usage.js";
import { gapFinder, isCompaction, isSuperseded, kindOf, withoutLogprobs } from "./metadata.js";
import { readFinish } from "./parts.js";
import type { Generated } from "./types.js";

/** `boundReasoning` tells that only the first attempt's reasoning is valid in the caller's history. */
export function unstreamed(boundReasoning: boolean): () => ReplyHandler<Generated> {
  const ledger = new UsageLedger();
  let first: Generated | undefined;
  return () => {
    const isFirst = !first;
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
      reasoningField: () => (first?.content.some(({ type }) => type === "reasoning") ? "reasoning" : undefined),
      slice: (result, from) => changeFirstText(result, (text) => text.slice(from)),
      lead: (start, result) => [changeFirstText(result, (text) => start + text)],
      rewrite,
      write(result, out) {
        const { request, content: earlier } = first as Generated;
        const swapped = boundReasoning && !isFirst;
        const head = swapped ? signedHead(earlier, kindOf) : [];
        const content = swapped
          ? [...head, ...result.content.filter((part) => !isSuperseded(part, head))]
          : result.content;
        // A retry's own request quotes the blocked code.
        out.push({ ...result, content, request, usage: account.total(result.usage) });
      },
    };
  };
}

function rewrite(result: Generated, change: ChangeText): Generated {
  const content = result.content.map((part) => {
    if (part.type !== "text" || isCompaction(part)) return part;
    const text = change(part.text, 0);
    return text === part.text ? part : withoutLogprobs({ ...part, text });
  });
  if (content.every((part, at) => part === result.content[at])) return result;
  // The provider's own body holds the original text, in a shape that only the provider knows.
  const { body: _body, ...response } = result.response ?? {};
  return withoutLogprobs({ ...result, content, ...(result.response && { response }) });
}

function changeFirstText(result: Generated, change: (text: string) => string): Generated {
  const at = result.content.findIndex((part) => part.type === "text" && !isCompaction(part));
  const part = result.content[at];
  const content =
    part?.type === "text"
      ? result.content.with(at, { ...part, text: change(part.text) })
      : [{ type: "text" as const, text: change("") }, ...result.content];
  return { ...result, content };
}
