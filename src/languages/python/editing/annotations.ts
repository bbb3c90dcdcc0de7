import type { CodeChange, TextEdit } from "../../editing.js";
import { lastName } from "../shapes.js";
import { namedParameters } from "../syntax/parameters.js";
import type { PythonStatement } from "../syntax/statement.js";
import { flatten, type Node } from "../syntax/tree.js";
import { functionAt, type ParsedPython, parseForEditing } from "./parsed.js";
import { importsForTypes, namesBefore } from "./type-imports.js";

const BLANK = "TYPE";
/** How many arguments each type takes. An annotation runs with its `def`, so a wrong number would raise there. */
const ARGUMENT_COUNTS: readonly (readonly [names: RegExp, count: number])[] = [
  [/^(?:int|float|complex|str|bytes|bool|object|any|Any)$/, 0],
  [/^(?:List|Set|FrozenSet|Optional|Iterable|Iterator|Sequence|Type)$/, 1],
  [/^(?:Dict|Mapping|Callable)$/, 2],
];
/** A type is written with these alone. Anything else, such as a call, would be code that runs. */
const PARTS_OF_TYPES = /^(?:Name|Attribute|Subscript|Tuple|List|Constant|String|Number|Binary|Unary)$/;

/** Default values are left out, since they are never taken from a reply. */
export function headerWithBlanks(code: string, line: number): string | undefined {
  const parsed = parseForEditing(code);
  const { node: header, parent } = functionAt(parsed, line) ?? {};
  if (!header) return undefined;
  const typeOf = (holder: Node): string => {
    const type = holder.find("Annotation");
    return type ? parsed.textOf(type) : BLANK;
  };
  const parameters = namedParameters(header.find("Parameters") as Node).map((parameter, index) => {
    const stars = /\**$/.exec(code.slice(0, parsed.offsetInCode(parameter.start)).slice(-2))?.[0] ?? "";
    const isReceiver = index === 0 && parent?.node.kind === "Class" && /^(?:self|cls)$/.test(parameter.value);
    return isReceiver ? parameter.value : `${stars}${parameter.value}: ${typeOf(parameter)}`;
  });
  return `def ${header.value}(${parameters.join(", ")}) -> ${typeOf(header)}:`;
}

/** Only the missing types are taken from `other`, so its defaults and its layout can change nothing. */
export function withAnnotations(code: string, line: number, other: string): CodeChange | undefined {
  const parsed = parseForEditing(code);
  const ours = functionAt(parsed, line);
  const theirs = ours && headerIn(other, ours.node.value);
  if (!ours || !theirs) return undefined;
  const list = ours.node.find("Parameters") as Node;
  const [own, given] = [list, theirs.header.find("Parameters") as Node].map(namedParameters) as [Node[], Node[]];
  if (own.map(({ value }) => value).join() !== given.map(({ value }) => value).join()) return undefined;

  const used = new Set<string>();
  const typeOf = (holder: Node | undefined): string | undefined => {
    const type = holder?.find("Annotation")?.child(0);
    if (!type || !flatten(type).every(isSound)) return undefined;
    const text = theirs.parsed.textOf(holder?.find("Annotation") as Node);
    if (isDefinedLater(type, ours, parsed)) return JSON.stringify(text);
    for (const { kind, value } of flatten(type)) if (kind === "Name") used.add(value);
    return text;
  };
  const edits: TextEdit[] = [];
  const replace = (start: number, end: number, text: string): void =>
    void edits.push({ start: parsed.offsetInCode(start), end: parsed.offsetInCode(end), text });
  for (const [index, parameter] of own.entries()) {
    const type = parameter.find("Annotation") ? undefined : typeOf(given[index]);
    const [end, value] = [parameter.start + parameter.value.length, parameter.find("Default")];
    if (type) replace(end, value?.start ?? end, value ? `: ${type} = ` : `: ${type}`);
  }
  const result = ours.node.find("Annotation") ? undefined : typeOf(theirs.header);
  if (result) replace(list.end, list.end, ` -> ${result}`);
  const known = namesBefore(ours, parsed);
  const missing = known.has("*") ? [] : [...used].filter((name) => !known.has(name));
  const imports = importsForTypes(missing, code, edits, other);
  return edits.length > 0 && imports ? { edits, imports } : undefined;
}

/** Finds a function's header in text that may hold nothing else, or other code that does not parse. */
function headerIn(text: string, name: string): { header: Node; parsed: ParsedPython } | undefined {
  const start = text.search(new RegExp(`(?:async )?def ${name}\\b`, "u"));
  if (start < 0) return undefined;
  const rest = text.slice(start);
  // The colon is often left off a header that stands alone.
  for (const candidate of [rest, `${rest.trimEnd()}:`]) {
    const parsed = parseForEditing(candidate);
    const header = parsed.statements[0]?.node;
    if (header) return { header, parsed };
  }
  return undefined;
}

function isSound(node: Node): boolean {
  if (node.kind === "Name") return node.value !== BLANK;
  if (node.kind === "Binary")
    return node.value === "|" && !node.children.some(({ kind }) => /Tuple|List|String/.test(kind));
  if (node.kind !== "Subscript") return PARTS_OF_TYPES.test(node.kind);
  const index = node.child(1);
  const count = ARGUMENT_COUNTS.find(([names]) => names.test(lastName(node.child(0)) ?? ""))?.[1];
  return count === undefined || count === (index.kind === "Tuple" ? index.children.length : 1);
}

/** A class is not bound until its body has run, so a type that names one too early has to be quoted. */
function isDefinedLater(type: Node, user: PythonStatement, { statements }: ParsedPython): boolean {
  const encloses = (statement: PythonStatement, inner = user.parent): boolean =>
    inner !== undefined && (inner === statement || (inner.parent !== undefined && encloses(statement, inner.parent)));
  const unbound = statements.filter((one) => one.node.kind === "Class" && (one.start > user.start || encloses(one)));
  return flatten(type).some(({ kind, value }) => kind === "Name" && unbound.some(({ node }) => node.value === value));
}
