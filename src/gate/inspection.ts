import type { Completion } from "../languages/excerpts/completion.js";
import { joinSinks } from "../languages/join-sinks.js";
import type { CodeReader, Language, RawViolation, ReadOptions } from "../languages/language.js";
import { Source } from "../languages/source.js";
import { noteDeparture } from "./departure-notes.js";
import { mayBeDueToExcerpt } from "./excerpts.js";
import { fillPlaceholders } from "./placeholders.js";
import {
  type CheckedCode,
  needsWholeCode,
  type RawRuleViolation,
  type Rule,
  type RuleSet,
  type StyleListener,
  VALID_SYNTAX,
} from "./rule.js";
import { rulesInForce } from "./rules-in-force.js";
import { type SteeredViolation, withSteer } from "./steered-violation.js";
import type { Scan } from "./telemetry.js";
import { makeVerdict, UNNAMED, type Verdict, type Violation } from "./verdict.js";

export interface InspectionOptions
  extends Pick<
    ReadOptions,
    "snippet" | "fragment" | "excerpt" | "topLevelAwait" | "knownNames" | "project" | "style" | "onStatement"
  > {
  filename: string | undefined;
  /** It is `false` for code that is for no file, to which a rule may give a milder severity. */
  isFile?: boolean;
  /** Whether rules about a file as a whole apply. */
  wholeFile: boolean;
  /** Called as soon as a violation is certain. */
  onViolation?(steered: SteeredViolation): void;
  /** Takes the record of the scan, if scans are logged. */
  log: ((scan: Scan) => void) | undefined;
}

/** Runs the rules on one file or code block, a line at a time. */
export class Inspection {
  readonly reader: CodeReader;
  readonly #rules: readonly Rule[];
  readonly #lineRules: readonly Rule[];
  readonly #violations: Violation[] = [];
  readonly #listeners = new Map<Rule, StyleListener>();
  #valid = true;
  /** How many lines the rules about single lines have seen. */
  #scanned = 0;
  /** The time spent so far, kept only for the log. */
  #milliseconds = 0;

  constructor(
    private readonly language: Language,
    private readonly ruleSet: RuleSet,
    private readonly options: InspectionOptions,
  ) {
    this.#rules = rulesInForce(ruleSet, language, options);
    this.#lineRules = this.#rules.filter(({ check }) => check.lines);
    const { snippet, fragment, excerpt, topLevelAwait, knownNames, onStatement } = options;
    for (const rule of this.#rules) {
      const listener = rule.check.listen?.(language);
      if (listener) this.#listeners.set(rule, listener);
    }
    const style = joinSinks([options.style, ...[...this.#listeners.values()].map(({ sink }) => sink)]);
    this.reader = language.read({
      snippet,
      fragment,
      excerpt,
      topLevelAwait,
      filename: options.filename,
      atOnce: !onStatement,
      knownNames,
      project: options.project,
      style,
      onStatement,
      facts: this.#rules.flatMap((rule) => {
        const { check, params, severity } = rule;
        const report = (raw: RawViolation): void => this.#report(rule, raw);
        return check.fact ? [{ name: check.fact, params, blocking: severity === "block", report }] : [];
      }),
      onOutline: (header) => this.#report(VALID_SYNTAX, { ...header, mild: true }),
      onSyntaxError: (error) => {
        this.#valid = false;
        this.#report(VALID_SYNTAX, error);
      },
    });
  }

  /** Rules about single lines run once a call, so a whole file is best given at once. */
  read(lines: readonly string[]): void {
    const start = this.options.log && performance.now();
    for (const line of lines) this.reader.line(line);
    this.#scanLines();
    if (start) this.#milliseconds += performance.now() - start;
  }

  /** The offset up to which statements are cleared: no later line can cause them to be rejected. */
  pending(): number {
    // A departure from a convention rejects nothing, but can be repaired only while it is held.
    const waits = this.#rules.some(
      ({ severity, check }) => check.chosenWays || (severity === "block" && needsWholeCode(check) && !check.mild),
    );
    return waits ? 0 : this.reader.pending();
  }

