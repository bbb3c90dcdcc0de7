import type { TextEdit } from "../../editing.js";
import type { Fixer } from "../../fixer.js";
import type { Span } from "../../source.js";
import { BUILTIN_NAMES } from "../facts/builtin-names.js";
import { lastName } from "../shapes.js";
import type { PythonStatement } from "../syntax/statement.js";
import { flatten, type Node } from "../syntax/tree.js";
import { deleteStatements } from "./delete-statements.js";
import { isModule, type Mention, mentionsIn } from "./mentions.js";
import { faultFinder, type Program, readProgram } from "./program.js";

/** Code that takes input from outside is a program, and what it prints is its result. */
const TAKES_INPUT = /^(?:input|argv|stdin|parse_args|getpass|fileinput)$/;
/** The same goes for a top level that reads files or calls an entry point. */
const DOES_WORK = /^(?:main|open|read_\w+|urlopen|requests|environ|exit)$/;
/** The modules that a demo makes or shows its samples with. With any other, the top level may be doing real work. */
const MAKES_SAMPLES =
  /^(?:asyncio|collections|copy|dataclasses|datetime|decimal|doctest|fractions|functools|heapq|itertools|json|math|numpy|operator|pandas|random|re|string|time|typing)\b/;

/** Removes all the prints that follow the last definition, or none: half a demo is no use to anyone. */
export const fixDemoPrints: Fixer = ({ code, faults }) => {
  const program = readProgram(code);
  const demo = program && demoOf(program);
  if (!program || !demo) return [];
  const faultAt = faultFinder(program, faults);
  const prints = new Map<PythonStatement, Span>();
  for (const statement of demo) {
    for (const call of statement.nodes) {
      const fault = call.kind === "Call" && lastName(call) === "print" && faultAt(call);
      if (!fault) continue;
      if (call.parent?.kind !== "Expression" || !flatten(call).every(isRemovable)) return [];
      prints.set(statement, fault);
    }
  }
  if (prints.size === 0) return [];

  // Each print whose call has to stay keeps more code, which may in turn depend on an earlier print.
  const removable = new Set(prints.keys());
  const unwrapped: TextEdit[] = [];
  for (;;) {
    const removed = withEmptiedHeaders(removable, demo, program);
    if (!removed) return [];
    const needed = lastNeeded(removed, demo, program);
    if (!needed) {
      const deletions = deleteStatements(removed, program);
      return deletions ? [{ faults: [...prints.values()], change: { edits: [...deletions, ...unwrapped] } }] : [];
    }
    const edits = removable.delete(needed) && keepOnlyCall(needed, program);
    if (!edits) return [];
    unwrapped.push(...edits);
  }
};

function isRemovable({ kind, value }: Node): boolean {
  return kind !== "Walrus" && kind !== "DoubleStarred" && !(kind === "Keyword" && value === "file");
}

/** The module's statements after its last definition, if they only try out what it defines. */
function demoOf(program: Program): PythonStatement[] | undefined {
  const { statements, code } = program;
  const last = program.bodyOf(undefined).findLast(({ node }) => node.kind === "Def" || node.kind === "Class");
  if (!last || code.startsWith("#!")) return undefined;
  const demo = statements.filter(({ start, scope }) => start > last.start && isModule(scope));
  const uses = (list: readonly PythonStatement[], pattern: RegExp): boolean =>
    list.some(({ nodes }) => nodes.some((node) => pattern.test(lastName(node) ?? "")));
  const definitions = demo
    .flatMap(mentionsIn)
    .filter(({ role, owner }) => role === "read" && isModule(owner))
    .flatMap(({ name }) => program.mentions.get(name) ?? [])
    .filter(({ role, owner }) => role === "define" && isModule(owner));
  const own = definitions.filter(({ node }) => node.kind !== "Alias");
  const usesOutside = definitions.some(
    ({ node, statement }) => node.kind === "Alias" && !MAKES_SAMPLES.test(statement.node.value || node.value),
  );
  const isScript =
    usesOutside ||
    uses(statements, TAKES_INPUT) ||
    uses(demo, DOES_WORK) ||
    own.some(({ statement }) => uses(program.within(statement), /^print$/));
  return own.length > 0 && !isScript ? demo : undefined;
}

