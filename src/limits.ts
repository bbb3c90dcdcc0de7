import { GuideError } from "./errors.js";

/** Each is beyond what a model writes in one answer, and low enough to be reached soon. docs/limits.md states them. */
export const LIMITS = {
  line: 1_000_000,
  block: 5_000_000,
  blocks: 50_000,
  heldText: 10_000_000,
  heldChunks: 1_000_000,
  textlessChunks: 150_000,
  modelBytes: 50_000_000,
} as const;

const SHORTER = "Ask for less at a time, or set a token limit on the request.";

const EXPLANATIONS: Readonly<Record<keyof typeof LIMITS, readonly [unit: string, cure: string]>> = {
  line: ["characters", SHORTER],
  block: ["characters", SHORTER],
  blocks: ["code blocks", SHORTER],
  heldText: ["characters", SHORTER],
  heldChunks: ["chunks", SHORTER],
  textlessChunks: ["chunks in a row with no text", "The provider may be stuck. Try the request again."],
  modelBytes: ["bytes", "Train it again with a higher --min-count or a lower --order."],
};

export function overLimit(limit: keyof typeof LIMITS, subject: string): GuideError {
  const [unit, cure] = EXPLANATIONS[limit];
  return new GuideError(
    "limit",
    `${subject} is over the limit of ${LIMITS[limit].toLocaleString("en")} ${unit}. ${cure}`,
  );
}
