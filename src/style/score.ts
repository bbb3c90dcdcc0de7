import { GuideError } from "../errors.js";
import type { Language, RawViolation } from "../languages/language.js";
import { readAll } from "../languages/read-all.js";
import type { Position, Span } from "../languages/source.js";
import { confidenceOf, LEVELS, type Level, type Weights } from "./calibration.js";
import type { Convention } from "./conventions.js";
import { type Hint, hintsFor } from "./departures.js";
import type { StyleModel } from "./model.js";
import { Scorer, type Step } from "./scorer.js";
import type { Expectation } from "./table.js";

export interface Transition extends Position {
  level: Level;
  /** The states before it, nearest first. */
  context: string[];
  pattern: string;
  probability: number;
  /** Whether the training code ever took this step. */
  known: boolean;
  /** The likeliest patterns in this context. */
  expected: readonly Expectation[];
}

export interface Score {
  /** From 0 to 1. About one in ten of a codebase's own functions falls below 0.5, and one in forty below 0.3. */
  confidence: number;
  /** The confidence of each level alone. */
  levels: Partial<Record<Level, number>>;
  /** The share of the transitions that the training code also took. */
  coverage: number;
  transitions: Transition[];
  /** The named idioms, in the order of the statements that settle them. */
  idioms: (Position & { name: string })[];
  /** Where the code departs from a convention of the codebase. The bundled model gives none. */
  hints: Hint[];
  /** Set if the code does not parse. The score is then of the code before this place. */
  syntaxError?: Position & { reason: string };
}

export const EXPECTED_SHOWN = 3;

class Recorder extends Scorer {
  readonly steps: Step[] = [];
  readonly found: { name: string; at: number }[] = [];

  override idiom(name: string, span: Span): void {
    super.idiom(name, span);
    this.found.push({ name, at: span.start });
  }

  override syntax(state: string, first: string, second: string, third: string, at: number): void {
    super.syntax(state, first, second, third, at);
    this.steps.push({ level: "syntax", state, context: [first, second, third], at });
  }

  override semantic(state: string, first: string, second: string, third: string, at: number): void {
    super.semantic(state, first, second, third, at);
    this.steps.push(this.last as Step);
  }
}

export function scoreCode(
  code: string,
  language: Language,
  style: StyleModel,
  weights: Weights,
  filename: string | undefined,
  conventions: readonly Convention[],
): Score {
  if (!language.style)
    throw new GuideError(
      "input",
      `${language.name} has no style model, so its code cannot be scored. Check it instead.`,
    );
  const model = style.of(language);
  const recorder = new Recorder(model, weights);
  const errors: RawViolation[] = [];
  const { source } = readAll(language, code, {
    style: recorder,
    filename,
    onSyntaxError: (error) => errors.push(error),
  });

  const transitions = recorder.steps.flatMap(({ level, state, context, at }): Transition[] => {
    const chain = model[level];
    if (!chain) return [];
    return [
      {
        level,
        context: context.slice(0, chain.table.order).filter(Boolean),
        pattern: state,
        probability: chain.probability(state, ...context),
        known: chain.table.hasSeen(state, context[0]),
        expected: chain.expected(...context).slice(0, EXPECTED_SHOWN),
        ...source.position(at),
      },
    ];
  });
  const alone = (level: Level): number =>
    confidenceOf(recorder.evidence, model.calibration, { syntax: 0, semantic: 0, [level]: 1 });
  return {
    confidence: recorder.confidence,
    levels: Object.fromEntries(LEVELS.filter((level) => model[level]).map((level) => [level, alone(level)])),
    coverage: transitions.length === 0 ? 1 : transitions.filter(({ known }) => known).length / transitions.length,
    transitions,
    idioms: recorder.found.map(({ name, at }) => ({ name, ...source.position(at) })),
    hints: hintsFor(source, language, conventions, { filename }),
    ...(errors[0] && { syntaxError: { ...source.position(errors[0].start), reason: errors[0].values?.reason ?? "" } }),
  };
}
