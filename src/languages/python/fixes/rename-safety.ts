import { isHole } from "../../excerpts/holes.js";
import type { Scope } from "../syntax/scope.js";
import type { PythonStatement } from "../syntax/statement.js";
import type { Node } from "../syntax/tree.js";
import { callOf, isInAnnotation, isModule, type Mention } from "./mentions.js";
import type { Program } from "./program.js";

/** Returns a function that tells whether a variable's mentions are all the places that depend on its name. */
export function renameChecker(program: Program): (variable: readonly Mention[]) => boolean {
  const { statements, mentions } = program;
  const builtin = (name: string): Mention[] => (mentions.get(name) ?? []).filter(({ owner }) => !owner);
  const evaluations = ["eval", "exec"].flatMap(builtin);
  const listings = [
    ...builtin("locals"),
    ...["vars", "dir"].flatMap(builtin).filter(({ node }) => callOf(node)?.children.length === 1),
  ];
  const nodes = statements.flatMap((statement) => statement.nodes);
  const hasAttribute = (pattern: RegExp): boolean =>
    nodes.some(({ kind, value }) => kind === "Attribute" && pattern.test(value));
  const readsFrames = hasAttribute(/^f_locals$/);
  const moduleIsOpen =
    evaluations.length > 0 ||
    builtin("globals").length > 0 ||
    ["*", "__main__"].some((name) => mentions.has(name)) ||
    hasAttribute(/^(?:f_globals|__globals__)$/) ||
    /modules\[__name__\]/.test(program.code) ||
    isOpenExcerpt(program);
  // An ellipsis among other statements stands for code that is not shown, and that may use any variable.
  const holes = statements.filter((one) => isHole(program.textOf(one)) && program.bodyOf(one.parent).length > 1);
  const strings = statements.flatMap((statement) =>
    statement.nodes.filter(({ kind }) => kind === "String").map((node) => ({ node, statement })),
  );

  return (variable) => {
    const { name, owner, statement } = variable[0] as Mention;
    if (!owner || owner.kind === "class" || readsFrames || variable.some(isPinned)) return false;
    const isInExpression = owner.kind === "Lambda" || owner.kind === "Comprehension";
    const sees = (other: PythonStatement): boolean =>
      isInExpression ? other === statement : isInside(other.scope, owner as Scope);
    const isListed = listings.some((one) => (isModule(owner) ? one.statement.scope === owner : sees(one.statement)));
    if (isListed || evaluations.some((one) => sees(one.statement))) return false;
    if (isInExpression) return true;
    if (holes.some(sees)) return false;

    const word = new RegExp(`\\b${name}\\b`);
    const isInString = strings.some(
      (one) => word.test(one.node.value) && sees(one.statement) && namesVariable(one.node, one.statement, variable),
    );
    if (isInString) return false;
    if (!isModule(owner)) return true;
    // In an excerpt, `nonlocal` points to a function that is not shown.
    if (variable.some((one) => one.statement.node.kind === "Nonlocal")) return false;
    return !moduleIsOpen && !mentions.get(name)?.some(isReadByClass) && !comesFromElsewhere(variable);
  };
}

/** A parameter, an import or a definition keeps its name, and so does a type variable. */
function isPinned({ role, statement }: Mention): boolean {
  if (role !== "write") return role === "define";
  return statement.nodes.some(({ value }) => /^(?:TypeVar|TypeVarTuple|ParamSpec|NewType)$/.test(value));
}

/** `x = x` or `x += 1` in a class's body reads the module's variable, although the class has its own. */
function isReadByClass({ owner, role, node }: Mention): boolean {
  return owner?.kind === "class" && (role === "read" || node.parent?.kind === "AugmentedAssign");
}

function isInside(scope: Scope | undefined, outer: Scope): boolean {
  return scope !== undefined && (scope === outer || isInside(scope.parent, outer));
}

/** A string can name a variable as a quoted type, in a pandas query, in a doctest, for `timeit` or in `__all__`. */
function namesVariable(string: Node, statement: PythonStatement, variable: readonly Mention[]): boolean {
  const { name, owner } = variable[0] as Mention;
  if (isInAnnotation(string) || new RegExp(`@${name}\\b`).test(string.value)) return true;
  if (!isModule(owner)) return false;
  const isExported = statement.nodes.some(({ value }) => value === "__all__");
  return isExported || new RegExp(`(?:>>>|__main__ import).*\\b${name}\\b`).test(string.value);
}

/** The top level of an indented excerpt is the middle of some body, which goes on unless the excerpt ends it. */
function isOpenExcerpt(program: Program): boolean {
  const top = program.bodyOf(undefined);
  return top[0] !== undefined && program.indentationAt(top[0]) !== "" && top.at(-1)?.node.kind !== "Return";
}

/** Whether the top level reads the variable before it assigns it, so that code which is not here must have bound it. */
function comesFromElsewhere(variable: readonly Mention[]): boolean {
  const atTop = variable.filter(({ statement, owner }) => statement.scope === owner);
  const first = atTop[0]?.statement;
  const isSetByFunction = variable.some((one) => one.role === "write" && one.statement.start < (first?.start ?? 0));
  if (!first || isSetByFunction) return false;
  const inFirst = atTop.filter(({ statement }) => statement === first);
  if (inFirst.some(({ node }) => node.parent?.kind === "Walrus" && node.access === "store")) return false;
  if (first.node.kind === "Case" || first.node.kind === "With") return inFirst[0]?.role === "read";
  return first.node.kind === "AugmentedAssign" || inFirst.some(({ node }) => node.access !== "store");
}
