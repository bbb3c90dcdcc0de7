import type { Advice } from "../../advice/advice.js";
import { BAN, styleBiasOf } from "../../advice/style-bias.js";
import { isBlocking } from "../../gate/verdict.js";
import { LANGUAGES, languageOfLabel } from "../../languages/index.js";
import { readAll } from "../../languages/read-all.js";
import { type Hint, HintingScorer } from "../../style/hints.js";
import { Scorer } from "../../style/scorer.js";
import type { CodeBlock } from "../events.js";
import type { Settings } from "../options.js";
import type { ReviewedCode } from "../review/reviewed-code.js";
import { adviceAfter } from "../statement-events.js";
import type { Resumption } from "./resumption.js";

/** Under `styleBias: "always"`, the first request leans towards the codebase's habits too. */
export function firstAdvice({ style, styleBias }: Settings): Partial<Advice> | undefined {
  if (styleBias !== "always") return undefined;
  return { bias: Object.assign({}, ...LANGUAGES.map((language) => styleBiasOf(style, language))) };
}

/** The advice that held where a rejected block is resumed, or else just before its first offending line. */
export function repairAdvice(rejected: ReviewedCode, settings: Settings, resumption?: Resumption): Advice | undefined {
  const { style, weights, styleBias, temperature } = settings;
  const { parsed: code, rejections } = rejected;
  if (!code?.language.style) return undefined;
  const line = resumption?.line ?? Math.min(...rejections.map(({ violation }) => violation.line));
  const scorer = new Scorer(style.of(code.language), weights);
  const reader = code.language.read({ style: scorer, onSyntaxError() {} });
  for (const text of code.source.lines.slice(0, line - 1)) reader.line(text);
  const banned = (resumption?.suppress ?? rejections.flatMap(({ suppress }) => suppress)).map((token) => [token, BAN]);
  const bias = { ...(styleBias !== "off" && styleBiasOf(style, code.language)), ...Object.fromEntries(banned) };
  return { ...adviceAfter(scorer, code.language, temperature), bias };
}

/** How a rejected block departs from the codebase's habits, less what its violations already say. */
export function styleHints({ code, language: name, verdict }: CodeBlock, { style, weights }: Settings): Hint[] {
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
