import { Completion, patchesBetween } from "../excerpts/completion.js";
import { isHole } from "../excerpts/holes.js";
import { fillPlaceholders } from "../excerpts/placeholders.js";
import type { CodeReader, Outline, ReadOptions } from "../language.js";
import { indentationOf, Source } from "../source.js";
import { Excerpt } from "./excerpt.js";
import type { Fact, Observer } from "./facts/fact.js";
import { FACTS } from "./facts/index.js";
import { OutputLines } from "./output-lines.js";
import { Snippet } from "./snippet.js";
import { observeStyle } from "./style/observer.js";
import { fail, faultOf } from "./syntax/fault.js";
import { Lexer } from "./syntax/lexer.js";
import { Names } from "./syntax/names.js";
import { salvage } from "./syntax/salvage.js";
import type { PythonStatement } from "./syntax/statement.js";
import { Suites } from "./syntax/suites.js";
import type { Kind, Node } from "./syntax/tree.js";

type Visitor = (node: Node, statement: PythonStatement) => void;
type ChoiceObservers = (options: ReadOptions, source: Source, names: Names) => Observer[];

/** Lines in, statements out. One parse and one walk of each statement serve every rule and the style model. */
export class PythonReader implements CodeReader {
  readonly source = new Source();
  readonly #names: Names;
  readonly #observers: Observer[] = [];
  readonly #blocking: Observer[] = [];
  readonly #onStatement: ((statement: PythonStatement) => void)[] = [];
  readonly #visitors = new Map<Kind, Visitor[]>();
  readonly #outline = { functions: [] as string[], classes: [] as string[], imports: 0, endOfImports: 0 };
  readonly #snippet: Snippet | undefined;
  readonly #excerpt: Excerpt | undefined;
  readonly #output: OutputLines | undefined;
  #lexer: Lexer;
  readonly #suites: Suites;
  #broken = false;

  /** `observeChoices` is passed in, since some of its rewrites parse code with this class. */
  constructor(
    private readonly options: ReadOptions,
    observeChoices?: ChoiceObservers,
  ) {
    this.#lexer = this.#newLexer();
    this.#names = new Names(options.fragment || options.excerpt);
    this.#names.module.isAsync = options.topLevelAwait === true;
    this.#suites = new Suites(this.#names, {
      statement: (statement) => this.#statement(statement),
      piece: (draft) => this.#visit(draft),
      close: (header) => {
        for (const observer of this.#observers) observer.close?.(header);
      },
    });
    this.#snippet = options.snippet ? new Snippet(options.excerpt) : undefined;
    if (options.excerpt) {
      this.#excerpt = new Excerpt(this.source, this.#suites, (header) => options.onOutline?.(header));
      this.#output = new OutputLines(this.source);
    }
    const { knownNames, project } = options;
    const [source, names] = [this.source, this.#names];
    for (const { name, params, blocking, report } of options.facts ?? []) {
      const observer = (FACTS[name] as Fact)({ source, names, knownNames, project, params, blocking, report });
      this.#observe(observer);
      if (blocking) this.#blocking.push(observer);
    }
    if (options.style) this.#observe(observeStyle(options.style, this.source));
    for (const observer of observeChoices?.(options, source, names) ?? []) this.#observe(observer);
  }

