import { contextAfter, START } from "../languages/chain.js";
import type { StyleSink } from "../languages/language.js";
import type { Span } from "../languages/source.js";
import { confidenceOf, type Evidence, type Level, type Weights } from "./calibration.js";
import type { LanguageModel } from "./model.js";

export type Context = readonly [first: string, second: string, third: string];

/** One transition of one chain, at an offset in the code. */
export interface Step {
  level: Level;
  state: string;
  context: Context;
  at: number;
}

/** Scores one piece of code as its statements arrive. */
export class Scorer implements StyleSink {
  readonly evidence: Record<Level, Evidence> = { syntax: { gain: 0, count: 0 }, semantic: { gain: 0, count: 0 } };
  /** The newest statement's semantic transition. */
  last: Step | undefined;
  #idioms: string[] = [];

  constructor(
    readonly model: LanguageModel,
    private readonly weights: Weights,
  ) {}

  get confidence(): number {
    return confidenceOf(this.evidence, this.model.calibration, this.weights);
  }

  /** The context of a statement that would follow the newest one. */
  get nextContext(): Context {
    return this.last ? contextAfter(this.last.state, this.last.context[0], this.last.context[1]) : START;
  }

  /** The idioms since the last call, each once. */
  takeIdioms(): string[] {
    const idioms = this.#idioms;
    this.#idioms = [];
    return idioms;
  }

  syntax(state: string, first: string, second: string, third: string, _at: number): void {
    this.evidence.syntax.gain += this.model.syntax?.gain(state, first, second, third) ?? 0;
    this.evidence.syntax.count++;
  }

  semantic(state: string, first: string, second: string, third: string, at: number): void {
    this.evidence.semantic.gain += this.model.semantic?.gain(state, first, second, third) ?? 0;
    this.evidence.semantic.count++;
    this.last = { level: "semantic", state, context: [first, second, third], at };
  }

  idiom(name: string, _span: Span): void {
    if (!this.#idioms.includes(name)) this.#idioms.push(name);
  }

  boundary(): void {}
}
