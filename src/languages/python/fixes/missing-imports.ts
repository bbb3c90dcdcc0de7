import { stem } from "../../../files/slash-path.js";
import { groupBy } from "../../../group-by.js";
import type { Fixer } from "../../fixer.js";
import type { Node } from "../syntax/tree.js";
import { callOf, isInAnnotation } from "./mentions.js";
import { type Program, readProgram } from "./program.js";
import { MEMBERS, MODULE_ATTRIBUTES, MODULES, RIVALS, SUBMODULES } from "./standard-names.js";

/** `from module import member`, or `import module` if there is no member. */
interface Import {
  module: string;
  member?: string;
}

/** The names that come from one module make one fix, so that they share a statement. */
export const fixMissingImports: Fixer = ({ code, filename, faults }) => {
  const program = readProgram(code);
  if (!program) return [];
  const ownModule = filename && stem(filename.replaceAll("\\", "/"));
  const found = faults.flatMap((fault) => {
    const imports = importsFor(code.slice(fault.start, fault.end), program);
    // A file that is named like a standard module would import itself.
    return imports[0] && imports[0].module !== ownModule ? [{ fault, imports, first: imports[0] }] : [];
  });
  const groups = groupBy(found, ({ first, fault }) => (first.member ? first.module : fault));
  return [...groups].map(([module, group]) => {
    const all = group.flatMap(({ imports }) => imports);
    const names = [...new Set(all.map((one) => one.member ?? one.module))].sort();
    const imports =
      typeof module === "string"
        ? [`from ${module} import ${names.join(", ")}`]
        : names.map((name) => `import ${name}`);
    return { faults: group.map(({ fault }) => fault), change: { edits: [], imports } };
  });
};

/** Gives nothing unless every use of the name points to the same source. */
function importsFor(name: string, { mentions, code }: Program): Import[] {
  const all = mentions.get(name) ?? [];
  // A name that is a variable elsewhere in the code is more likely out of its scope than not imported.
  if (all.some(({ role, node }) => role !== "read" && node.kind !== "Alias")) return [];
  const imports = all.filter(({ owner }) => !owner).map(({ node }) => importFor(node));
  const sources = new Set(imports.map((one) => one && (one.member ? one.module : "")));
  if (sources.size > 1 || sources.has(undefined)) return [];
  return imports[0]?.member && RIVALS.get(imports[0].module)?.test(code) ? [] : (imports as Import[]);
}

function importFor(node: Node): Import | undefined {
  const { value: name, parent } = node;
  const attribute = parent?.kind === "Attribute" ? parent.value : undefined;
  if (attribute) {
    const submodule = SUBMODULES.find((path) => `${attributePath(node)}.`.startsWith(`${path}.`));
    if (submodule) return { module: submodule };
    if (MODULES.has(name) || MODULE_ATTRIBUTES.get(name)?.has(attribute)) return { module: name };
  }
  const member = MEMBERS.get(name);
  if (!member) return undefined;
  const isCalled = callOf(node) !== undefined;
  const fits = {
    type: !isCalled && !attribute && (isInAnnotation(node) || parent?.kind === "Subscript"),
    function: isCalled || parent?.kind === "Decorator",
    class: isCalled || isInAnnotation(node) || /^[A-Z]/.test(name) || CLASS_METHOD.test(attribute ?? ""),
  };
  return fits[member.kind] ? { module: member.module, member: name } : undefined;
}

const CLASS_METHOD =
  /^(?:now|utcnow|today|strptime|combine|(?:utc)?from(?:timestamp|isoformat|ordinal|_iterable)|utc)$/;

function attributePath(node: Node): string {
  return node.parent?.kind === "Attribute" ? `${node.value}.${attributePath(node.parent)}` : node.value;
}
