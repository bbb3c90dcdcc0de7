import type { Span } from "../../source.js";
import { fail } from "./fault.js";
import { type LineContext, type LogicalLine, parseLine } from "./logical-line.js";
import type { Names } from "./names.js";
import { place, refuseOpenTry } from "./placement.js";
import { PythonStatement } from "./statement.js";
import type { Token } from "./tokens.js";
import type { Node } from "./tree.js";

export interface SuiteListener {
  statement(statement: PythonStatement): void;
  /** Code that is to be judged, though it is no whole statement. */
  piece(draft: PythonStatement): void;
  /** The body under `header` has ended. Comes before the statement that ends it. */
  close(header: PythonStatement): void;
}

/** Indentation is measured with a tab as eight columns and as one; the two must agree on what is deeper. */
interface Width {
  wide: number;
  narrow: number;
}

interface Suite extends Width {
  header: PythonStatement | undefined;
  last: PythonStatement | undefined;
}

/** CPython's own limit. */
const MAX_DEPTH = 100;

/** Nests logical lines into bodies by their indentation. */
export class Suites {
  readonly #outer: Suite[] = [];
  #suite: Suite = { header: undefined, last: undefined, wide: 0, narrow: 0 };
  /** A header whose body must start on the next line. */
  #awaiting: PythonStatement | undefined;
  #decorators: Node[] = [];

  constructor(
    private readonly names: Names,
    private readonly listener: SuiteListener,
  ) {}

  get awaiting(): PythonStatement | undefined {
    return this.#awaiting;
  }

  /** The number of bodies that are open. */
  get depth(): number {
    return this.#outer.length;
  }

  /** The newest statement of the innermost open body. */
  get last(): PythonStatement | undefined {
    return this.#suite.last;
  }

