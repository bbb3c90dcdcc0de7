import type { VariableDeclaration } from "@babel/types";
import { groupBy } from "../../../group-by.js";
import type { FaultFix } from "../../fixer.js";
import type { Span } from "../../source.js";
import { isFunction, nameOf } from "../shapes.js";
import { ancestorsOf, contains, type Located, type Script } from "./script.js";
import {
  declaratorOf,
  functionScopeOf,
  isWritten,
  namesIn,
  propertiesOfGlobalObject,
  scopeDeclaredIn,
} from "./variables.js";

const LOOP = /^(?:For(?:In|Of)?|While|DoWhile)Statement$/;
/** A browser or CommonJS has declared these at the top level already, and only `var` may do so again. */
const PREDECLARED =
  /^(?:window|document|location|top|module|exports|require|__dirname|__filename|undefined|NaN|Infinity)$/;

type Names = ReadonlyMap<string, readonly Located[]>;

/** Writes `const`, or `let` if the value changes, where a variable that is scoped to its block behaves the same. */
export function fixVars(script: Script, faults: readonly Span[]): FaultFix[] {
  const names = namesIn(script);
  const byStart = new Map(faults.map((fault) => [fault.start, fault]));
  const declared = groupBy([...names.values()].flat(), (name) => declaratorOf(name)?.parent);
  const dynamic = [...(names.get("eval") ?? []), ...script.nodes.filter(({ node }) => node.type === "WithStatement")];
  const globals = propertiesOfGlobalObject(script);

  return [...declared].flatMap(([declaration, own]) => {
    if (declaration?.node.type !== "VariableDeclaration" || declaration.node.kind !== "var") return [];
    const { start, node, parent, key } = declaration;
    // The violation is the whole statement, which may start with `for` or `export`.
    const isPart = key === "init" || key === "left" || key === "declaration";
    const fault = byStart.get(isPart && parent ? parent.start : start);
    const scope = functionScopeOf(declaration);
    if (!fault || dynamic.some((place) => contains(scope, place))) return [];
    const isReachedOtherwise = (name: string): boolean =>
      PREDECLARED.test(name) || globals.has(name) || globals.has(undefined);
    if (!scope.parent && (isExcerpt(script) || own.some((name) => isReachedOtherwise(nameOf(name.node) as string))))
      return [];
    const uses = own.map((name) => usesInBlock(name, scope, names));
    if (uses.includes(undefined)) return [];
    const isConstant = hasValues(node, key) && !uses.flat().some((use) => use && isWritten(use));
    const edit = { start, end: start + "var".length, text: isConstant ? "const" : "let" };
    return [{ faults: [fault], change: { edits: [edit] } }];
  });
}

/** The top level of indented code is the middle of a function, whose other lines may use the variable. */
function isExcerpt({ nodes, code }: Script): boolean {
  return /(?:^|\n)[ \t]+$/.test(code.slice(0, nodes[1]?.start));
}

function hasValues({ declarations }: VariableDeclaration, key: string): boolean {
  return key === "left" || declarations.every(({ init }) => init);
}

/** The uses of a declared name, if it is safe to confine it to the block of its declaration. */
function usesInBlock(declared: Located, scope: Located, names: Names): Located[] | undefined {
  const name = nameOf(declared.node) as string;
  // A function's own name is not inside of it.
  const inScope = (names.get(name) ?? []).filter(
    (use) => contains(scope, use) && !(use.parent === scope && use.key === "id"),
  );
  const hiding = inScope
    .flatMap((use) => scopeDeclaredIn(use) ?? [])
    .filter((one) => one !== scope && isFunction(one.node));
  const uses = inScope.filter((use) => !hiding.some((inner) => isSeenFrom(inner, use)));
  const declarators = uses.flatMap((use) => declaratorOf(use) ?? []);
  const blocks = declarators.map(blockOf);
  if (name === "let" || uses.some((use) => use.key === "id" && !declaratorOf(use))) return undefined;

  // Several declarations, as in two loops that count with one name, must each be a variable of its own.
  let own: Located[] | undefined;
  let count = 0;
  for (const [index, declarator] of declarators.entries()) {
    const block = blocks[index];
    if (!block) return undefined;
    const inside = uses.filter((use) => contains(block, use));
    const others = inside.filter((use) => declaratorOf(use) !== declarator);
    const isReused = declarators.length > 1 || ancestorsOf(declarator, scope).some(({ node }) => LOOP.test(node.type));
    if (others.some(declaratorOf) || !others.every((use) => comesAfter(use, declarator, block, names)))
      return undefined;
    // One `var` keeps its value from one turn to the next, and the closures of all turns share it.
    const isSet = declarator.parent?.key === "left" || Reflect.get(declarator.node, "init");
    if (isReused && (!isSet || others.some((use) => closureAround(use, block)))) return undefined;
    if (inside.includes(declared)) own = others;
    count += inside.length;
  }
  return count === uses.length ? own : undefined;
}

/** Whether a place is in a function's body or is one of its parameters. A default value does not see the body's names. */
function isSeenFrom(inner: Located, use: Located): boolean {
  const body: Span = Reflect.get(inner.node, "body");
  return contains(body, use) || scopeDeclaredIn(use) === inner;
}

/** What the variable would be confined to. `let` cannot be the lone body of an `if`, and all cases share one scope. */
function blockOf({ node, parent: declaration }: Located): Located | undefined {
  const holder = declaration?.parent;
  if (holder?.node.type === "ExportNamedDeclaration") return holder.parent;
  if (declaration?.key === "left") return Reflect.get(node, "init") ? undefined : holder;
  const isBlock = /^(?:Program|BlockStatement|StaticBlock)$/.test(holder?.node.type ?? "");
  return isBlock || declaration?.key === "init" ? holder : undefined;
}

/** The outermost function or class field between a use and its block. */
function closureAround(use: Located, block: Located): Located | undefined {
  return ancestorsOf(use, block).findLast(({ node }) => isFunction(node) || /^Class\w*Property$/.test(node.type));
}

/** Whether a use can only run after the declarator has. Before that, a `var` is `undefined` and a `let` throws. */
function comesAfter(use: Located, declarator: Located, block: Located, names: Names): boolean {
  const loopHead = declarator.parent?.key === "left" ? (Reflect.get(block.node, "right") as Span) : undefined;
  const ready = (loopHead ?? declarator).end;
  const closure = closureAround(use, block);
  if (closure?.node.type === "FunctionDeclaration") return !mayRunBefore(closure, ready, block, names);
  if (use.start >= ready) return true;
  // A function in the variable's own value cannot be called yet, unless the value is made by a call.
  const isStored = ({ node }: Located): boolean =>
    /^(?:ObjectExpression|ObjectProperty|ArrayExpression)$/.test(node.type);
  return closure !== undefined && contains(declarator, closure) && ancestorsOf(closure, declarator).every(isStored);
}

/** Whether code before an offset names a hoisted function, directly or through other hoisted functions. */
function mayRunBefore(hoisted: Located, offset: number, block: Located, names: Names): boolean {
  const reached = new Set([hoisted]);
  for (const { node } of reached) {
    for (const use of names.get(nameOf(Reflect.get(node, "id")) ?? "") ?? []) {
      if (!contains(block, use)) continue;
      const caller = closureAround(use, block);
      if (caller?.node.type === "FunctionDeclaration") reached.add(caller);
      else if (use.start < offset) return true;
    }
  }
  return false;
}
