import type { Outline } from "../language.js";
import type { Source } from "../source.js";
import { declaredNames } from "./scope/declared-names.js";
import type { Observer } from "./syntax/statement.js";

export function observeOutline(source: Source): Observer & { outline: Outline } {
  const outline = {
    names: new Set<string>(),
    functions: [] as string[],
    classes: [] as string[],
    imports: 0,
    endOfImports: 0,
  };
  return {
    outline,
    statement({ node, end, continues, depth }) {
      if (depth === 0) for (const name of declaredNames(node)) outline.names.add(name);
      if (continues) return;
      if (node.type === "FunctionDeclaration" && node.id) outline.functions.push(node.id.name);
      else if (node.type === "ClassDeclaration" && node.id) outline.classes.push(node.id.name);
      else if (node.type === "ImportDeclaration")
        Object.assign(outline, { imports: outline.imports + 1, endOfImports: source.position(end).line });
    },
  };
}
