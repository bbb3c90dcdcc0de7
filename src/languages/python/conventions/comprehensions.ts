import type { CodeChange } from "../../editing.js";
import { isHole } from "../../excerpts/holes.js";
import { indentationOf, type Source } from "../../source.js";
import { type Mention, mentionsIn } from "../fixes/mentions.js";
import { callsFunction, methodOf } from "../idioms/idiom.js";
import { lastName } from "../shapes.js";
import type { PythonStatement } from "../syntax/statement.js";
import { flatten, type Node } from "../syntax/tree.js";
import { headersAbove } from "./definitions.js";
import { type Finder, LINE_WIDTH, oneChange } from "./finder.js";

/** These would act on the comprehension's own scope, or are not allowed in it. */
const SCOPE_KINDS = /^(?:Walrus|Yield|Await|Lambda)$/;
const SCOPE_NAMES = /^(?:super|locals|vars|dir|eval|exec)$/;
const READS_AT_ONCE = /^(?:sum|any|all|min|max|sorted|tuple|list|set|dict|join|next)$/;

/** A loop right after `name = []`, with all the statements of its outermost function. */
interface Candidate {
  creation: PythonStatement;
  loop: PythonStatement;
  statements: readonly PythonStatement[];
}

export const comprehensions: Finder = {
  choices: [
    {
      id: "list-building",
      topic: "Building a list",
      ways: {
        comprehension: {
          words: "list comprehensions",
          instruction: "Build a list with a comprehension where a loop would only append to it.",
          example: "def double(numbers):\n    doubled = [number * 2 for number in numbers]\n    return doubled",
          patterns: ["list-comprehension"],
        },
        "append-loop": {
          words: "loops that append",
          instruction: "Build a list with a loop that appends to it, not with a comprehension.",
          example:
            "def double(numbers):\n    doubled = []\n    for number in numbers:\n        doubled.append(number * 2)\n    return doubled",
          patterns: ["loop-transform", "loop-filter"],
        },
      },
    },
  ],

  observe({ source, isPartial, isFragment, use }) {
    const candidates: Candidate[] = [];
    let statements: PythonStatement[] = [];
    return {
      statement(statement) {
        const { node, scope, previous } = statement;
        if (statements.length > 0 || node.kind === "Def") statements.push(statement);
        if (scope.kind !== "function") return;
        if (node.kind === "For" && !node.isAsync && previous && makesEmptyList(previous.node))
          candidates.push({ creation: previous, loop: statement, statements });
        const value = /^(?:Assign|AnnotatedAssign|Return)$/.test(node.kind) ? node.children.at(-1) : undefined;
        if (value?.kind === "Comprehension" && value.value === "list" && value.children.length === 2)
          use({ choice: "list-building", way: "comprehension", start: value.start, end: value.start + 1 });
      },
      close(header) {
        if (header === statements[0]) statements = [];
      },
      end() {
        // Code that is not shown may read the loop's variable.
        if (candidates.length === 0 || isFragment || (isPartial && source.lines.some(isHole))) return;
        for (const candidate of candidates) {
          const body = appendingBody(candidate);
          if (!body || !keepsVariables(candidate, body)) continue;
          const { start, end } = candidate.loop;
          const rewrites = (): CodeChange[] => asComprehension(candidate, body, source);
          use({ choice: "list-building", way: "append-loop", start, end, rewrites });
        }
      },
    };
  },
};

function makesEmptyList({ kind, children }: Node): boolean {
  const value = children.at(-1);
  const isAssignment = kind === "AnnotatedAssign" || (kind === "Assign" && children.length === 2);
  return (
    isAssignment &&
    children[0]?.kind === "Name" &&
    value?.kind === "List" &&
    value.children.length === 0 &&
    !value.parenthesized
  );
}

