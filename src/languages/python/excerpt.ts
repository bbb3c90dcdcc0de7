import type { Patch } from "../excerpts/completion.js";
import { isGap } from "../excerpts/holes.js";
import type { RawViolation } from "../language.js";
import { indentationOf, type Source, type Span } from "../source.js";
import {
  COMPREHENSION,
  CONTINUATION,
  findReading,
  LISTS,
  NOTHING,
  type Reading,
  type Surroundings,
  surroundingsThatOpen,
  unpairedBrackets,
} from "./excerpt-readings.js";
import { fail, faultOf, type SyntaxFault } from "./syntax/fault.js";
import { type LineContext, parseLine } from "./syntax/logical-line.js";
import { isStrayClause } from "./syntax/placement.js";
import { missingBody, type Suites } from "./syntax/suites.js";
import type { Token } from "./syntax/tokens.js";

/** What lies between two statements. Each kind allows what those before it do. */
enum Break {
  None,
  /** A blank line or a comment. At the top level, a piece of a statement may follow. */
  Paragraph,
  /** Code is left out, so the next statement may be at any depth, and a clause may lack its opening. */
  Gap,
  /** The next statement has nothing to do with those before it. */
  NewPlace,
}

interface Line {
  tokens: readonly Token[];
  indentation: string;
}

const STARTS_DEFINITION = /^(?:def|async|class|@)$/;
const CONTINUES_EXPRESSION = /^(?:\.|and|or|\||&)$/;

/**
 * Places the logical lines of a snippet that may be an excerpt. A line is read as it would be in a file, and only if
 * that fails as a piece of something larger, so each line is parsed a fixed number of times at most.
 */
export class Excerpt {
  /** What would make whole code of the lines so far. */
  readonly patches: Patch[] = [];
  /** Each `…` becomes `...`, unless another patch drops it. */
  readonly #ellipses: Patch[] = [];
  #break = Break.NewPlace;
  /** The last statement was a piece of a larger one, so the next may be another. */
  #afterPiece = false;
  /** A comment or a hole stands where the body of the last header should be. */
  #hasOutline = false;
  #last: Line | undefined;
  /** Lines at the top level that end in commas. They are read together, as a rule about a call needs all its arguments. */
  #items: Line[] = [];
  /** A `def` with no colon is a signature, unless a body follows it. */
  #missingColon: SyntaxFault | undefined;
  /** The top level consists of `case` clauses. */
  #inCases = false;

  constructor(
    private readonly source: Source,
    private readonly suites: Suites,
    private readonly onOutline: (raw: RawViolation) => void,
  ) {}

  /** Where the first line starts that has not been judged yet. */
  get pending(): number | undefined {
    return this.#items[0]?.tokens[0]?.start;
  }

