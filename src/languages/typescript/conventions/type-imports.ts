import type { ImportDeclaration } from "@babel/types";
import type { TextEdit } from "../../editing.js";
import { ancestorsOf, contains, type Located } from "../fixes/script.js";
import { changeOf, type Found, insert, type ScriptChoice, type Tree } from "./tree.js";

type Specifier = ImportDeclaration["specifiers"][number];

const NAMES_A_TYPE = /^TS(?:TypeReference|TypeQuery|ExpressionWithTypeArguments)$/;
/** Compiled JSX calls these, although the code does not name them. */
const JSX_FACTORY = /^(?:React|h|jsx|Fragment)$/;

export const typeImports: ScriptChoice = {
  id: "type-imports",
  topic: "Imports of types",
  onlyIn: "typescript",
  ways: {
    marked: {
      words: "`import type` for types",
      instruction: "Mark an import with `type` if it is used only as a type.",
      example: 'import type { Point } from "geometry";\nlet origin: Point;',
    },
    plain: {
      words: "plain imports for types",
      instruction: "Import types as values are imported, without `type`.",
      example: 'import { Point } from "geometry";\nlet origin: Point;',
      isOmission: true,
    },
  },
  find: (tree) =>
    tree.all("ImportDeclaration").flatMap((place) => {
      const { node, start } = place;
      const span = { start, end: start + "import".length };
      if (node.importKind === "type") return [{ ...span, way: "marked" }];
      const types = tree.isPart ? [] : node.specifiers.filter((one) => !isMarked(one) && isOnlyType(one, tree));
      if (types.length === 0) return node.specifiers.some(isMarked) ? [{ ...span, way: "marked" }] : [];
      return [{ ...span, way: "plain", rewrites: () => changeOf(marked(place, types, tree)) }];
    }),
};

function isMarked(specifier: Specifier): boolean {
  return specifier.type === "ImportSpecifier" && specifier.importKind === "type";
}

function isOnlyType({ local }: Specifier, tree: Tree): boolean {
  if (JSX_FACTORY.test(local.name) && tree.all("JSXElement", "JSXFragment").length > 0) return false;
  const mentions = tree.mentions(local.name).filter(({ node }) => node !== local);
  return mentions.length > 0 && mentions.every((mention) => isType(mention) && !mayBeMetadata(mention, tree));
}

function isType({ parent }: Located): boolean {
  if (parent?.node.type === "TSQualifiedName") return isType(parent);
  if (parent?.node.type !== "ExportSpecifier") return NAMES_A_TYPE.test(parent?.node.type ?? "");
  return [parent, parent.parent].some((one) => Reflect.get(one?.node ?? {}, "exportKind") === "type");
}

/** The compiler may hand the types in the signatures of a decorated class to its decorators, as values. */
function mayBeMetadata(mention: Located, tree: Tree): boolean {
  const decorators = tree.all("Decorator");
  if (decorators.length === 0) return false;
  const body = ancestorsOf(mention).find(({ node }) => /^(?:ClassBody|BlockStatement)$/.test(node.type));
  if (body?.node.type !== "ClassBody") return false;
  return decorators.some((one) => one.parent === body.parent || contains(body, one));
}

function marked(place: Found<"ImportDeclaration">, types: readonly Specifier[], tree: Tree): TextEdit[] | undefined {
  const { node, start } = place;
  const [first, second] = node.specifiers as [Specifier, Specifier?];
  if (node.attributes?.length || node.phase) return undefined;
  const named = types.filter(({ type }) => type === "ImportSpecifier");
  const isAll = node.specifiers.every((one) => isMarked(one) || types.includes(one));
  const canDrop = isAll && !keepsUnusedImports(tree);
  if (canDrop && (first.type === "ImportSpecifier" || !second)) {
    const inner = node.specifiers.filter(isMarked).map((one) => one.start as number);
    return [
      insert(start + "import".length, " type"),
      ...inner.map((at) => ({
        start: at,
        end: at + (/^type\s*/.exec(tree.code.slice(at))?.[0].length ?? 0),
        text: "",
      })),
    ];
  }
  if (first.type !== "ImportDefaultSpecifier" || !types.includes(first) || !second)
    return named.map((one) => insert(one.start as number, "type "));
  // A default import can be marked only in a statement of its own.
  const rest = tree.nextToken(tree.nextToken(first.end as number) + ",".length);
  if (tree.hasComment({ start, end: rest })) return undefined;
  const semicolon = tree.text(place).endsWith(";") ? ";" : "";
  const own = `import type ${first.local.name} from ${tree.text(node.source)}${semicolon}`;
  return [{ start, end: rest, text: `${own}\n${tree.marginAt(start)}import ` }];
}

/** Under these settings a plain import runs its module even if it brings only types, and `import type` would not. */
function keepsUnusedImports({ options: { project } }: Tree): boolean {
  return (project?.folders ?? []).some((folder) =>
    project
      ?.list(folder)
      .some((name) => /^tsconfig.*\.json$/.test(name) && project.parsed(project.path.join(folder, name), keepsImports)),
  );
}

function keepsImports(settings: string): boolean {
  return /^(?!\s*\/[/*]).*"(?:verbatimModuleSyntax|preserveValueImports|importsNotUsedAsValues)"\s*:\s*(?:true|"preserve"|"error")/m.test(
    settings,
  );
}
