import type { Additions } from "../providers/advice-sender.js";

/** Every name that an API, a compatible server or the AI SDK has for the most tokens in an answer. */
const LIMIT_FIELDS = [
  "max_tokens",
  "max_completion_tokens",
  "max_new_tokens",
  "n_predict",
  "maxOutputTokens",
  "maxCompletionTokens",
];

/**
 * An aborted attempt reports no usage, so the kept text is estimated, and on the high side. Code and English take
 * three to four bytes for a token, and many tokenizers give each digit its own.
 */
function estimateTokens(text: string): number {
  const others = text.replace(/\d/g, "");
  return text.length - others.length + Math.ceil(new TextEncoder().encode(others).length / 3);
}

/** Gives the token limits that `fields` sets, less what the text that a resume keeps has used. */
export function remainingLimits(fields: object | undefined, { prefix }: Additions): Record<string, number> {
  if (!prefix || !fields) return {};
  const used = estimateTokens(prefix.generated);
  return Object.fromEntries(
    LIMIT_FIELDS.flatMap((name) => {
      const limit: unknown = Reflect.get(fields, name);
      // Self-hosted servers take -1 for no limit.
      return typeof limit === "number" && limit > 0 ? [[name, Math.max(1, limit - used)]] : [];
    }),
  );
}
