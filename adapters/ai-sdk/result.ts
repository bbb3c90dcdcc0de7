import type { ChangeCall, ChangeText } from "../../src/guide/provider.js";
import type { ReplyHandler } from "../wire/format.js";
import { signedHead } from "../wire/signed-head.js";
import { UsageLedger } from "../wire/usage.js";
import { readFinish } from "./finish.js";
import { gapFinder, isCompaction, isSuperseded, kindOf, withoutItemId, withoutLogprobs } from "./metadata.js";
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
        readFinish(result, sink, false);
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

function rewrite(result: Generated, change: ChangeText, changeCall: ChangeCall): Generated {
  const changed = result.content.map((part, index) => {
    if (part.type === "tool-call" && !part.providerExecuted) {
      const input = changeCall(String(index), { name: part.toolName, text: part.input }, 0);
      return input === part.input ? part : { ...part, input };
    }
    if (part.type !== "text" || isCompaction(part)) return part;
    const text = change(part.text, 0);
    return text === part.text ? part : withoutLogprobs({ ...part, text });
  });
  if (changed.every((part, at) => part === result.content[at])) return result;
  // An item's id would bring back the old text as history. Stored reasoning is refused without the item after it.
  const content = changed.map((part) => (kindOf(part) === "other" ? part : withoutItemId(part)));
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
