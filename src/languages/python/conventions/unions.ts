import type { Choice } from "../../conventions.js";
import type { CodeChange } from "../../editing.js";
import { dottedName, isConstant, lastName, origin } from "../shapes.js";
import { contentOf } from "../syntax/quoting.js";
import type { PythonStatement } from "../syntax/statement.js";
import type { Node } from "../syntax/tree.js";
import { headersAbove } from "./definitions.js";
import { type Finder, type FinderContext, oneChange } from "./finder.js";

const TYPING_UNION = /^(?:builtins\.)?(?:(?:typing|typing_extensions)\.)?(?:Optional|Union)$/;
const BUILTIN_TYPE =
  /^builtins\.(?:int|float|complex|str|bytes|bytearray|bool|object|type|list|dict|tuple|(?:frozen)?set)$/;
const LOWER_CASE_CLASS = /^(?:datetime\.(?:datetime|date|time|timedelta)|collections\.(?:deque|defaultdict))$/;
/** Some capitalized names, such as `threading.Lock`, are functions, which have no `|`. */
const MAY_BE_FUNCTION = /^(?:builtins\.)?(?:threading|multiprocessing)\.|\.(?:NamedTuple|TypedDict)$/;

function unionChoice(id: string, topic: string, where: string, header: string): Choice {
  const example = (type: string): string => `${header}from typing import Optional\n\nlimit: ${type} = None`;
  return {
    id,
    topic,
    ways: {
      typing: {
        words: `Optional and Union${where}`,
        instruction: `Write \`Optional[X]\` and \`Union[X, Y]\`${where}, not \`X | None\`.`,
        example: example("Optional[int]"),
      },
      bar: {
        words: `X | None${where}`,
        instruction: `Write \`X | None\` and \`X | Y\`${where}, not \`Optional\` or \`Union\`.`,
        example: example("int | None"),
      },
    },
  };
}

/**
 * `X | None` raises before Python 3.10, unless annotations are postponed. The two cases are counted apart, so a bar is
 * written where it runs only for a project that already runs it.
 */
export const unions: Finder = {
  choices: [
    unionChoice("union-types", "Optional types", "", ""),
    unionChoice(
      "postponed-union-types",
      "Optional types in postponed annotations",
      " under `from __future__ import annotations`",
      "from __future__ import annotations\n",
    ),
  ],

  observe(context) {
    const { names, use } = context;
    const classes = new Set<string>();
    /** An import in a body, as under `if TYPE_CHECKING:`, may not have run when an annotation does. */
    const importedAtTop = new Map<string, number>();

    function visit(node: Node, statement: PythonStatement): void {
      const isBar = node.kind === "Binary" && node.value === "|";
      const members = isBar ? operandsOf(node) : typingMembers(node, statement, context);
      const isPostponed = names.imports.get("annotations") === "__future__.annotations";
      if (members && (isPostponed || isEvaluated(statement))) {
        const union = { node, members, statement, isPostponed };
        use({
          choice: isPostponed ? "postponed-union-types" : "union-types",
          way: isBar ? "bar" : "typing",
          start: node.start,
          end: node.end,
          rewrites() {
            if (context.source.slice(node).includes("#") || members.some(({ kind }) => kind === "Starred")) return [];
            return isBar ? withTyping(union, importedAtTop, context) : withBars(union, classes, context);
          },
        });
      }
      for (const inner of members ?? typesIn(node)) visit(inner, statement);
    }

    return {
      statement({ node, depth }) {
        if (node.kind === "Class") classes.add(node.value);
        if (node.kind !== "ImportFrom" || node.value !== "typing" || depth > 0) return;
        for (const { value, children } of node.children)
          if (children.length === 0 && !importedAtTop.has(value)) importedAtTop.set(value, node.start);
      },
      visit: {
        Annotation: (node, statement) => statement.node.kind === "TypeAlias" || visit(node.child(0), statement),
      },
    };
  },
};

interface Union {
  node: Node;
  members: readonly Node[];
  statement: PythonStatement;
  isPostponed: boolean;
}

/** A bar in an annotation that never runs does not show that the project's Python could run it. */
function isEvaluated(statement: PythonStatement): boolean {
  if (statement.node.kind === "AnnotatedAssign" && statement.scope.kind === "function") return false;
  return !headersAbove(statement).some(({ nodes }) => nodes.some(({ value }) => value === "TYPE_CHECKING"));
}

function operandsOf(node: Node): Node[] {
  return node.kind === "Binary" && node.value === "|" ? node.children.flatMap(operandsOf) : [node];
}

function typingMembers(node: Node, statement: PythonStatement, { names }: FinderContext): readonly Node[] | undefined {
  if (node.kind !== "Subscript" || !TYPING_UNION.test(origin(node.child(0), statement, names) ?? "")) return undefined;
  return node.child(1).kind === "Tuple" ? node.child(1).children : [node.child(1)];
}

/** The arguments of `Literal`, and those of `Annotated` after the first, are values and no types. */
function typesIn(node: Node): readonly Node[] {
  if (node.kind === "Tuple" || node.kind === "List") return node.children;
  if (node.kind !== "Subscript" || lastName(node.child(0)) === "Literal") return [];
  return lastName(node.child(0)) === "Annotated" ? node.child(1).children.slice(0, 1) : [node.child(1)];
}

function withBars(union: Union, classes: ReadonlySet<string>, { source, names }: FinderContext): CodeChange[] {
  const { node, members, statement, isPostponed } = union;
  const types = members.filter((member) => !isConstant(member, "None"));
  const isOptional = types.length < members.length || origin(node.child(0), statement, names)?.endsWith("Optional");
  const join = (texts: string[]): string => [...texts, ...(isOptional ? ["None"] : [])].join(" | ");
  const replace = (text: string): CodeChange[] => oneChange({ start: node.start, end: node.end, text });
  const [first] = types;
  if (!first) return [];
  // A string has no `|`, so the whole union goes inside the quotes.
  if (types.length === 1 && first.kind === "String" && /^(["'])[\w.]+\1$/.test(first.value))
    return replace(`${first.value[0]}${join([contentOf(first.value)])}${first.value[0]}`);

  const hasBar = (type: Node): boolean => {
    if (type.kind === "Binary") return type.value === "|";
    if (type.kind === "Subscript") return true;
    const name = dottedName(type);
    if (!name || isPostponed || classes.has(name)) return name !== undefined;
    const path = origin(type, statement, names) ?? "";
    return (
      BUILTIN_TYPE.test(path) ||
      LOWER_CASE_CLASS.test(path) ||
      (/\.[A-Z]\w*$/.test(path) && !MAY_BE_FUNCTION.test(path))
    );
  };
  return types.every(hasBar) ? replace(join(types.map((type) => source.slice(type)))) : [];
}

function withTyping(union: Union, importedAtTop: ReadonlyMap<string, number>, context: FinderContext): CodeChange[] {
  const { node, members, statement } = union;
  const types = members.filter((member) => !isConstant(member, "None")).map((type) => context.source.slice(type));
  const isOptional = types.length === 1 && members.length === 2;
  const name = isOptional ? "Optional" : "Union";
  const text = `${name}[${(isOptional ? types : members.map((one) => context.source.slice(one))).join(", ")}]`;
  const edits = [{ start: node.start, end: node.end, text }];
  const owner = statement.scope.resolve(name);
  if (owner === context.names.module && (importedAtTop.get(name) ?? Infinity) < node.start) return [{ edits }];
  // The rest of a fragment's file may use the name for something else.
  return owner || context.isFragment ? [] : [{ edits, imports: [`from typing import ${name}`] }];
}