  /** Gives a promise only if a rule has to wait, as for a plugin. */
  end(): Verdict | Promise<Verdict> {
    const { reader } = this;
    const start = performance.now();
    reader.end();
    const code = this.#checkedCode(reader.source);
    const applicable = this.#valid ? this.#rules : [];
    const completion = applicable.some(({ check }) => check.parsesCode) ? reader.completion?.() : undefined;
    const skipped = completion === "impossible" ? applicable.filter(({ check }) => check.parsesCode) : [];
    const ran = applicable.filter((rule) => !skipped.includes(rule));
    const rules = ran.filter((rule) => rule.check.run || rule.check.listen);
    const finish = (from: number): Verdict | Promise<Verdict> => {
      const rule = rules[from];
      if (!rule) {
        this.#milliseconds += performance.now() - start;
        return this.#conclude(ran, skipped.some(({ severity }) => severity === "block") ? "partial" : undefined);
      }
      const next = (found: readonly RawViolation[]): Verdict | Promise<Verdict> => {
        for (const raw of found) this.#report(rule, raw);
        return finish(from + 1);
      };
      if (typeof completion === "object" && rule.check.parsesCode)
        return runOnCompletion(rule, code, completion).then(next);
      const found = rule.check.run?.(code) ?? this.#listeners.get(rule)?.violations(code) ?? [];
      return found instanceof Promise ? found.then(next) : next(found);
    };
    return finish(0);
  }

  /** Ends code that was interrupted inside the line `tail`. Gives a promise only if a rule has to wait. */
  cutOff(tail: string): Verdict | Promise<Verdict> {
    const { reader } = this;
    reader.cutOff(tail);
    this.#scanLines();
    const rules = this.#rules.filter(({ check }) => check.runOnPart && !check.wholeFile);
    if (rules.length === 0) return this.#conclude([], "cut-off");
    // The unfinished line is left out, since its `print` may be the start of `printer`.
    const source = new Source();
    for (const line of tail === "" ? reader.source.lines : reader.source.lines.slice(0, -1)) source.add(line);
    const code = this.#checkedCode(source);
    return Promise.all(rules.map(({ check }) => check.runOnPart?.(code))).then((found) => {
      for (const [index, rule] of rules.entries()) for (const raw of found[index] ?? []) this.#report(rule, raw);
      return this.#conclude([], "cut-off");
    });
  }

  /** The verdict on code that is already rejected, and will not be read further. */
  abandon(): Verdict {
    return this.#conclude([]);
  }

  #checkedCode(source: Source): CheckedCode {
    const { filename, snippet, fragment, excerpt, topLevelAwait, project } = this.options;
    const reading = { filename, snippet, fragment, excerpt, topLevelAwait, project };
    return { language: this.language, source, outline: this.reader.outline(), filename, reading };
  }

  /** `ran` lists the rules that saw all of the code. */
  #conclude(ran: readonly Rule[], reason?: Verdict["reason"]): Verdict {
    const { options, ruleSet, reader } = this;
    const verdict = makeVerdict(
      { file: options.filename ?? UNNAMED, schema: ruleSet.name, rules: this.#rules.length },
      this.#violations.toSorted((a, b) => a.line - b.line || a.column - b.column),
      reason,
    );
    options.log?.({ verdict, version: ruleSet.version, ran, source: reader.source, milliseconds: this.#milliseconds });
    return verdict;
  }

  #scanLines(): void {
    const { source } = this.reader;
    for (const rule of this.#lineRules) {
      for (const raw of rule.check.lines?.(source, this.#scanned) ?? []) this.#report(rule, raw);
    }
    this.#scanned = source.lines.length;
  }

  #report(rule: typeof VALID_SYNTAX, raw: RawRuleViolation): void {
    const { reader, options } = this;
    const { line, column } = reader.source.position(raw.start);
    const end = reader.source.position(raw.end);
    const occasion = { reader, filename: options.filename, line, raw, params: rule.params };
    const violation: Violation = {
      rule: rule.id,
      severity: raw.mild || (options.excerpt && mayBeDueToExcerpt(rule, raw, reader.source)) ? "warn" : rule.severity,
      line,
      column,
      endLine: end.line,
      endColumn: end.column,
      source: reader.source.lines[line - 1] ?? "",
      message: fillPlaceholders(rule.message, occasion),
      fix: fillPlaceholders(rule.fix, occasion),
    };
    this.#violations.push(noteDeparture(violation, raw.departure));
    options.onViolation?.(withSteer(rule, violation, occasion));
  }
}

/** Runs a rule on the whole code that was made of an excerpt, and places its violations in the excerpt. */
async function runOnCompletion({ check }: Rule, code: CheckedCode, completion: Completion): Promise<RawViolation[]> {
  const found = (await check.run?.({ ...code, source: completion.source })) ?? [];
  return found.flatMap((raw) => {
    // What a rule misses in the code as a whole, it reports on the first line, which may be an added one.
    const span = completion.locate(raw) ?? (check.wholeFile ? code.source.lineSpan(1) : undefined);
    return span ? [{ ...raw, ...span }] : [];
  });
}