/** The loop's `if` headers and then its one `append`, if it holds nothing else. */
function appendingBody({ creation, loop, statements }: Candidate): PythonStatement[] | undefined {
  const body: PythonStatement[] = [];
  for (let header = loop; header.first; header = header.first) {
    if (header.first !== header.last || (header !== loop && header.node.kind !== "If")) return undefined;
    body.push(header.first);
  }
  const last = body.at(-1)?.node;
  if (last?.kind !== "Expression" || methodOf(last) !== "append") return undefined;
  const [callee, item, extra] = last.child(0).children;
  const list = callee?.child(0);
  if (list?.kind !== "Name" || list.value !== creation.node.child(0).value) return undefined;
  if (!item || extra || /Starred|Keyword/.test(item.kind) || statements.some(({ opener }) => opener === loop))
    return undefined;
  return [loop, ...body].some(({ nodes }) => nodes.some(needsScope)) || headersAbove(loop).some(mayCatch)
    ? undefined
    : body;
}

/** A generator that is kept for later reads the loop's variable later too. */
function needsScope({ kind, value, parent }: Node): boolean {
  if (kind === "Comprehension" && value === "generator")
    return parent?.kind !== "Call" || !READS_AT_ONCE.test(lastName(parent) ?? "");
  return SCOPE_KINDS.test(kind) || (kind === "Name" && SCOPE_NAMES.test(value));
}

/** Code that goes on after an exception would see the items that the loop had appended until then. */
function mayCatch({ node, opener }: PythonStatement): boolean {
  if (node.kind === "With") return !node.children.every((item) => callsFunction(item.child(0), "open"));
  return (opener?.node ?? node).kind === "Try";
}

/** Whether nothing reads the list while it grows, and nothing reads the loop's variables after it. */
function keepsVariables({ creation, loop, statements }: Candidate, body: readonly PythonStatement[]): boolean {
  const { scope } = loop;
  const list = creation.node.child(0).value;
  const targets = flatten(loop.node.child(0));
  if (!targets.every(({ kind }) => /^(?:Name|Tuple|List|Starred)$/.test(kind))) return false;
  const variables = targets.filter(({ kind }) => kind === "Name").map(({ value }) => value);
  if ([list, ...variables].some((name) => scope.declared?.has(name)) || scope.used.has("locals")) return false;
  const mentions = statements.flatMap(mentionsIn).filter(({ owner }) => owner === scope);

  const ofList = mentions.filter(({ name }) => name === list);
  const isInLoop = ({ statement }: Mention): boolean => statement === loop || body.includes(statement);
  if (ofList.filter(isInLoop).length > 1 || ofList.some(({ statement }) => statement.scope !== scope)) return false;
  const around = headersAbove(loop);
  const isBoundByOwnLoop = ({ name, node, statement }: Mention): boolean =>
    statement.scope === scope &&
    [statement, ...headersAbove(statement)].some((header) => {
      if (header.node.kind !== "For" || header.scope !== scope || around.includes(header)) return false;
      const target = flatten(header.node.child(0));
      return header === statement
        ? target.includes(node)
        : target.some((one) => one.access === "store" && one.kind === "Name" && one.value === name);
    });
  return mentions.filter(({ name }) => variables.includes(name)).every(isBoundByOwnLoop);
}

function asComprehension(
  { creation, loop }: Candidate,
  body: readonly PythonStatement[],
  source: Source,
): CodeChange[] {
  const append = body.at(-1) as PythonStatement;
  const span = { start: creation.node.child(-1).start, end: append.end };
  if (source.slice(span).includes("#")) return [];
  const operand = (node: Node): string =>
    node.kind === "Ternary" || (node.kind === "Tuple" && !node.parenthesized)
      ? `(${source.slice(node)})`
      : source.slice(node);
  const clauses = [
    source.slice(append.node.child(0).child(1)),
    `for ${source.slice(loop.node.child(0))} in ${operand(loop.node.child(1))}`,
    ...body.slice(0, -1).map(({ node }) => `if ${operand(node.child(0))}`),
  ];
  const { line, column } = source.position(span.start);
  const oneLine = `[${clauses.join(" ")}]`;
  if (column - 1 + oneLine.length <= LINE_WIDTH && !oneLine.includes("\n"))
    return oneChange({ ...span, text: oneLine });
  const margin = indentationOf(source.lines[line - 1] ?? "");
  const inner = margin + (margin.includes("\t") ? "\t" : "    ");
  return oneChange({ ...span, text: `[\n${clauses.map((clause) => `${inner}${clause}\n`).join("")}${margin}]` });
}
