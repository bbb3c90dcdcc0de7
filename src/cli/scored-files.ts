import { GuideError } from "../errors.js";
import { languageOfCode } from "../gate/check-code.js";
import type { Policy } from "../gate/config/policy.js";
import { conventionsInForce } from "../gate/conventions-in-force.js";
import type { Language } from "../languages/language.js";
import { findSources } from "../node/find.js";
import { readText } from "../node/read.js";
import type { Weights } from "../style/calibration.js";
import type { StyleModel } from "../style/model.js";
import { type Score, scoreCode, type Transition } from "../style/score.js";
import { plural } from "../terminal-text.js";
import { MIN_STATEMENTS } from "../training/fit.js";
import { note } from "./terminal.js";

export interface ScoredFile {
  file: string;
  code: string;
  language: Language;
  score: Score;
  /** The file has too little code for its confidence to mean anything. */
  tooSmall: boolean;
}

/** Scores each file that can be scored, with hints that agree with the policy's rules. The others are named and counted on stderr. */
export function* scoreFiles(
  paths: readonly string[],
  style: StyleModel,
  weights: Weights,
  policy: Policy,
): Generator<ScoredFile> {
  let [scored, skipped] = [0, 0];
  for (const file of findSources(paths)) {
    try {
      const language = languageOfCode({ filename: file });
      if (!language || !style.knows(language))
        throw new GuideError("input", `${file}: the model was not trained on this language`);
      const code = readText(file);
      const score = scoreCode(
        code,
        language,
        style,
        weights,
        file,
        conventionsInForce(style, language, policy.rulesFor(file, "none")),
      );
      if (score.syntaxError)
        throw new GuideError("input", `${file}:${score.syntaxError.line}: ${score.syntaxError.reason}`);
      scored++;
      yield { file, code, language, score, tooSmall: statementsIn(score) < MIN_STATEMENTS };
    } catch (error) {
      if (!(error instanceof GuideError)) throw error;
      skipped++;
      note(`skipped ${error.message}`);
    }
  }
  if (skipped > 0) note(`${plural(skipped, "file")} skipped`);
  if (scored === 0)
    throw new GuideError(
      "input",
      `No code to score in ${paths.join(", ")}. Name source files, or a folder that holds some.`,
    );
}

/** Confidence is calibrated on functions, so imports and docstrings do not count. */
function statementsIn({ transitions, levels }: Score): number {
  const isStatement = ({ level, context }: Transition): boolean =>
    "semantic" in levels ? level === "semantic" : context[0]?.endsWith(":body") === true;
  return transitions.filter((one) => isStatement(one) && !/^(?:import|docstring|export-all)/.test(one.pattern)).length;
}
