import { groupBy } from "../../../group-by.js";
import type { TextEdit } from "../../editing.js";
import { ancestorsOf, contains, type Located } from "../fixes/script.js";
import { isGlobal } from "../scope/globals.js";
import { nameOf } from "../shapes.js";
import { semicolonAfter, withoutSemicolon } from "./semicolons.js";
import { changeOf, type Found, type ScriptChoice, type Tree } from "./tree.js";

/** In a script, an interface of one of these names adds to the one that the platform declares. */
const OF_PLATFORM = /^(?:Window|ImportMeta\w*|Array|ReadonlyArray|\w+(?:Constructor|EventMap|TagNameMap))$/;

export const objectTypes: ScriptChoice = {
  id: "object-types",
  topic: "Object types",
  onlyIn: "typescript",
  ways: {
    interface: {
      words: "interfaces for object types",
      instruction: "Name an object type with `interface`, not with `type`.",
      example: "interface Point {\n  x: number;\n}",
      patterns: ["interface"],
    },
    type: {
      words: "type aliases for object types",
      instruction: "Name an object type with `type`, not with `interface`.",
      example: "type Point = {\n  x: number;\n};",
      patterns: ["type-alias"],
    },
  },
  find: (tree) =>
    tree.all("TSInterfaceDeclaration", "TSTypeAliasDeclaration").flatMap((place) => {
      const { node, start } = place;
      const isInterface = node.type === "TSInterfaceDeclaration";
      const isOpen = isInterface
        ? !needsInterface(place as Found<"TSInterfaceDeclaration">, tree)
        : node.typeAnnotation.type === "TSTypeLiteral" && node.typeAnnotation.members.length > 0;
      if (!isOpen || isAmbient(place, tree)) return [];
      // Only the rest of the file could tell whether the type is merged with another, or is used as a dictionary.
      const rewrites = () => changeOf(tree.isPart ? undefined : (isInterface ? asAlias : asInterface)(place, tree));
      return [{ start, end: node.id.end as number, way: isInterface ? "interface" : "type", rewrites }];
    }),
};

type Declared = Found<"TSInterfaceDeclaration" | "TSTypeAliasDeclaration">;

function isAmbient(place: Located, tree: Tree): boolean {
  const isDeclared = [place, ...ancestorsOf(place)].some(({ node }) => Reflect.get(node, "declare"));
  return isDeclared || /\.d\.[cm]?ts$/i.test(tree.script.filename ?? "");
}

/** An empty interface is there for others to add to. */
function needsInterface(place: Found<"TSInterfaceDeclaration">, tree: Tree): boolean {
  const { node, parent } = place;
  const { name } = node.id;
  if (node.extends?.length || node.body.body.length === 0 || parent.node.type === "ExportDefaultDeclaration")
    return true;
  const isModule = tree.script.file.program.body.some(({ type }) => /^(?:Import|Export)/.test(type));
  return (
    (!isModule && (OF_PLATFORM.test(name) || isGlobal(name, true))) ||
    tree.all("TSThisType").some((one) => contains(place, one)) ||
    tree.once(mergeableByName).get(name)?.length !== 1
  );
}

function mergeableByName(tree: Tree): Map<string | undefined, Located[]> {
  return groupBy(tree.all("TSInterfaceDeclaration", "ClassDeclaration"), ({ node }) => nameOf(node.id));
}

function asAlias({ node, start, end }: Declared, tree: Tree): TextEdit[] {
  const head = (node.typeParameters ?? node.id).end as number;
  const gap = { start: head, end: tree.nextToken(head) };
  return [
    { start, end: start + "interface".length, text: "type" },
    tree.hasComment(gap) ? { start: head, end: head, text: " =" } : { ...gap, text: " = " },
    ...semicolonAfter(end, tree),
  ];
}

function asInterface(place: Declared, tree: Tree): TextEdit[] | undefined {
  const { node, start } = place;
  const head = (node.typeParameters ?? node.id).end as number;
  const gap = { start: head, end: tree.nextToken(tree.nextToken(head) + "=".length) };
  // An alias can be passed where any string is a key, and an interface cannot.
  const dictionaries = [
    ...tree.all("TSIndexSignature"),
    ...tree.all("TSTypeReference").filter((one) => /^(?:Record<\s*(?:string|PropertyKey)|json)/i.test(tree.text(one))),
  ];
  if (tree.code[gap.end] !== "{" || tree.hasComment(gap) || dictionaries.some((one) => !contains(place, one)))
    return undefined;
  return [
    { start, end: start + "type".length, text: "interface" },
    { ...gap, text: " " },
    ...withoutSemicolon(place, tree),
  ];
}