  /** Takes a line between statements that holds no code: a blank line, a comment or a hole. */
  skip(text: string): void {
    const isIndented = text.trim() !== "" && indentationOf(text).length > (this.#last?.indentation.length ?? 0);
    this.#break = Math.max(this.#break, isGap(text) ? Break.Gap : Break.Paragraph);
    this.#hasOutline ||= isIndented || isGap(text);
  }

  /** The next statement is from another place, as when it stands to the left of all before it. */
  startAfresh(): void {
    this.flush();
    this.#break = Break.NewPlace;
  }

  line(tokens: readonly Token[], indentation: string): void {
    for (const { kind, text, start, end } of tokens) {
      if (kind === "..." && text !== kind) this.#ellipses.push({ start, end, text: kind });
    }
    const line = { tokens, indentation };
    const isItem = tokens.at(-1)?.kind === "," && unpairedBrackets(tokens).unopened.length === 0;
    const first = this.#items[0];
    if (first && first.indentation === indentation) {
      this.#items.push(line);
      if (!isItem) this.flush();
      return;
    }
    this.flush();
    this.#indent(line);
    if (isItem && this.#mayBePiece) this.#items.push(line);
    else this.#add(line);
  }

  /** Judges the lines that were waiting for the rest of their list. */
  flush(): void {
    const items = this.#items;
    const [first] = items;
    if (!first) return;
    this.#items = [];
    const tokens = items.flatMap((item) => item.tokens);
    const { unopened } = unpairedBrackets(tokens);
    const reading = findReading(tokens, unopened[0] ? surroundingsThatOpen(unopened) : LISTS, this.suites.context);
    if (reading) this.#accept(reading, { ...first, tokens }, true);
    else for (const item of items) this.#add(item);
  }

  /** Takes a last logical line whose brackets are still open, if the snippet trails off in a hole. */
  trailOff(tokens: readonly Token[], indentation: string): boolean {
    const { closers } = unpairedBrackets(tokens);
    if (!closers || !isGap(this.source.lines.findLast((text) => text.trim() !== "") ?? "")) return false;
    this.flush();
    this.#indent({ tokens, indentation });
    const reading = findReading(tokens, [["", closers]], this.suites.context);
    if (reading) this.#accept(reading, { tokens, indentation }, false);
    return reading !== undefined;
  }

  /** Supplies what the last statements lack. */
  end(): void {
    this.flush();
    this.#leavePlace();
    for (const patch of this.#ellipses) this.patches.push(patch);
  }

  get #mayBePiece(): boolean {
    const isLoose = this.#afterPiece || this.#break >= Break.Paragraph;
    return this.#break >= Break.Gap || (isLoose && this.suites.depth === 0);
  }

  #indent({ tokens, indentation }: Line): void {
    const { suites } = this;
    const first = tokens[0] as Token;
    const startsDefinition = STARTS_DEFINITION.test(first.kind);
    const fit = suites.fit(indentation);
    if (this.#missingColon && (fit === "deeper" || !(startsDefinition || this.#break > Break.None)))
      throw this.#missingColon;
    const isSignature = this.#missingColon || (suites.awaiting?.node.kind === "Def" && startsDefinition);
    this.#missingColon = undefined;
    if (suites.awaiting && fit !== "deeper" && (this.#hasOutline || isSignature)) this.#closeOutline();

    const isMisplaced = fit === "between" || (fit === "deeper" && !suites.awaiting);
    if (this.#break === Break.NewPlace || fit === "outside" || (this.#break === Break.Gap && isMisplaced)) {
      this.#break = Break.NewPlace;
      this.#restart(first, indentation);
      return;
    }
    if (this.#break === Break.Gap && !/^(?:except|finally)$/.test(first.kind) && suites.endsOpenTry(indentation))
      this.#closeTries(indentation);
    suites.indent(indentation, first);
    if (this.#break === Break.Gap && isStrayClause(first, suites.last)) this.#restart(first, indentation);
  }

  /** Makes the line that starts with `first` the first of a new top level. */
  #restart(first: Token, indentation: string): void {
    this.#leavePlace();
    this.suites.restart(indentation);
    const opening = /^el(?:if|se)$/.test(first.kind) ? "if object" : /^(?:except|finally)$/.test(first.kind) && "try";
    if (indentation) this.#insert(first.start - indentation.length, `if object:\n${indentation}pass\n`);
    if (opening) this.#insert(first.start, `${opening}: ...\n${indentation}`);
  }

  #leavePlace(): void {
    const { suites } = this;
    if (suites.awaiting) this.#closeOutline();
    const decorators = suites.context.decorators;
    if (decorators.length > 0) this.#supply("def _ ( ) : ...", this.#last?.indentation ?? "");
    // In a function that is all there, a `try` with no handler is a mistake.
    if (this.#break >= Break.Gap || suites.endsInOwnTry) this.#closeTries("");
    this.#inCases = false;
  }

  /** Gives a `finally` to each `try` that a line with this indentation would end. */
  #closeTries(indentation: string): void {
    for (let open = this.suites.endsOpenTry(indentation); open; open = this.suites.endsOpenTry(indentation)) {
      const { line } = this.source.position(open.start);
      this.#supply("finally : ...", indentationOf(this.source.lines[line - 1] ?? ""));
    }
  }

  /** Adds a line of these words after the last one. */
  #supply(words: string, indentation: string): void {
    const end = this.#last?.tokens.at(-1)?.end ?? 0;
    const at = { kind: "...", text: "...", start: end, end, leads: false };
    this.suites.indent(indentation, at);
    const reading = findReading([at], [[words.replace(/ \.\.\.$/, ""), ""]], this.suites.context) as Reading;
    this.suites.supply(reading.line, reading.tokens);
    this.#insert(end, `\n${indentation}${words}`);
  }

  #closeOutline(): void {
    const header = this.suites.closeWithoutBody();
    const { start, end } = header.node;
    this.#insert(end, header.node.kind === "Match" ? `\n${this.#last?.indentation} case _: ...` : " ...");
    this.onOutline({ start, end, values: { reason: missingBody(header) } });
  }

  #add(line: Line): void {
    const { tokens } = line;
    const { context } = this.suites;
    const { unopened } = unpairedBrackets(tokens);
    const first = tokens[0] as Token;
    if (unopened[0]) {
      const closesEarlierCode = this.#afterPiece || (this.#break >= Break.Gap && unopened[0] === first);
      const reading = closesEarlierCode && findReading(tokens, surroundingsThatOpen(unopened), context);
      this.#accept(reading || fail(`unmatched '${unopened[0].kind}'`, unopened[0]), line, true);
      return;
    }
    let reading: Reading | undefined;
    const fault = faultOf(() => {
      reading = { line: parseLine(tokens, context), tokens, patches: [] };
    });
    reading ??= findReading(tokens, [NOTHING], context) ?? this.#readCase(tokens, context);
    if (reading) {
      this.#accept(reading, line, false);
      return;
    }
    const isDefinition = first.kind === "def" || tokens[1]?.kind === "def";
    const candidates: readonly Surroundings[] = isDefinition ? [["", ":"]] : surroundingsOfPiece(tokens);
    reading = this.#mayBePiece ? findReading(tokens, candidates, context) : undefined;
    if (!reading) throw fault;
    this.#accept(reading, line, true);
    if (isDefinition) this.#missingColon = fault;
  }

  #readCase(tokens: readonly Token[], context: LineContext): Reading | undefined {
    const isCase = tokens[0]?.text === "case" && this.suites.depth === 0;
    const mayStart = this.#inCases || this.#mayBePiece;
    return isCase && mayStart ? findReading(tokens, [NOTHING], { ...context, inMatch: true }) : undefined;
  }

  #accept({ line, tokens, patches }: Reading, written: Line, isPiece: boolean): void {
    const { start } = written.tokens[0] as Span;
    if (this.suites.depth === 0) {
      const isCase = line.header?.kind === "Case";
      if (isCase && !this.#inCases) this.#insert(start, `match object:\n${written.indentation}`);
      this.#inCases = isCase;
    }
    if (this.#inCases) this.#insert(start, " ");
    for (const patch of patches) this.patches.push(patch);
    this.#last = written;
    this.#break = Break.None;
    this.#hasOutline = false;
    this.#afterPiece = isPiece;
    this.suites.add(line, tokens);
  }

  #insert(at: number, text: string): void {
    this.patches.push({ start: at, end: at, text });
  }
}

function surroundingsOfPiece(tokens: readonly Token[]): readonly Surroundings[] {
  const { kind } = tokens[0] as Token;
  if (CONTINUES_EXPRESSION.test(kind)) return [CONTINUATION];
  // Without an `if`, it is more likely a loop that lacks its colon.
  return kind === "for" && tokens.some((token) => token.kind === "if") ? [COMPREHENSION] : LISTS;
}
