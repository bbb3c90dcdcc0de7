import type { Node, Parser } from "web-tree-sitter";
import { UNKNOWN_VALUE } from "../escapes.js";
import type { Effects } from "./effects.js";
import { parseScript } from "./here-documents.js";
import { runCommand } from "./programs.js";
import { decodeShellEscapes, expand, joinTexts, NOTHING, type ShellText } from "./words.js";

/** Text that flows into or out of a command. It is `undefined` where it is not known. */
type Flow = ShellText | undefined;

/** How deep scripts may be nested in the arguments of other scripts, and statements in other statements. */
const DEEPEST_SCRIPT = 8;
const DEEPEST_STATEMENT = 500;
const SEQUENCES: ReadonlySet<string> = new Set(["program", "list", "compound_statement"]);
const OWN_SHELLS: ReadonlySet<string> = new Set(["subshell", "command_substitution", "process_substitution"]);

/** Follows a shell script without running it, tells `effects` what it writes and runs, and gives its output. */
export function readScript(script: ShellText, input: Flow, parser: Parser, effects: Effects, nesting = 0): Flow {
  const parsed = nesting < DEEPEST_SCRIPT ? parseScript(script.text, parser) : undefined;
  if (!parsed) {
    effects.cannotRead();
    return undefined;
  }
  const { folder, exact } = effects;
  try {
    const root = parsed.tree.rootNode;
    // The grammar takes `<<<` after another redirection for an error and a `<`. `#redirect` reads that rightly.
    const errors = root.descendantsOfType("ERROR");
    const isBroken = root.hasError && (errors.length === 0 || errors.some(({ text }) => text !== "<<"));
    if (isBroken) effects.cannotRead();
    effects.exact &&= script.exact && !isBroken;
    const runScript = (inner: ShellText, fed: Flow): Flow => readScript(inner, fed, parser, effects, nesting + 1);
    return new ScriptReader(parsed.documents, effects, runScript).statement(root, input);
  } finally {
    Object.assign(effects, { folder, exact });
    parsed.tree.delete();
  }
}

/** Where a command's redirections take its input from and send its output to. */
interface Redirections {
  input: Flow;
  outputs: { path: string; append: boolean }[];
  /** The grammar counts the words after a redirection as a part of it, though they are the command's arguments. */
  words: ShellText[];
}

class ScriptReader {
  #depth = 0;

  constructor(
    private readonly documents: ReadonlyMap<string, ShellText>,
    private readonly effects: Effects,
    private readonly runScript: (script: ShellText, input: Flow) => Flow,
  ) {}

  /** Gives the statement's output. `redirects` are those that are written after it. */
  statement(node: Node, input: Flow, redirects: readonly Node[] = []): Flow {
    if (this.#depth > DEEPEST_STATEMENT) {
      this.effects.cannotRead();
      return undefined;
    }
    this.#depth++;
    const output = this.#outputOf(node, input, redirects);
    this.#depth--;
    return output;
  }

  #outputOf(node: Node, input: Flow, redirects: readonly Node[]): Flow {
    const children = node.namedChildren.filter(({ type }) => type !== "comment");
    // The grammar hangs a redirection on a whole list or pipeline, where the shell gives it to the last command.
    const redirectsOf = (child: Node): readonly Node[] => (child === children.at(-1) ? redirects : []);
    const own = children.filter(({ type }) => type.endsWith("_redirect"));
    if (node.type === "pipeline")
      return children.reduce((flow, child) => this.statement(child, flow, redirectsOf(child)), input);
    if (node.type === "list")
      return joinFlows(children.map((child) => this.statement(child, input, redirectsOf(child))));
    const body = node.type === "redirected_statement" && node.childForFieldName("body");
    if (body) return this.statement(body, input, [...own, ...redirects]);

    const redirections: Redirections = { input, outputs: [], words: [] };
    for (const redirect of [...own, ...redirects]) this.#redirect(redirect, redirections);
    const rest = children.filter((child) => !own.includes(child));
    const output =
      node.type === "command" ? this.#command(rest, redirections) : this.#group(node, rest, redirections.input);
    for (const { path, append } of redirections.outputs) this.effects.write(path, output, append);
    return redirections.outputs.length > 0 ? NOTHING : output;
  }

  #command(children: readonly Node[], { input, words: later }: Redirections): Flow {
    const words = children.flatMap((child) => {
      if (child.type !== "variable_assignment") return [this.#word(child)];
      this.statement(child, NOTHING);
      return [];
    });
    return runCommand([...words, ...later], { input, effects: this.effects, runScript: this.runScript });
  }

  /** The commands in a loop or a branch are read once each, but what such a statement prints is not known. */
  #group({ type }: Node, children: readonly Node[], input: Flow): Flow {
    const { folder } = this.effects;
    const outputs = children.map((child) => this.statement(child, input));
    if (OWN_SHELLS.has(type)) this.effects.folder = folder;
    return SEQUENCES.has(type) || OWN_SHELLS.has(type) ? joinFlows(outputs) : undefined;
  }

  #redirect(node: Node, redirections: Redirections): void {
    const [target, ...words] = node.namedChildren
      .filter(({ type }) => type !== "file_descriptor")
      .map((child) => this.#word(child));
    if (!target) return;
    redirections.words.push(...words);
    const operator = /^\d*[<>&|]+/.exec(node.text)?.[0] ?? "";
    if (operator === "<<<" || node.previousSibling?.text === "<<")
      redirections.input = { ...target, text: `${target.text}\n` };
    else if (/^0?<$/.test(operator))
      redirections.input = this.documents.get(target.text) ?? this.effects.read(target.text);
    else if (/^[1&]?>[>|]?$/.test(operator))
      redirections.outputs.push({ path: target.text, append: operator.endsWith(">>") });
  }

  #word(node: Node): ShellText {
    const { type, text, namedChildren } = node;
    switch (type) {
      case "raw_string":
        return { text: text.slice(1, -1), exact: true };
      case "ansi_c_string":
        return { text: decodeShellEscapes(text.slice(2, -1), `\\'"?`), exact: true };
      case "command_name":
      case "concatenation":
        return joinTexts(node.children.map((child) => this.#word(child)));
      case "string": {
        const substitutions = namedChildren.filter((child) => child.type === "command_substitution");
        const [first] = substitutions.map((child) => this.#word(child));
        return first && text === `"${substitutions[0]?.text}"` ? first : expand(text.slice(1, -1), '$`\\"');
      }
      case "command_substitution":
      case "process_substitution": {
        const output = this.statement(node, NOTHING);
        const isKnown = output && type === "command_substitution";
        return isKnown ? { ...output, text: output.text.trimEnd() } : { text: UNKNOWN_VALUE, exact: false };
      }
      default:
        if (type.endsWith("expansion")) return { text: UNKNOWN_VALUE, exact: false };
        return { text: text.replace(/\\([\s\S])/g, "$1"), exact: true };
    }
  }
}

function joinFlows(flows: readonly Flow[]): Flow {
  return flows.every((flow) => flow !== undefined) ? joinTexts(flows) : undefined;
}
