import { type Advice, advise, type TemperaturePolicy } from "../advice/advice.js";
import { GuideError } from "../errors.js";
import type { Language } from "../languages/language.js";
import { EXPECTED_SHOWN } from "../style/score.js";
import type { Scorer, Step } from "../style/scorer.js";
import type { Expectation } from "../style/table.js";
import type { AdviceEvent, ScoreEvent, StatementEvent } from "./events.js";
import type { Place, ReadStatement } from "./review/reviewed-code.js";

export function statementEvent(read: ReadStatement, patterns: string[]): StatementEvent {
  const { statement, source, language, place } = read;
  const { line, column } = source.position(statement.start);
  return {
    type: "statement",
    attempt: place.attempt,
    block: place.block,
    language: language.name,
    text: source.slice(statement),
    line,
    column,
    depth: statement.depth,
    patterns,
  };
}

/** Tells how well the statement that the scorer has just seen, on `line`, fits the style model. */
export function scoreEvent({ attempt, block }: Place, line: number, scorer: Scorer): ScoreEvent {
  const { state, context } = scorer.last as Step;
  const chain = scorer.model.semantic;
  return {
    type: "score",
    attempt,
    block,
    line,
    pattern: state,
    probability: chain?.probability(state, context[0], context[1], context[2]) ?? 1,
    confidence: scorer.confidence,
    expected: chain ? likeliest(chain.expected(context[0], context[1], context[2])) : [],
  };
}

/** The list is frozen, and `slice` is many times slower than a loop on such a list. */
function likeliest(expected: readonly Expectation[]): Expectation[] {
  const first: Expectation[] = [];
  for (let index = 0; index < Math.min(EXPECTED_SHOWN, expected.length); index++)
    first.push(expected[index] as Expectation);
  return first;
}

export function adviceEvent({ attempt, block }: Place, { next, temperature, bias }: Advice): AdviceEvent {
  return { type: "advice", attempt, block, next, temperature, bias };
}

/** Tells how to sample the statement after the last one that the scorer has seen. */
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