  line(written: string): void {
    const idle = this.#lexer.idle || this.#broken;
    const text = this.#snippet?.rewrite(written, idle) ?? written;
    const start = this.source.add(text);
    this.#parse(() => {
      if (this.#excerpt) return this.#readExcerpt(this.#excerpt, text, start);
      if (this.#snippet?.leftOfMargin) {
        fail("the line is indented less than the first one", { start, end: start + text.length });
      }
      const tokens = this.#lexer.scan(text, start);
      if (tokens) this.#suites.line(tokens, this.#lexer.indentation);
    });
  }

  end(): void {
    this.#parse(() => {
      const lexer = this.#lexer;
      if (lexer.idle || lexer.inString || !this.#excerpt?.trailOff(lexer.unfinished(), lexer.indentation))
        this.#unlessOutput(() => lexer.end());
      this.#excerpt?.end();
      this.#suites.end(this.source.lineSpan(this.source.lines.findLastIndex((text) => text.trim() !== "") + 1));
      for (const observer of this.#observers) observer.end?.();
    });
  }

  cutOff(tail: string): void {
    const text = this.#snippet?.rewrite(tail, this.#lexer.idle) ?? tail;
    const start = text === "" ? this.source.length : this.source.add(text);
    if (this.#broken) return;
    faultOf(() => this.#excerpt?.flush());
    let tokens: ReturnType<Lexer["scan"]>;
    faultOf(() => {
      tokens = this.#lexer.scan(text, start);
    });
    tokens ??= this.#lexer.unfinished();
    // What the fragment holds is judged; what it lacks, and where it stands, cannot be.
    for (const node of salvage(tokens)) this.#visit(this.#suites.draft(node, tokens));
    if (tokens.length === 0) this.#suites.abandon();
  }

  pending(): number {
    const { length } = this.source;
    const held = this.#blocking.map((observer) => observer.pending?.() ?? (observer.end ? 0 : length));
    return Math.min(this.#suites.awaiting?.start ?? length, this.#excerpt?.pending ?? length, ...held);
  }

  outline(): Outline {
    return { names: this.#names.hasStarImport ? ["*"] : this.#names.module.bound, ...this.#outline };
  }

  completion(): Completion | "impossible" | undefined {
    if (!this.#excerpt?.patches.length) return undefined;
    const completion = new Completion(this.source.text, this.#excerpt.patches);
    const proof = new PythonReader({ fragment: true, onSyntaxError: () => {} });
    for (const line of completion.source.lines) proof.line(line);
    proof.end();
    return proof.#broken ? "impossible" : completion;
  }

  #newLexer(): Lexer {
    return new Lexer((comment) => {
      for (const observer of this.#observers) observer.comment?.(comment);
    }, this.options.excerpt);
  }

  #readExcerpt(excerpt: Excerpt, text: string, start: number): void {
    const lexer = this.#lexer;
    const { idle } = lexer;
    if (this.#snippet?.leftOfMargin) excerpt.startAfresh();
    if (idle && this.#output?.startStatement(text)) {
      this.#skipOutput([this.source.lines.length - 1]);
    } else if (!lexer.inString && isHole(text) && (idle || /^[^#]*\w/.test(text))) {
      // A hole is the body of a header that lacks one. Anywhere else it only parts two statements.
      const indentation = indentationOf(text);
      const isBody = idle && this.#suites.awaiting && !this.#awaitsCases && this.#suites.fit(indentation) === "deeper";
      const hole = { start: start + indentation.length, end: start + text.replace(/\s*(?:#.*)?$/, "").length };
      if (!isBody || this.source.slice(hole) !== "...") excerpt.patches.push({ ...hole, text: isBody ? "..." : "" });
      lexer.scan(" ".repeat(hole.end - start) + text.slice(hole.end - start), start);
      if (isBody) excerpt.line([{ ...hole, kind: "...", text: "...", leads: true }], indentation);
      if (idle) excerpt.skip(text);
    } else {
      this.#unlessOutput(() => {
        const filled = lexer.inString ? text : fillPlaceholders(text);
        if (filled !== text) excerpt.patches.push(...patchesBetween(text, filled, start));
        const tokens = lexer.scan(filled, start);
        if (tokens) excerpt.line(tokens, lexer.indentation);
        else if (idle && lexer.idle) excerpt.skip(text);
      });
    }
  }

  get #awaitsCases(): boolean {
    return this.#suites.awaiting?.node.kind === "Match";
  }

  /** Runs a step, and forgives its fault if the lines that caused it are printed output. */
  #unlessOutput(step: () => void): void {
    const fault = faultOf(step);
    if (!fault) return;
    const lines = this.#output?.explain(fault);
    if (!lines) throw fault;
    this.#lexer = this.#newLexer();
    this.#skipOutput(lines);
  }

  /** The rules see printed output as comments, since a secret in it is still a secret. */
  #skipOutput(indexes: readonly number[]): void {
    this.#excerpt?.startAfresh();
    for (const index of indexes) {
      const span = this.source.lineSpan(index + 1);
      const comment = { ...span, text: `#${this.source.slice(span)}`, ownLine: true, inBrackets: false };
      this.#excerpt?.patches.push({ start: span.start, end: span.start, text: "# " });
      for (const observer of this.#observers) observer.comment?.(comment);
    }
  }

  #parse(step: () => void): void {
    const fault = this.#broken ? undefined : faultOf(step);
    if (!fault) return;
    this.#broken = true;
    this.options.onSyntaxError({ start: fault.start, end: fault.end, values: { reason: fault.reason } });
  }

  #observe(observer: Observer): void {
    this.#observers.push(observer);
    for (const key in observer.visit) {
      const kind = key as Kind;
      const visitor = observer.visit[kind] as Visitor;
      if (!this.#visitors.get(kind)?.push(visitor)) this.#visitors.set(kind, [visitor]);
    }
    if (observer.statement) this.#onStatement.push(observer.statement.bind(observer));
  }

  #statement(statement: PythonStatement): void {
    const { kind, value } = statement.node;
    if (kind === "Def") this.#outline.functions.push(value);
    else if (kind === "Class") this.#outline.classes.push(value);
    else if (kind === "Import" || kind === "ImportFrom") {
      this.#outline.imports++;
      if (statement.depth === 0) this.#outline.endOfImports = this.source.lines.length;
    }
    for (const observe of this.#onStatement) observe(statement);
    this.#visit(statement);
    this.options.onStatement?.(statement);
  }

  #visit(statement: PythonStatement): void {
    if (this.#visitors.size === 0) return;
    for (const node of statement.nodes) {
      const visitors = this.#visitors.get(node.kind);
      if (visitors) for (const visitor of visitors) visitor(node, statement);
    }
  }
}
