import type { CodeReader, Outline, ReadOptions } from "../language.js";
import { Source } from "../source.js";
import type { Fact, Observer } from "./facts/fact.js";
import { FACTS } from "./facts/index.js";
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

/** Lines in, statements out. One parse and one walk of each statement serve every rule and the style model. */
export class PythonReader implements CodeReader {
  readonly source = new Source();
  readonly #names: Names;
  readonly #observers: Observer[] = [];
  readonly #blocking: Observer[] = [];
  readonly #visitors = new Map<Kind, Visitor[]>();
  readonly #outline = { functions: [] as string[], classes: [] as string[], imports: 0, endOfImports: 0 };
  readonly #snippet: Snippet | undefined;
  readonly #lexer = new Lexer((comment) => {
    for (const observer of this.#observers) observer.comment?.(comment);
  });
  readonly #suites: Suites;
  #broken = false;

  constructor(private readonly options: ReadOptions) {
    this.#names = new Names(options.fragment);
    this.#suites = new Suites(this.#names, {
      statement: (statement) => this.#statement(statement),
      close: (header) => {
        for (const observer of this.#observers) observer.close?.(header);
      },
    });
    this.#snippet = options.snippet ? new Snippet() : undefined;
    const shared = { source: this.source, names: this.#names, knownNames: options.knownNames };
    for (const { name, params, blocking, report } of options.facts ?? []) {
      const observer = (FACTS[name] as Fact)({ ...shared, params, report });
      this.#observe(observer);
      if (blocking) this.#blocking.push(observer);
    }
    if (options.style) this.#observe(observeStyle(options.style, this.source));
  }

  line(written: string): void {
    const idle = this.#lexer.idle || this.#broken;
    const text = this.#snippet?.rewrite(written, idle) ?? written;
    const start = this.source.add(text);
    this.#parse(() => {
      if (this.#snippet?.leftOfMargin) {
        fail("the line is indented less than the first one", { start, end: start + text.length });
      }
      const tokens = this.#lexer.scan(text, start);
      if (tokens) this.#suites.line(tokens, this.#lexer.indentation);
    });
  }

  end(): void {
    this.#parse(() => {
      this.#lexer.end();
      this.#suites.end(this.source.lineSpan(this.source.lines.findLastIndex((text) => text.trim() !== "") + 1));
      for (const observer of this.#observers) observer.end?.();
    });
  }

  cutOff(tail: string): void {
    const text = this.#snippet?.rewrite(tail, this.#lexer.idle) ?? tail;
    const start = text === "" ? this.source.length : this.source.add(text);
    if (this.#broken) return;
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
    return Math.min(this.#suites.awaiting?.start ?? length, ...held);
  }

  outline(): Outline {
    return { names: this.#names.hasStarImport ? ["*"] : this.#names.module.bound, ...this.#outline };
  }

  #parse(step: () => void): void {
    const fault = this.#broken ? undefined : faultOf(step);
    if (!fault) return;
    this.#broken = true;
    this.options.onSyntaxError({ start: fault.start, end: fault.end, values: { reason: fault.reason } });
  }

  #observe(observer: Observer): void {
    this.#observers.push(observer);
    for (const [kind, visitor] of Object.entries(observer.visit ?? {}) as [Kind, Visitor][]) {
      this.#visitors.set(kind, [...(this.#visitors.get(kind) ?? []), visitor]);
    }
  }

  #statement(statement: PythonStatement): void {
    const { kind, value } = statement.node;
    if (kind === "Def") this.#outline.functions.push(value);
    else if (kind === "Class") this.#outline.classes.push(value);
    else if (kind === "Import" || kind === "ImportFrom") {
      this.#outline.imports++;
      if (statement.depth === 0) this.#outline.endOfImports = this.source.lines.length;
    }
    for (const observer of this.#observers) observer.statement?.(statement);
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
