import { uncheckedVerdict } from "../gate/check-code.js";
import { Inspection } from "../gate/inspection.js";
import { scanLogger } from "../gate/telemetry.js";
import { isBlocking, type Verdict } from "../gate/verdict.js";
import { LANGUAGES, languageOfBlock, languageOfFile, languageOfLines } from "../languages/index.js";
import type { Language } from "../languages/language.js";
import { splitLines } from "../languages/source.js";
import { LIMITS, overLimit } from "../limits.js";
import type { BlockStart } from "../stream/blocks.js";
import { parsePatch, SEARCH_MARKER } from "../stream/patches.js";
import { Scorer } from "../style/scorer.js";
import { commentOn, type Place } from "./commentary.js";
import { reviewEdit } from "./edit-review.js";
import type { CodeBlock, GuideEvent } from "./events.js";
import type { Settings } from "./options.js";
import { Workspace } from "./review/workspace.js";
import { Trace } from "./trace.js";

/** What the blocks before this one leave to it. */
export class Precedent {
  /** The names defined so far, for each language that has had a block. */
  readonly #names = new Map<string, Set<string>>();

  constructor(blocks: readonly ReviewedBlock[] = []) {
    for (const block of blocks) this.add(block);
  }

  add({ language, names }: ReviewedBlock): void {
    const known = this.#names.get(language) ?? new Set();
    for (const name of names) known.add(name);
    this.#names.set(language, known);
  }

  namesIn(language: Language): ReadonlySet<string> | undefined {
    return this.#names.get(language.name);
  }
}

export interface ReviewedBlock extends CodeBlock {
  /** Its place in the attempt's text, fences included. */
  start: number;
  end: number;
  /** What it defines. */
  names: readonly string[];
  trace: Trace;
}

/** Takes one code block through the gate and the style model. */
export class BlockReview {
  readonly trace: Trace;
  /** Until its language is known, and if it cannot be checked: its lines. */
  readonly #lines: string[] = [];
  readonly #filename: string | undefined;
  #state: "unlabelled" | "undecided" | "decided" | "edit" = "unlabelled";
  #length = 0;
  #language: Language | undefined;
  #inspection: Inspection | undefined;
  #reason: Verdict["reason"] = "language";
  /** Violations wait for the events of the statement that they are in. */
  #waiting: GuideEvent[] = [];

  constructor(
    private readonly block: BlockStart,
    private readonly place: Place,
    private readonly precedent: Precedent,
    private readonly settings: Settings,
    /** The tool whose call holds the code. A file that a tool writes is a real one, not a snippet. */
    private readonly tool?: string,
  ) {
    this.trace = new Trace(block.marker);
    const named = block.filename ?? settings.filename;
    const ofFile = named === undefined ? undefined : languageOfFile(named);
    const language = languageOfBlock(block);
    this.#filename = block.filename ?? (language === ofFile || !block.label ? named : undefined);
    const mayBeScript = block.filename !== undefined && !/[^/]\.[^/]*$/.test(block.filename);
    if (block.label || (block.filename && !mayBeScript)) this.#decide(language);
  }

  /** No rule applies to it, so there is nothing to wait for. */
  get exempt(): boolean {
    return this.#state === "decided" && !this.#inspection;
  }

  /** It has a blocking violation already. */
  get doomed(): boolean {
    return this.trace.faults.length > 0;
  }

