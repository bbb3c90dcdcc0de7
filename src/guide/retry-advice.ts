import type { Advice } from "../advice/advice.js";
import { isBlocking } from "../gate/verdict.js";
import { languageOfLabel } from "../languages/index.js";
import { readAll } from "../languages/read-all.js";
import { splitLines } from "../languages/source.js";
import { type Hint, HintingScorer } from "../style/hints.js";
import { Scorer } from "../style/scorer.js";
import { adviceAfter } from "./commentary.js";
import type { CodeBlock } from "./events.js";
import type { Settings } from "./options.js";

/** The advice that held just before a rejected block's first offending line. */
export function retryAdvice(block: CodeBlock, { style, weights }: Settings): Advice | undefined {
  const language = languageOfLabel(block.language);
  const line = block.verdict.violations.find(isBlocking)?.line;
  if (!language || !line) return undefined;
  const scorer = new Scorer(style.of(language), weights);
  const reader = language.read({ style: scorer, onSyntaxError() {} });
  for (const text of splitLines(block.code).slice(0, line - 1)) reader.line(text);
  return adviceAfter(scorer, language);
}

/** How a rejected block departs from the codebase's habits, less what its violations already say. */
export function retryHints({ code, language: name, verdict }: CodeBlock, { style, weights }: Settings): Hint[] {
  const language = languageOfLabel(name);
  if (!language || !style.knows(language)) return [];
  const scorer = new HintingScorer(style, language, weights);
  const { source } = readAll(language, code, { style: scorer, onSyntaxError() {} });
  return scorer
    .hints(source)
    .filter(
      ({ message }) =>
        !verdict.violations.some((violation) => isBlocking(violation) && violation.fix.includes(message)),
    );
}
