// Adds to a JSON file and removes from it, and leaves every other character as it is. Babel, which the gate needs
// anyway, tells where each value and comment stands.
import { parseExpression } from "@babel/parser";
import type { ArrayExpression, Node, ObjectExpression, ObjectProperty, StringLiteral } from "@babel/types";
import { GuideError, messageOf } from "../../errors.js";

export type Container = ObjectExpression | ArrayExpression;

const startOf = (node: Node): number => node.start as number;
const endOf = (node: Node): number => node.end as number;

export function childrenOf(container: Container): Node[] {
  return container.type === "ObjectExpression" ? container.properties : (container.elements as Node[]);
}

/** As in `JSON.parse`, the last of two equal keys counts. */
export function propertyOf(node: Node, key: string): ObjectProperty | undefined {
  const properties = node.type === "ObjectExpression" ? (node.properties as ObjectProperty[]) : [];
  return properties.findLast((property) => (property.key as StringLiteral).value === key);
}

export class JsonText {
  readonly root: Node;
  /** The text with spaces in place of its comments. */
  readonly #bare: string;

  constructor(
    private readonly name: string,
    readonly text: string,
    allowsComments = false,
  ) {
    const blank = (found: string): string => (found.startsWith('"') ? found : found.replace(/[^\r\n]/g, " "));
    this.#bare = allowsComments ? text.replace(/"(?:[^"\\]|\\.)*"|\/\/.*|\/\*[\s\S]*?\*\//g, blank) : text;
    try {
      this.root = parseExpression(this.#bare, { errorRecovery: true }) as Node;
      JSON.parse(this.#bare);
    } catch (error) {
      const problem = messageOf(error).replace(/ \(\d+:\d+\)$| in JSON at .*|, (?:\.\.\.)?".*/s, "");
      const offset = Object(error).pos ?? offsetOfError(this.#bare);
      if (!allowsComments && /^\/[/*]/.test(text.slice(offset)))
        this.refuse(offset, "broken JSON: this file may not have comments. Remove this one.");
      this.refuse(offset, `broken JSON: ${problem}. Check the commas and quotes here.`);
    }
  }

  refuse(offset: number, problem: string): never {
    const line = this.text.slice(0, offset).split(/\r\n?|\n/).length;
    throw new GuideError("config", `${this.name}:${line}: ${problem} The file was not changed.`);
  }

  valueOf(node: Node): unknown {
    return JSON.parse(this.#bare.slice(startOf(node), endOf(node)));
  }

  /**
   * Gives the text with a last child added. In an empty container the child starts right at the bracket. That keeps
   * what stood between the brackets, and lets `wasMadeFor` tell the container from one that was added with its child.
   */
  append(container: Container, key: string | undefined, value: unknown): string {
    const last = childrenOf(container).at(-1);
    const label = key === undefined ? "" : `${JSON.stringify(key)}: `;
    const margin = this.#marginAt(startOf(last ?? container));
    const child = label + this.#format(value, margin);
    if (!last) return this.#splice(startOf(container) + 1, startOf(container) + 1, child);
    const gap = this.#startsLine(last) ? this.#lineBreak + margin : " ";
    // A comment at the end of the last child's line stays on that line.
    const rest = /^[ \t]*(?=[\r\n])/.exec(this.#bare.slice(endOf(last)))?.[0] ?? "";
    const remark = this.text.slice(endOf(last), endOf(last) + rest.length);
    const kept = gap !== " " && /^\s*\/\//.test(remark) ? remark : "";
    return this.#splice(endOf(last), endOf(last) + kept.length, `,${kept}${gap}${child}`);
  }

  replace(node: Node, value: unknown): string {
    return this.#splice(startOf(node), endOf(node), this.#format(value, this.#marginAt(startOf(node))));
  }

  /** Gives the text without a child and its comma. It undoes `append`, and keeps the comments around the child. */
  remove(container: Container, child: Node): string {
    const { text } = this;
    const children = childrenOf(container);
    const index = children.indexOf(child);
    const lead = /(?:\r\n?|\n)?[ \t]*$/.exec(text.slice(0, startOf(child)))?.[0] ?? "";
    // The line break that ends a comment must stay if more follows on the child's last line.
    const endsComment = /\/\/.*$/.test(text.slice(endOf(children[index - 1] ?? child), startOf(child) - lead.length));
    const keepsBreak = endsComment && !/^[ \t,]*[\r\n]/.test(this.#bare.slice(endOf(child)));
    const [start, end] = [startOf(child) - (keepsBreak ? 0 : lead.length), endOf(child)];
    if (children.length === 1) return this.#splice(start, end, "");
    const comma = this.#bare.indexOf(",", endOf(children[Math.max(0, index - 1)] as Node));
    if (index === 0) return this.#splice(start, comma + 1, text.slice(end, comma));
    return this.#splice(comma, end, text.slice(comma + 1, start));
  }

  /** Whether the container holds this child and nothing else, not even a comment, and was not there before it. */
  wasMadeFor(container: Container, child: Node): boolean {
    const before = this.text.slice(startOf(container) + 1, startOf(child));
    return /^\s+$/.test(before) && this.text.slice(endOf(child), endOf(container) - 1).trim() === "";
  }

  get #lineBreak(): string {
    return /\r\n?|\n/.exec(this.text)?.[0] ?? "\n";
  }

  #format(value: unknown, margin: string): string {
    const indent = /^[ \t]+(?=")/m.exec(this.#bare)?.[0] ?? "  ";
    return JSON.stringify(value, null, indent).replaceAll("\n", this.#lineBreak + margin);
  }

  #lineBefore(offset: number): string {
    return this.text
      .slice(0, offset)
      .split(/[\r\n]/)
      .at(-1) as string;
  }

  #marginAt(offset: number): string {
    return /^[ \t]*/.exec(this.#lineBefore(offset))?.[0] ?? "";
  }

  #startsLine(node: Node): boolean {
    return this.#lineBefore(startOf(node)).trim() === "";
  }

  #splice(start: number, end: number, text: string): string {
    return this.text.slice(0, start) + text + this.text.slice(end);
  }
}

/** `JSON.parse` does not always say where it failed, so this finds the shortest start of the text that is beyond saving. */
function offsetOfError(text: string): number {
  const isBroken = (length: number): boolean => {
    try {
      JSON.parse(text.slice(0, length));
      return false;
    } catch (error) {
      const position = /at position (\d+)/.exec(messageOf(error))?.[1];
      return position ? Number(position) < length : !/end of JSON/.test(messageOf(error));
    }
  };
  let [low, high] = [0, text.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (isBroken(middle + 1)) high = middle;
    else low = middle + 1;
  }
  return low;
}