  /** Whether the newest statement at the top level is a `try` that has no handler yet. */
  get endsInOwnTry(): boolean {
    return (this.#outer[0] ?? this.#suite).last?.node.kind === "Try";
  }

  get context(): LineContext {
    return { inMatch: this.#suite.header?.node.kind === "Match", decorators: this.#decorators };
  }

  line(tokens: readonly Token[], indentation: string): void {
    this.indent(indentation, tokens[0] as Token);
    this.add(parseLine(tokens, this.context), tokens);
  }

  /** Adds a line at the level that `indent` has moved to. */
  add({ decorator, header, body }: LogicalLine, tokens: readonly Token[]): void {
    if (decorator) {
      this.#decorators.push(decorator);
    } else if (!header) {
      for (const node of body) this.#add(node, tokens);
    } else {
      this.#decorators = [];
      const statement = this.#add(header, tokens);
      if (body.length === 0) {
        this.#awaiting = statement;
        return;
      }
      this.#open(statement, this.#suite);
      for (const node of body) this.#add(node, tokens);
      this.#close();
    }
  }

  end(at: Span): void {
    if (this.#awaiting) fail(missingBody(this.#awaiting), this.#awaiting.node);
    this.#dedent(this.#outer[0] ?? this.#suite, at);
    this.#refuseUnfinished(at);
    this.names.end();
  }

  /** Ends the open bodies without asking for what would have completed them. */
  abandon(): void {
    while (this.#outer.length > 0) this.#close();
  }

  /** How a line with this indentation stands to the open bodies. `outside` is to the left of the top level. */
  fit(indentation: string): "deeper" | "level" | "between" | "outside" {
    const { wide } = measure(indentation);
    if (wide > this.#suite.wide) return "deeper";
    if (wide < (this.#outer[0] ?? this.#suite).wide) return "outside";
    return wide === this.#suite.wide || this.#outer.some((suite) => suite.wide === wide) ? "level" : "between";
  }

  /** The innermost `try` with no handler that a statement with this indentation would come after. */
  endsOpenTry(indentation: string): PythonStatement | undefined {
    const { wide } = measure(indentation);
    return [...this.#outer, this.#suite].findLast((suite) => suite.wide >= wide && suite.last?.node.kind === "Try")
      ?.last;
  }

  /** Ends the open bodies, and starts a new top level at this indentation. */
  restart(indentation: string): void {
    this.abandon();
    this.#suite = { header: undefined, last: undefined, ...measure(indentation) };
  }

  /** Ends the header that awaits a body without one, and returns it. */
  closeWithoutBody(): PythonStatement {
    const header = this.#awaiting as PythonStatement;
    this.#awaiting = undefined;
    this.listener.close(header);
    return header;
  }

  /** Adds a header that the code lacks. Only what the code itself has of it, its decorators, is shown to the rules. */
  supply({ header }: LogicalLine, tokens: readonly Token[]): void {
    const decorators = this.#decorators.map((decorator) => this.draft(decorator, tokens));
    this.#decorators = [];
    this.#suite.last = this.draft(header as Node, tokens);
    for (const decorator of decorators) this.listener.piece(decorator);
  }

  /** Where a statement would stand if it came next, at the same depth. */
  draft(node: Node, tokens: readonly Token[]): PythonStatement {
    const header = this.#awaiting ?? this.#suite.header;
    const last = this.#awaiting ? undefined : this.#suite.last;
    return new PythonStatement(node, tokens, header, last, header?.inner ?? this.names.module);
  }

  /** Moves to the body that a line with this indentation belongs to. */
  indent(indentation: string, at: Span): void {
    const width = measure(indentation);
    const header = this.#awaiting;
    if (header) {
      if (width.wide <= this.#suite.wide) fail(missingBody(header), at);
      if (width.narrow <= this.#suite.narrow) fail("inconsistent use of tabs and spaces", at);
      if (this.#outer.length + 1 >= MAX_DEPTH) fail("too many levels of indentation", at);
      this.#awaiting = undefined;
      this.#open(header, width);
    } else if (width.wide > this.#suite.wide) {
      fail("unexpected indent", at);
    } else {
      this.#dedent(width, at);
    }
  }

  #dedent(width: Width, at: Span): void {
    while (width.wide < this.#suite.wide) {
      if (width.wide > (this.#outer.at(-1)?.wide ?? 0)) fail("the indentation matches no outer level", at);
      this.#refuseUnfinished(at);
      this.#close();
    }
    if (width.narrow !== this.#suite.narrow) fail("inconsistent use of tabs and spaces", at);
  }

  #refuseUnfinished(at: Span): void {
    if (this.#decorators.length > 0) fail("expected 'def' or 'class' after the decorator", at);
    refuseOpenTry(this.#suite.last, at);
  }

  #open(header: PythonStatement, { wide, narrow }: Width): void {
    this.#outer.push(this.#suite);
    this.#suite = { header, last: undefined, wide, narrow };
  }

  #close(): void {
    const header = this.#suite.header as PythonStatement;
    this.#suite = this.#outer.pop() as Suite;
    this.listener.close(header);
  }

  #add(node: Node, tokens: readonly Token[]): PythonStatement {
    const statement = this.draft(node, tokens);
    place(statement);
    this.names.add(statement);
    const { parent, previous } = statement;
    if (previous) previous.previous = undefined;
    if (parent) {
      parent.first ??= statement;
      parent.last = statement;
    }
    this.#suite.last = statement;
    this.listener.statement(statement);
    return statement;
  }
}

export function missingBody({ node }: PythonStatement): string {
  return `expected an indented block after '${node.kind.toLowerCase()}'`;
}

function measure(indentation: string): Width {
  const width = { wide: 0, narrow: 0 };
  for (let index = 0; index < indentation.length; index++) {
    const character = indentation[index];
    width.wide = character === " " ? width.wide + 1 : character === "\t" ? (width.wide | 7) + 1 : 0;
    width.narrow = character === "\f" ? 0 : width.narrow + 1;
  }
  return width;
}
