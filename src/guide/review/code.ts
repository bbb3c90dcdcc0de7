import { uncheckedVerdict } from "../../gate/check-code.js";
import { Inspection } from "../../gate/inspection.js";
import type { SteeredViolation } from "../../gate/steered-violation.js";
import { scanLogger } from "../../gate/telemetry.js";
import { isBlocking, type Verdict } from "../../gate/verdict.js";
import { LANGUAGES, languageOfBlock, languageOfFile, languageOfLines } from "../../languages/index.js";
import type { Language, Statement } from "../../languages/language.js";
import { Source } from "../../languages/source.js";
import { LIMITS, overLimit } from "../../limits.js";
import { Scorer } from "../../style/scorer.js";
import type { CodeBlock, GuideEvent } from "../events.js";
import type { DefinedNames } from "./defined-names.js";
import type { ParsedCode, Place, ReviewContext, ReviewedCode } from "./reviewed-code.js";

/** What is known about some code before its first line. */
export interface CodeOrigin {
  /** The language as the answer names it, or empty if it does not. */
  label: string;
  filename: string | undefined;
  /** The tool whose call holds the code. A file that a tool writes is a real one, and not a snippet. */
  tool?: string;
  /** What the code before it has defined. */
  definedNames?: DefinedNames;
}

const HAS_EXTENSION = /[^/]\.[^/]*$/;
/**
 * Code that is longer than this is longer than any model's answer, and may never end. Its further lines are judged only
 * when it closes, so that no time is spent on them before the limit refuses it.
 */
const CHARACTERS_READ_ON_ARRIVAL = 500_000;

/** Takes one piece of whole code through its language's reader, the style model and the rules, a line at a time. */
export class CodeReview {
  /** The file that the code is for, whether the answer or the caller named it. */
  readonly filename: string | undefined;
  /** The violations so far that reject the code. */
  readonly rejections: SteeredViolation[] = [];
  /** The lines that no reader has had: all of them until the language is known, or if no rule applies to it. */
  readonly #unreadLines: string[] = [];
  /** With no label, the first line of code may tell the language. If it does not, all the lines are asked at the end. */
  #languageFrom: "first-line" | "all-lines" | "settled" = "first-line";
  #length = 0;
  #language: Language | undefined;
  /** It is dropped with the verdict. Its reader's state is many times the code, and an answer keeps all its reviews. */
  #inspection: Inspection | undefined;
  #source: Source | undefined;
  #uncheckedReason: Verdict["reason"] = "language";
  /** Violations are announced after the events of the statement that they are in. */
  readonly #unannounced: GuideEvent[] = [];

  constructor(
    private readonly origin: CodeOrigin,
    private readonly place: Place,
    private readonly context: ReviewContext,
  ) {
    const named = origin.filename ?? context.settings.filename;
    const ofFile = named === undefined ? undefined : languageOfFile(named);
    const language = languageOfBlock(origin);
    this.filename = origin.filename ?? (language === ofFile || !origin.label ? named : undefined);
    if (origin.label || (origin.filename && HAS_EXTENSION.test(origin.filename))) this.#start(language);
  }

  /** Whether it is settled that no rule applies to the code, so that there is no verdict to wait for. */
  get exempt(): boolean {
    return this.#languageFrom === "settled" && !this.#inspection && !this.#source;
  }

  get parsed(): ParsedCode | undefined {
    const source = this.#inspection?.reader.source ?? this.#source;
    return source && this.#language && { language: this.#language, source };
  }

  /** No later line can reject the statements that end by this offset in the code. */
  get safeOffset(): number {
    return this.#inspection?.pending() ?? 0;
  }