/** Adds the headers whose bodies would be left empty. Gives nothing if one of them cannot go. */
function withEmptiedHeaders(
  prints: ReadonlySet<PythonStatement>,
  demo: readonly PythonStatement[],
  program: Program,
): Set<PythonStatement> | undefined {
  const removed = new Set(prints);
  for (const header of demo.toReversed()) {
    if (!header.first || !program.bodyOf(header).every((statement) => removed.has(statement))) continue;
    const opener = header.opener ?? header;
    const clauses = program.bodyOf(header.parent).filter((one) => one === opener || one.opener === opener);
    const isLast = clauses.every((clause) => clause.start <= header.start || removed.has(clause));
    if (!isLast || header.node.kind === "With") return undefined;
    removed.add(header);
  }
  // A handler can go only with its `try`, and a `case` only with its `match`.
  const isStranded = ({ node, opener, parent }: PythonStatement): boolean =>
    /^(?:Except|Finally|Case)$/.test(node.kind) && !removed.has((opener ?? parent) as PythonStatement);
  return [...removed].some(isStranded) ? undefined : removed;
}

/** The last of the removed statements whose effect a statement that stays could see. */
function lastNeeded(
  removed: ReadonlySet<PythonStatement>,
  demo: readonly PythonStatement[],
  program: Program,
): PythonStatement | undefined {
  const all = [...program.mentions.values()].flat();
  const variables = new Set(all.filter((one) => one.role === "write" && isModule(one.owner)).map(({ name }) => name));
  const isVariable = ({ name, owner }: Mention): boolean => isModule(owner) && variables.has(name);
  // Functions that use the module's variables, and classes that have their own, carry state from one call to the next.
  const hasState = all.some(
    (one) =>
      (isVariable(one) && !isModule(one.statement.scope)) || (one.role === "write" && one.owner?.kind === "class"),
  );
  const touchesState = (statement: PythonStatement): boolean =>
    (hasState && statement.nodes.some(mayHaveEffect)) ||
    mentionsIn(statement).some((one) => isVariable(one) && (one.role === "read" || statement.node.kind !== "Assign"));
  const observers = demo.filter((statement) => !removed.has(statement) && touchesState(statement));

  return demo.findLast((statement) => {
    if (!removed.has(statement)) return false;
    const from = outermostLoop(statement) ?? statement;
    const later = observers.filter(({ start }) => start >= from.start);
    const bound = mentionsIn(statement).filter((one) => one.role === "write" && isModule(one.owner));
    const isRead = ({ name }: Mention): boolean =>
      (program.mentions.get(name) ?? []).some(
        (one) => isModule(one.owner) && one.role === "read" && !removed.has(one.statement),
      );
    return bound.some(isRead) || (later.length > 0 && statement.nodes.some(mayHaveEffect) && touchesState(statement));
  });
}

function outermostLoop({ parent }: PythonStatement): PythonStatement | undefined {
  return parent && (outermostLoop(parent) ?? (/^(?:For|While)$/.test(parent.node.kind) ? parent : undefined));
}

function mayHaveEffect(node: Node): boolean {
  if (node.kind !== "Call") return node.kind === "Await";
  const callee = node.child(0);
  if (callee.kind === "Attribute") return callee.child(0).kind !== "String";
  return !BUILTIN_NAMES.has(callee.value) || /^(?:next|setattr|delattr)$/.test(callee.value);
}

/** Turns `print("Top:", stack.pop())` into `stack.pop()`. */
function keepOnlyCall({ node, nodes }: PythonStatement, program: Program): TextEdit[] | undefined {
  const [call, ...others] = nodes.filter(mayHaveEffect);
  if (!call || others.some(({ start, end }) => start < call.start || end > call.end)) return undefined;
  for (let above = call.parent; above && above !== node; above = above.parent) {
    if (!/^(?:Call|Field|FString|Joined|Binary)$/.test(above.kind)) return undefined;
  }
  if (program.textOf(call).includes("\n")) return undefined;
  return [
    { ...program.locate({ start: node.start, end: call.start }), text: "" },
    { ...program.locate({ start: call.end, end: node.end }), text: "" },
  ];
}
