import type { Advice } from "../../advice/advice.js";
import { styleBiasOf } from "../../advice/style-bias.js";
import { conventionsInForce } from "../../gate/conventions-in-force.js";
import { isBlocking } from "../../gate/verdict.js";
import { LANGUAGES, languageOfLabel } from "../../languages/index.js";
import { Source, splitLines } from "../../languages/source.js";
import { type Hint, hintsFor } from "../../style/departures.js";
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
  const { style, weights } = settings;
  const { parsed: code, rejections } = rejected;
  if (!code?.language.style) return undefined;
  const line = resumption?.line ?? Math.min(...rejections.map(({ violation }) => violation.line));
  const scorer = new Scorer(style.of(code.language), weights);
  const reader = code.language.read({ style: scorer, onSyntaxError() {} });
  for (const text of code.source.lines.slice(0, line - 1)) reader.line(text);
  const suppressed = resumption?.suppress ?? rejections.flatMap(({ suppress }) => suppress);
  return adviceAfter(scorer, code.language, settings, suppressed);
}

/** How a rejected block departs from the codebase's conventions, less what its violations already say. */
export function styleHints(
  { code, language: name, filename, verdict }: CodeBlock,
  { style, policy }: Settings,
): Hint[] {
  const language = languageOfLabel(name);
  if (!language) return [];
  const conventions = conventionsInForce(style, language, policy.rulesFor(filename, "none"));
  const isSaid = ({ message }: Hint): boolean =>
    verdict.violations.some((violation) => isBlocking(violation) && violation.fix.includes(message));
  return hintsFor(Source.of(splitLines(code)), language, conventions, { filename }).filter((hint) => !isSaid(hint));
}
