import { groupBy } from "../../../group-by.js";
import { isFunction, nameOf, objectOf } from "../shapes.js";
import { ancestorsOf, type Located, type Script } from "./script.js";

// Where a script's variables are declared, read and written.

/** The steps that lead from a name up to the whole of a pattern, or through a cast. */
const IN_TARGET =
  /^(?:ObjectProperty\.value|ObjectPattern\.properties|ArrayPattern\.elements|RestElement\.argument|AssignmentPattern\.left|TSParameterProperty\.parameter|TS(?:As|Satisfies|NonNull)Expression\.expression|TSTypeAssertion\.expression)$/;
const WRITES = /^(?:AssignmentExpression\.left|UpdateExpression\.argument|For(?:In|Of)Statement\.left)$/;
const GLOBAL_OBJECT = /^(?:window|globalThis|self|global)$/;

function stepOf({ parent, key }: Located): string {
  return `${parent?.node.type}.${key}`;
}

/** Each name, with the places where it may stand for a variable. Properties and labels are left out. */
export function namesIn({ nodes }: Script): Map<string, Located[]> {
  const isVariable = ({ node, parent, key }: Located): boolean => {
    if (node.type !== "Identifier" && node.type !== "JSXIdentifier") return false;
    if (key === "key" || key === "property") return Reflect.get(parent?.node ?? {}, "computed") === true;
    return (
      !/^(?:label|exported|imported)$/.test(key) && !/^(?:JSXAttribute|PrivateName)$/.test(parent?.node.type ?? "")
    );
  };
  return groupBy(nodes.filter(isVariable), ({ node }): string => Reflect.get(node, "name"));
}

function wholeTarget(name: Located): Located {
  return name.parent && IN_TARGET.test(stepOf(name)) ? wholeTarget(name.parent) : name;
}

export function isWritten(name: Located): boolean {
  return WRITES.test(stepOf(wholeTarget(name)));
}

/** The declarator, as in `name = 1`, that a name is declared by at this place. */
export function declaratorOf(name: Located): Located | undefined {
  const target = wholeTarget(name);
  return stepOf(target) === "VariableDeclarator.id" ? target.parent : undefined;
}

/** The function or the file that a `var` here would belong to. */
export function functionScopeOf(place: Located): Located {
  const ancestors = ancestorsOf(place);
  const isScope = ({ node }: Located): boolean => isFunction(node) || /^(?:StaticBlock|TSModuleBlock)$/.test(node.type);
  return ancestors.find(isScope) ?? (ancestors.at(-1) as Located);
}

/** The part of the code in which a name that is declared at this place hides others, if it is declared here. */
export function scopeDeclaredIn(name: Located): Located | undefined {
  const target = wholeTarget(name);
  if (target.key === "params" || target.key === "param") return target.parent;
  const declaration = declaratorOf(name)?.parent;
  if (declaration?.node.type !== "VariableDeclaration") return undefined;
  return declaration.node.kind === "var" ? functionScopeOf(declaration) : declaration.parent;
}

/** A script's top-level `var` is also a property of the global object. `undefined` stands for a computed one. */
export function propertiesOfGlobalObject({ nodes }: Script): Set<string | undefined> {
  const members = nodes.filter((member) => {
    const object = objectOf(member.node);
    if (object?.type === "Identifier") return GLOBAL_OBJECT.test(object.name);
    return (
      object?.type === "ThisExpression" && !ancestorsOf(member).some(({ node }) => /^Class|Method$/.test(node.type))
    );
  });
  return new Set(members.map(({ node }) => nameOf(node)));
}
