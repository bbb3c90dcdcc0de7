import { groupBy } from "../../../group-by.js";
import type { FaultFix } from "../../fixer.js";
import type { Span } from "../../source.js";
import { contains, type Located, type Script } from "./script.js";
import { declaratorOf, namesIn, scopeDeclaredIn } from "./variables.js";

/** Turns `const` into `let`. A name in capitals, an export and a required module are meant to stay as they are. */
export function fixConstAssignments(script: Script, faults: readonly Span[]): FaultFix[] {
  const { code } = script;
  const names = namesIn(script);
  const declarationOf = (fault: Span): Located | undefined => {
    const name = code.slice(fault.start, fault.end);
    const [innermost] = (names.get(name) ?? [])
      .flatMap((mention) => {
        const scope = scopeDeclaredIn(mention);
        return scope && contains(scope, fault) ? [{ mention, scope }] : [];
      })
      .sort((a, b) => b.scope.start - a.scope.start);
    const declaration = innermost && declaratorOf(innermost.mention)?.parent;
    if (declaration?.node.type !== "VariableDeclaration" || declaration.node.kind !== "const") return undefined;
    const isMeant =
      !/[a-z]/.test(name) ||
      declaration.node.declare ||
      declaration.key === "declaration" ||
      /=\s*require\(/.test(code.slice(declaration.start, declaration.end));
    return isMeant ? undefined : declaration;
  };
  return [...groupBy(faults, declarationOf)].flatMap(([declaration, own]) => {
    if (!declaration) return [];
    const { start } = declaration;
    return [{ faults: own, change: { edits: [{ start, end: start + "const".length, text: "let" }] } }];
  });
}
