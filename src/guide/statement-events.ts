import { type Advice, likeliestNext } from "../advice/advice.js";
import { NO_BIAS, styleBiasOf, withBans } from "../advice/style-bias.js";
import { GuideError } from "../errors.js";
import type { Language } from "../languages/language.js";
import { EXPECTED_SHOWN } from "../style/score.js";
import type { Scorer, Step } from "../style/scorer.js";
import type { Expectation } from "../style/table.js";
import type { AdviceEvent, ScoreEvent, StatementEvent } from "./events.js";
import type { Settings } from "./options.js";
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

/**
 * What a request would be sent if it were to write the code on from the last statement that the scorer has seen.
 * `suppressed` lists the tokens that the rules broken so far rule out.
 */
export function adviceAfter(
  scorer: Scorer,
  language: Language,
  { temperature: policy, style, styleBias }: Settings,
  suppressed: readonly string[],
  confidence = scorer.confidence,
): Advice {
  const temperature = policy(confidence);
  if (!Number.isFinite(temperature)) {
    throw new GuideError("config", `The "temperature" function gave ${temperature}. It must return a number.`);
  }
  const [first, second, third] = scorer.nextContext;
  const next = likeliestNext(scorer.model.semantic?.expected(first, second, third) ?? []);
  return {
    next,
    temperature,
    bias: withBans(styleBias === "off" ? NO_BIAS : styleBiasOf(style, language), suppressed),
  };
}
