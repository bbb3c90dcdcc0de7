import { fixesFor } from "../../gate/fixes.js";
import type { Rule } from "../../gate/rule.js";
import type { Violation } from "../../gate/verdict.js";
import { applyCodeChanges, applyEdits, overlap } from "../../languages/apply-changes.js";
import type { CodeChange } from "../../languages/editing.js";
import type { Language } from "../../languages/language.js";
import { splitLines } from "../../languages/source.js";
import { bestFirst, type Scoring } from "../../style/rank.js";
import type { CodeBlock, Repair } from "../events.js";
import type { ReviewedCode } from "../review/reviewed-code.js";
import { addedViolations, objectionTo, type Revision, reportIn, revise, type Target } from "./revision.js";
import { changedLines } from "./transplant/line-edits.js";

/** A change, and the violations that it is meant to clear. */
export interface Proposal {
  step: Repair["step"];
  violations: readonly Violation[];
  change: CodeChange;
}

/** The repairs of one piece of code that the gate has accepted. All are made for the code as it was at the start. */
export class ChangeSet {
  /** The subject with the accepted repairs. */
  revision: Revision;
  readonly accepted: Proposal[] = [];

  constructor(
    readonly target: Target,
    readonly language: Language,
    readonly rules: readonly Rule[],
    private readonly scoring: Scoring,
  ) {
    this.revision = target.base;
  }

  /** The code and its verdict before any of these repairs. */
  get original(): CodeBlock {
    return reportIn(this.target.base, this.target);
  }

  /** The accepted repairs, as events and results show them. */
  get repairs(): Repair[] {
    const { code } = this.original;
    const { place } = this.target.base.reviewed[this.target.index] as ReviewedCode;
    const lines = splitLines(code);
    return this.accepted.map(({ step, violations, change }) => {
      const runs = changedLines(lines, splitLines(applyCodeChanges(code, [change], this.target.editing)));
      const { rule, line } = violations[0] as Violation;
      const before = runs.flatMap(({ start, end }) => lines.slice(start, end)).join("\n");
      return { ...place, step, rule, line, before, after: runs.flatMap(({ added }) => added).join("\n") };
    });
  }

  /** Whether a change touches text that an accepted repair has changed, and so has to wait for the next round. */
  collidesWith(change: CodeChange): boolean {
    return this.accepted.some((one) => overlap(one.change, change));
  }

  /** Sorts changes that are for the same purpose, so that the one which the style model scores highest is tried first. */
  bestFirst(changes: readonly CodeChange[]): readonly CodeChange[] {
    const codeOf = (change: CodeChange): string => applyEdits(this.original.code, change.edits);
    return bestFirst(changes, codeOf, this.language, this.scoring);
  }

  /** Accepts repairs if the gate has nothing against them. If it has, this returns why. */
  async propose(...proposals: Proposal[]): Promise<string | undefined> {
    const { target } = this;
    if (proposals.some(({ change }) => target.mayChange?.(change) === false)) return "it changes other lines";
    const revision = await revise(
      target,
      [...this.accepted, ...proposals].map(({ change }) => change),
    );
    if (!revision) return "it does not fit the code";
    const [before, after] = [reportIn(this.revision, target), reportIn(revision, target)];
    const objection = objectionTo(
      before,
      after,
      proposals.flatMap(({ violations }) => violations),
      target,
    );
    if (objection === undefined) {
      this.revision = revision;
      this.accepted.push(...proposals);
      return undefined;
    }
    // A repair that only lacks a standard import, as for a type that it names, is given that import.
    const [only] = proposals;
    const known = only?.change.imports ?? [];
    const imports = fixesFor({ ...after, violations: addedViolations(before, after) }, this.language, this.rules)
      .flatMap(({ change }) => (change.edits.length === 0 ? (change.imports ?? []) : []))
      .filter((statement) => !known.includes(statement));
    if (!only || proposals.length > 1 || imports.length === 0) return objection;
    return this.propose({ ...only, change: { ...only.change, imports: [...known, ...imports] } });
  }
}