  /** Where in the answer the statements end that nothing can block any more. 0 if there are none. */
  get cleared(): number {
    return this.trace.endOfStatementsBy(this.#inspection?.pending() ?? 0);
  }

  line(text: string): void {
    if (this.#length === 0 && this.tool === undefined && SEARCH_MARKER.test(text)) {
      this.#state = "edit";
      this.#inspection = undefined;
    }
    // Only its first line can tell the language of a file with no extension.
    if (this.#length === 0 && this.#state === "unlabelled" && this.block.filename && !text.startsWith("#!"))
      this.#decide(undefined);
    this.#length += text.length + 1;
    if (text.length > LIMITS.line) throw overLimit("line", "A line of code");
    if (this.#length > LIMITS.block) throw overLimit("block", "A code block");
    this.#read(text);
  }

  #read(text: string): void {
    if (this.#inspection) {
      this.#inspection.read([text]);
      this.#announce();
      return;
    }
    this.#lines.push(text);
    if (this.#state !== "unlabelled") return;
    const opinions = LANGUAGES.map((language) => language.opens(text));
    if (opinions.includes(true)) this.#decide(LANGUAGES[opinions.indexOf(true)]);
    else if (!opinions.includes(undefined)) this.#state = "undecided";
  }

  /** `tail` is set if the block was cut off. */
  close(end: number, tail: string | undefined): ReviewedBlock | Promise<ReviewedBlock> {
    if (this.#state === "edit") return this.#closeEdit(end, tail);
    if (this.#state !== "decided") this.#decide(languageOfLines(this.#lines));
    if (!this.#inspection) {
      if (tail) this.#lines.push(tail);
      return this.#conclude(
        end,
        uncheckedVerdict(this.settings.policy, this.#filename, tail === undefined ? this.#reason : "cut-off"),
      );
    }
    const verdict = tail === undefined ? this.#inspection.end() : this.#inspection.cutOff(tail);
    return verdict instanceof Promise
      ? verdict.then((settled) => this.#conclude(end, settled))
      : this.#conclude(end, verdict);
  }

  /** Ends a doomed block where it stands. */
  abandon(end: number): ReviewedBlock {
    return this.#conclude(end, (this.#inspection as Inspection).abandon());
  }

  /** Search/replace blocks in a fence are an edit, not a file with a syntax error. */
  async #closeEdit(end: number, tail = ""): Promise<ReviewedBlock> {
    const { settings, place } = this;
    const changes = parsePatch([...this.#lines, tail].join("\n"), "").flatMap((patch) => patch.changes);
    const block = await reviewEdit(
      { path: this.#filename, changes },
      this.block.label || (languageOfLines(changes.flatMap((change) => splitLines(change.new)))?.name ?? ""),
      new Workspace(settings),
      settings,
    );
    return { ...announce(block, place, settings), start: this.block.start, end };
  }

  #decide(language: Language | undefined): void {
    const { settings, place, precedent } = this;
    this.#state = "decided";
    this.#language = language;
    if (!language) return;
    const isFile = this.tool !== undefined && this.block.filename !== undefined;
    // A name in a fence is the model's idea, not a place on disk, so it need not be under a gated folder.
    const ruleSet = settings.policy.rulesFor(this.#filename, this.block.filename && !isFile ? "exemptions" : "full");
    if (!ruleSet) this.#reason = "scope";
    if (!ruleSet?.languages.has(language.name)) return;

    const emit = settings.onEvent;
    const scorer = emit && language.style && new Scorer(settings.style.of(language), settings.weights);
    const knownNames = precedent.namesIn(language);
    const first =
      this.tool === undefined ? !knownNames || this.block.filename !== undefined : this.#filename !== undefined;
    const inspection: Inspection = new Inspection(language, ruleSet, {
      filename: this.#filename,
      snippet: !isFile,
      wholeFile: settings.wholeFile === "all" || (settings.wholeFile === "first" && first),
      knownNames,
      style: scorer,
      log: scanLogger(settings.policy, place.attempt, settings.turn),
      onStatement: (statement) => {
        this.trace.statementEnds(inspection.reader.source.position(statement.end).line);
        if (scorer) commentOn(statement, inspection.reader.source, language, scorer, place, emit, settings.temperature);
        this.#announce();
      },
      onViolation: (fault) => {
        const { violation } = fault;
        if (isBlocking(violation)) this.trace.faults.push(fault);
        if (emit) this.#waiting.push({ type: "violation", ...place, violation });
      },
    });
    this.#inspection = inspection;
    this.trace.code = { language, source: inspection.reader.source };
    for (const line of this.#lines.splice(0)) this.#read(line);
  }

  #announce(): void {
    if (this.#waiting.length > 0) for (const event of this.#waiting.splice(0)) this.settings.onEvent?.(event);
  }

  #conclude(end: number, verdict: Verdict): ReviewedBlock {
    this.#announce();
    const reader = this.#inspection?.reader;
    const block: CodeBlock = {
      code: reader?.source.text ?? this.#lines.map((line) => `${line}\n`).join(""),
      language: this.#language?.name ?? this.block.label.toLowerCase(),
      ...(this.#filename !== undefined && { filename: this.#filename }),
      ...(this.tool !== undefined && { tool: this.tool }),
      verdict,
    };
    this.settings.onEvent?.({ type: "verdict", ...this.place, ...block });
    return { ...block, start: this.block.start, end, names: [...(reader?.outline().names ?? [])], trace: this.trace };
  }
}

/** Tells of a block that was judged in one go. */
export function announce(block: CodeBlock, place: Place, { onEvent }: Settings): ReviewedBlock {
  for (const violation of block.verdict.violations) onEvent?.({ type: "violation", ...place, violation });
  onEvent?.({ type: "verdict", ...place, ...block });
  return { ...block, start: 0, end: 0, names: [], trace: new Trace("") };
}
