import { fail } from "./fault.js";
import type { Token } from "./tokens.js";
import { type Kind, NO_CHILDREN, Node } from "./tree.js";

const MAX_RECURSION = 700;

/** A parser's place in the tokens of one logical line. */
export class Cursor {
  token: Token;
  #index = 0;
  #recursion = 0;
  readonly #end: Token;

  constructor(readonly tokens: readonly Token[]) {
    const end = tokens[tokens.length - 1]?.end ?? 0;
    this.#end = { kind: "end", text: "", start: end, end, leads: false };
    this.token = tokens[0] ?? this.#end;
  }

  at(kind: string): boolean {
    return this.token.kind === kind;
  }

  peek(): Token {
    return this.tokens[this.#index + 1] ?? this.#end;
  }

  next(): Token {
    const token = this.token;
    this.token = this.tokens[++this.#index] ?? this.#end;
    return token;
  }

  accept(kind: string): boolean {
    if (this.token.kind !== kind) return false;
    this.next();
    return true;
  }

  expect(kind: string): Token {
    return this.token.kind === kind ? this.next() : this.unexpected(kind === "name" ? "a name" : `'${kind}'`);
  }

  unexpected(wanted: string): never {
    const { kind, text } = this.token;
    if (kind === "end") fail(`expected ${wanted} before the end of the line`, this.token);
    fail(`expected ${wanted}, found ${kind === "string" || kind === "f-start" ? "a string" : `'${text}'`}`, this.token);
  }

  /** A node that reaches from `start` to the last token taken. */
  node(kind: Kind, start: number, children: readonly Node[] = NO_CHILDREN, value = ""): Node {
    return new Node(kind, start, this.tokens[this.#index - 1]?.end ?? start, value, children);
  }

  /** Takes one token as a node. */
  leaf(kind: Kind): Node {
    const { start, end, text } = this.next();
    return new Node(kind, start, end, text, NO_CHILDREN);
  }

  /** Takes a name, in the normal form in which Python compares names. */
  name(kind: Kind = "Name"): Node {
    const { start, end, text } = this.expect("name");
    return new Node(kind, start, end, isAscii(text) ? text : text.normalize("NFKC"), NO_CHILDREN);
  }

  /** Takes items separated by commas, then `closer`. */
  list(closer: string, item: (cursor: Cursor) => Node, items: Node[] = []): Node[] {
    while (!this.at(closer) && (items.length === 0 || this.accept(",")) && !this.at(closer)) items.push(item(this));
    if (!this.accept(closer)) this.unexpected(`',' or '${closer}'`);
    return items;
  }

  /** Runs a rule that can recurse without opening a bracket, so that the lexer's limit does not hold it. */
  nested(rule: (cursor: Cursor) => Node): Node {
    if (++this.#recursion > MAX_RECURSION) fail("the expression is nested too deeply", this.token);
    const node = rule(this);
    this.#recursion--;
    return node;
  }

  /** Returns a function that comes back to this place. */
  mark(): () => void {
    const [index, token] = [this.#index, this.token];
    return () => {
      this.#index = index;
      this.token = token;
    };
  }
}

function isAscii(text: string): boolean {
  for (let index = 0; index < text.length; index++) if (text.charCodeAt(index) > 127) return false;
  return true;
}
