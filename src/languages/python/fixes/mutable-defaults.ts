import type { CodeChange, TextEdit } from "../../editing.js";
import type { Fixer } from "../../fixer.js";
import type { Span } from "../../source.js";
import { decoratorNames, doesNothing, isConstant, isDocstring, lastName } from "../shapes.js";
import type { PythonStatement } from "../syntax/statement.js";
import { flatten, type Node } from "../syntax/tree.js";
import { keepsStateBetweenCalls, takesNone } from "./default-usage.js";
import { isModule, mentionsIn } from "./mentions.js";
import { faultFinder, type Program, readProgram } from "./program.js";

/** Any other decorator may read the signature, as a web framework's route does. */
const PLAIN_DECORATOR = /^(?:staticmethod|classmethod|abstractmethod|(?:async)?contextmanager|override|final|wraps)$/;
const CONSTRUCTOR = /^(?:list|dict|set|tuple|frozenset|bytearray|range|defaultdict|deque|OrderedDict|Counter)$/;

/** Gives one fix for each function, since the guards of its parameters go to the same place. */
export const fixMutableDefaults: Fixer = ({ code, faults }) => {
  const program = readProgram(code);
  if (!program || /__(?:kw)?defaults__/.test(code)) return [];
  const faultAt = faultFinder(program, faults);
  return program.statements.flatMap((header) => {
    if (header.node.kind !== "Def") return [];
    const parts = (header.node.find("Parameters") as Node).children.flatMap((parameter) => {
      const value = parameter.find("Default")?.child(0);
      const fault = value && faultAt(value);
      if (!fault || !isSafeToFix(parameter, value, header, program)) return [];
      const annotation = allowNone(parameter.find("Annotation"), header, program);
      return annotation ? [{ fault, name: parameter.value, value, annotation }] : [];
    });
    const guards = parts.map(({ name, value }) => ({ name, value: program.textOf(value) }));
    const insertion = parts.length > 0 && insertGuards(guards, header, program);
    if (!insertion) return [];
    const edits = parts.flatMap(({ value, annotation }) => [
      ...annotation.edits,
      { ...program.locate(value), text: "None" },
    ]);
    const imports = [...new Set(parts.flatMap(({ annotation }) => annotation.imports ?? []))];
    return [{ faults: parts.map(({ fault }) => fault), change: { edits: [...edits, insertion], imports } }];
  });
};

function isSafeToFix(parameter: Node, value: Node, header: PythonStatement, program: Program): boolean {
  const isStub = program.bodyOf(header).every((statement) => isDocstring(statement) || doesNothing(statement));
  return (
    !isStub &&
    decoratorNames(header.node).every((name) => PLAIN_DECORATOR.test(name)) &&
    canMoveIntoBody(value, header, program) &&
    !takesNone(parameter, header, program) &&
    !keepsStateBetweenCalls(parameter, header, program)
  );
}

/** Whether the value comes out the same inside the function, at each call, as it did once at the definition. */
function canMoveIntoBody(value: Node, header: PythonStatement, program: Program): boolean {
  const nodes = new Set(flatten(value));
  if (value.kind === "Binary" && program.textOf(value).includes("\n")) return false;
  for (const node of nodes) {
    if (node.kind === "Walrus" || (node.kind === "Call" && !CONSTRUCTOR.test(lastName(node) ?? ""))) return false;
  }
  return mentionsIn(header).every(({ name, node, owner }) => {
    if (!nodes.has(node) || nodes.has(owner as Node)) return true;
    if (header.inner.resolve(name) !== owner || header.inner.declared?.has(name)) return false;
    if (!owner) return true;
    const bindings = (program.mentions.get(name) ?? []).filter((one) => one.owner === owner && one.role !== "read");
    return isModule(owner) && bindings.length === 1 && (bindings[0]?.role === "define" || name === name.toUpperCase());
  });
}

/** `T | None` fails at run time before Python 3.10, and for a quoted type, so it is used only where the code does. */
function allowNone(annotation: Node | undefined, header: PythonStatement, program: Program): CodeChange | undefined {
  if (!annotation || /^(?:Any|object)$/.test(lastName(annotation.child(0)) ?? "")) return { edits: [] };
  const { start, end } = program.locate(annotation);
  const insert = (at: number, text: string): TextEdit => ({ start: at, end: at, text });
  const isType = /^(?:Name|Attribute|Subscript|Binary)$/.test(annotation.child(0).kind);
  if (isType && writesUnions(program)) return { edits: [insert(end, " | None")] };

  const edits = [insert(start, "Optional["), insert(end, "]")];
  const owner = header.scope.resolve("Optional");
  if (!owner) return { edits, imports: ["from typing import Optional"] };
  const isImported = program.mentions
    .get("Optional")
    ?.filter((mention) => mention.owner === owner && mention.role !== "read")
    .every(
      ({ statement }) => /^typing/.test(statement.node.value) && !statement.parent && statement.start < header.start,
    );
  return isImported ? { edits } : undefined;
}

function writesUnions({ statements, mentions }: Program): boolean {
  const isLazy = mentions.get("annotations")?.some(({ statement }) => statement.node.value === "__future__");
  const isUnion = ({ kind, value, children, parent }: Node): boolean =>
    kind === "Binary" && value === "|" && parent?.kind === "Annotation" && isConstant(children[1], "None");
  return isLazy || statements.some(({ node, nodes }) => node.kind === "Def" && nodes.some(isUnion));
}

function insertGuards(
  guards: readonly { name: string; value: string }[],
  header: PythonStatement,
  program: Program,
): TextEdit | undefined {
  const [first, second] = program.bodyOf(header) as [PythonStatement, PythonStatement?];
  const [before, after] = isDocstring(first) ? [first, second as PythonStatement] : [header, first];
  const sharesLine = program.lineOf(before.end) === program.lineOf(after.start);
  if (sharesLine && before !== header) return undefined;
  const outer = program.indentationAt(header);
  const defaultStep = /^\t/m.test(program.code) ? "\t" : "    ";
  const inner = sharesLine ? outer + defaultStep : program.indentationAt(after);
  const step = inner.startsWith(outer) ? inner.slice(outer.length) : defaultStep;
  const text = guards
    .map(({ name, value }) => `\n${inner}if ${name} is None:\n${inner}${step}${name} = ${value}`)
    .join("");
  const gap: Span = program.locate({ start: before.end, end: after.start });
  if (sharesLine) return { ...gap, text: `${text}\n${inner}` };
  // A comment after the colon or the docstring stays on its line.
  const lineEnd = program.code.indexOf("\n", gap.start);
  return /^\s*\\/.test(program.code.slice(gap.start, lineEnd)) ? undefined : { start: lineEnd, end: lineEnd, text };
}
