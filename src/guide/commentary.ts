import { type Advice, advise, type TemperaturePolicy } from "../advice/advice.js";
import { GuideError } from "../errors.js";
import type { Language, Statement } from "../languages/language.js";
import type { Source } from "../languages/source.js";
import { EXPECTED_SHOWN } from "../style/score.js";
import type { Scorer, Step } from "../style/scorer.js";
import type { Emit } from "./events.js";

export interface Place {
  attempt: number;
  block: number;
}

/** Emits a statement's `statement`, `score` and `advice` events. The scorer has just seen it. */
export function commentOn(
  statement: Statement,
  source: Source,
  language: Language,
  scorer: Scorer,
  place: Place,
  emit: Emit,
  policy: TemperaturePolicy,
): void {
  const { attempt, block } = place;
  const { line, column } = source.position(statement.start);
  const { state, context } = scorer.last as Step;
  const chain = scorer.model.semantic;
  const { confidence } = scorer;
  const text = source.slice(statement);
  emit({
    type: "statement",
    attempt,
    block,
    language: language.name,
    text,
    line,
    column,
    depth: statement.depth,
    patterns: scorer.takeIdioms(),
  });
  emit({
    type: "score",
    attempt,
    block,
    line,
    pattern: state,
    probability: chain?.probability(state, context[0], context[1], context[2]) ?? 1,
    confidence,
    expected: chain?.expected(context[0], context[1], context[2]).slice(0, EXPECTED_SHOWN) ?? [],
  });
  const { next, temperature, bias } = adviceAfter(scorer, language, policy, confidence);
  emit({ type: "advice", attempt, block, next, temperature, bias });
}

/** For the statement after the last one that the scorer has seen. */
export function adviceAfter(
  scorer: Scorer,
  language: Language,
  policy: TemperaturePolicy,
  confidence = scorer.confidence,
): Advice {
  const temperature = policy(confidence);
  if (!Number.isFinite(temperature)) {
    throw new GuideError("config", `The "temperature" function gave ${temperature}. It must return a number.`);
  }
  const [first, second, third] = scorer.nextContext;
  return advise(scorer.model.semantic?.expected(first, second, third) ?? [], temperature, language);
}