  line(text: string): void {
    // Only a `#!` line can tell the language of a file with no extension.
    const isScript = this.#length === 0 && this.#languageFrom === "first-line" && this.origin.filename;
    if (isScript && !text.startsWith("#!")) this.#start(undefined);
    this.#length += text.length + 1;
    checkCodeSize(text, this.#length);
    this.#read(text);
  }

  /** `tail` is set if the code was cut off, and is its unfinished last line. */
  close(tail: string | undefined): ReviewedCode | Promise<ReviewedCode> {
    if (this.#languageFrom !== "settled") this.#start(languageOfLines(this.#unreadLines));
    if (!this.#inspection) {
      if (tail) this.#unreadLines.push(tail);
      const reason = tail === undefined ? this.#uncheckedReason : "cut-off";
      return this.#conclude(uncheckedVerdict(this.context.settings.policy, this.filename, reason));
    }
    if (this.#readsAtClose) this.#inspection.read(this.#unreadLines.splice(0));
    const verdict = tail === undefined ? this.#inspection.end() : this.#inspection.cutOff(tail);
    return verdict instanceof Promise ? verdict.then((settled) => this.#conclude(settled)) : this.#conclude(verdict);
  }

  /** Ends code that is already rejected, without waiting for the rest of it. */
  abandon(): ReviewedCode {
    return this.#conclude((this.#inspection as Inspection).abandon());
  }

  get #readsAtClose(): boolean {
    return this.context.atOnce || this.#length > CHARACTERS_READ_ON_ARRIVAL;
  }

  #read(text: string): void {
    if (this.#inspection && !this.#readsAtClose) {
      this.#inspection.read([text]);
      this.#announceViolations();
      return;
    }
    this.#unreadLines.push(text);
    if (this.#languageFrom !== "first-line") return;
    const opinions = LANGUAGES.map((language) => language.opens(text));
    if (opinions.includes(true)) this.#start(LANGUAGES[opinions.indexOf(true)]);
    else if (!opinions.includes(undefined)) this.#languageFrom = "all-lines";
  }

  /** Settles the language and, if any rule applies to it, starts the gate on the lines so far. */
  #start(language: Language | undefined): void {
    const { origin, place, context, filename } = this;
    const { settings } = context;
    this.#languageFrom = "settled";
    this.#language = language;
    if (!language) return;
    const isFile = origin.tool !== undefined && origin.filename !== undefined;
    // A name in a fence is the model's idea, not a place on disk, so it need not be under a gated folder.
    const ruleSet = settings.policy.rulesFor(filename, origin.filename && !isFile ? "exemptions" : "full");
    if (!ruleSet) this.#uncheckedReason = "scope";
    if (!ruleSet?.languages.has(language.name)) return;

    // Scores reach the user only through events, so with no listener nothing is scored.
    const scorer = settings.onEvent && language.style && new Scorer(settings.style.of(language), settings.weights);
    const knownNames = origin.definedNames?.in(language);
    const startsFile =
      origin.tool === undefined ? !knownNames || origin.filename !== undefined : filename !== undefined;
    const isSnippet = origin.tool === undefined && filename === undefined;
    const suppressed: string[] = [];
    const onStatement = (statement: Statement): void => {
      context.onStatement({ statement, language, source: inspection.reader.source, place, scorer, suppressed });
      this.#announceViolations();
    };
    const inspection: Inspection = new Inspection(language, ruleSet, {
      filename,
      snippet: !isFile,
      excerpt: isSnippet && (settings.snippets ?? ruleSet.snippets) === "excerpts",
      topLevelAwait: origin.tool !== undefined && !isFile,
      wholeFile: settings.wholeFile === "all" || (settings.wholeFile === "first" && startsFile),
      knownNames,
      isFile: filename !== undefined,
      project: settings.policy.projectFor(filename, context.workspace),
      style: scorer,
      log: context.isDraft ? undefined : scanLogger(settings.policy, place.attempt, settings.turn),
      onStatement: context.atOnce ? undefined : onStatement,
      onViolation: (steered) => {
        const { violation } = steered;
        if (isBlocking(violation)) {
          this.rejections.push(steered);
          for (const token of steered.suppress) if (!suppressed.includes(token)) suppressed.push(token);
        }
        if (settings.onEvent) this.#unannounced.push({ type: "violation", ...place, violation });
      },
    });
    this.#inspection = inspection;
    for (const line of this.#unreadLines.splice(0)) this.#read(line);
  }

  #announceViolations(): void {
    if (this.#unannounced.length === 0) return;
    for (const event of this.#unannounced.splice(0)) this.context.settings.onEvent?.(event);
  }

  #conclude(verdict: Verdict): ReviewedCode {
    const names = [...(this.#inspection?.reader.outline().names ?? [])];
    // The reader's own source is a key to the state of its rules, and would keep that alive.
    this.#source = this.#inspection && Source.of(this.#inspection.reader.source.lines);
    this.#inspection = undefined;
    const { origin, filename, parsed, rejections } = this;
    this.#announceViolations();
    const report: CodeBlock = {
      code: parsed?.source.text ?? this.#unreadLines.map((line) => `${line}\n`).join(""),
      language: this.#language?.name ?? origin.label.toLowerCase(),
      ...(filename !== undefined && { filename }),
      ...(origin.tool !== undefined && { tool: origin.tool }),
      verdict,
    };
    this.context.settings.onEvent?.({ type: "verdict", ...this.place, ...report });
    return { report, place: this.place, parsed, rejections, names };
  }
}

/** `length` is that of all the code so far, this line included. */
export function checkCodeSize(line: string, length: number): void {
  if (line.length > LIMITS.line) throw overLimit("line", "A line of code");
  if (length > LIMITS.block) throw overLimit("block", "A code block");
}
