import type { Node } from "@babel/types";
import { nameOf, opens } from "../shapes.js";
import type { Observer, Placed, ScriptStatement } from "../syntax/statement.js";

/** The text of a string, or of a template that has no holes. */
function textOf(node: Node | undefined): string | undefined {
  if (node?.type === "StringLiteral") return node.value;
  return node?.type === "TemplateLiteral" && node.expressions.length === 0 ? node.quasis[0]?.value.cooked : undefined;
}

/** Follows which modules the code loads, and whether it is ready for them to be missing. */
export class ImportWatcher implements Observer {
  /** How many `try` blocks are open. */
  #tries = 0;
  /** The code has a `require` of its own, as a bundle does. */
  #ownsRequire = false;
  /** The modules that the code itself declares or adds to. */
  readonly #declared = new Set<string>();

  statement(statement: ScriptStatement): void {
    if (opens(statement, "TryStatement", "block")) this.#tries++;
  }

  close(header: ScriptStatement): void {
    if (opens(header, "TryStatement", "block")) this.#tries--;
  }

  /** Must see each node. Gives the specifier, if the node names a module that has to be there. */
  required({ node, parent, key }: Placed): string | undefined {
    switch (node.type) {
      case "Identifier":
        if (node.name === "require" && (key === "params" || (key === "id" && parent.type === "FunctionDeclaration")))
          this.#ownsRequire = true;
        return undefined;
      case "StringLiteral":
        if (parent.type === "TSModuleDeclaration") this.#declared.add(node.value);
        if (key !== "source" && parent.type !== "TSExternalModuleReference" && parent.type !== "TSImportType")
          return undefined;
        return this.#declared.has(node.value) ? undefined : node.value;
      case "CallExpression": {
        // The `catch` of `import().then()` may be many lines away.
        const isHandled =
          node.callee.type === "Import" && key === "object" && /^(?:catch|then)$/.test(`${nameOf(parent)}`);
        return isHandled || this.#tries > 0 ? undefined : this.loadedBy(node);
      }
      default:
        return undefined;
    }
  }

  /** The specifier of a call to `require` or `import`. */
  loadedBy(node: Node): string | undefined {
    if (node.type !== "CallExpression") return undefined;
    const { callee } = node;
    const isRequire = callee.type === "Identifier" && callee.name === "require" && !this.#ownsRequire;
    const specifier = isRequire || callee.type === "Import" ? textOf(node.arguments[0]) : undefined;
    return specifier === undefined || this.#declared.has(specifier) ? undefined : specifier;
  }

  declares(specifier: string): boolean {
    return this.#declared.has(specifier);
  }

  get isUnderTry(): boolean {
    return this.#tries > 0;
  }
}
