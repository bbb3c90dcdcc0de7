import type { TextEdit } from "../../editing.js";
import { ancestorsOf, contains, type Located } from "../fixes/script.js";
import { isWritten, propertiesOfGlobalObject, scopeDeclaredIn } from "../fixes/variables.js";
import { isFunction, nameOf } from "../shapes.js";
import { type Arrow, hasBothForms, type Keyworded, mayBeConstructor, toArrow, toFunction } from "./function-forms.js";
import { runsOnAfter, semicolonAfter, withoutSemicolon } from "./semicolons.js";
import { changeOf, insert, type ScriptChoice, type Tree } from "./tree.js";

/** These call `new` on a function that they are given. */
const CONSTRUCTS = /^(?:construct|controller|service|provider|define|extend|inherits|fn|mockImplementation(?:Once)?)$/;
/** The places in which an arrow function needs no brackets around it. */
const TAKES_ARROW = /^(?:arguments|init|value|elements|body|consequent|alternate|expressions)$/;
const HOLDS_ARROW = /^(?:Assignment(?:Expression|Pattern)|ReturnStatement|JSXExpressionContainer)$/;

export const topLevelFunctions: ScriptChoice = {
  id: "top-level-functions",
  topic: "Top-level functions",
  ways: {
    declaration: {
      words: "function declarations at the top level",
      instruction: "Declare a top-level function with `function`, not as a constant that holds an arrow function.",
      example: "function double(value) {\n  return value * 2;\n}",
      patterns: ["function-declaration"],
    },
    arrow: {
      words: "arrow functions at the top level",
      instruction: "Write a top-level function as a constant that holds an arrow function.",
      example: "const double = (value) => {\n  return value * 2;\n};",
      patterns: ["arrow-function"],
    },
  },
  find(tree) {
    const overloaded = new Set(tree.all("TSDeclareFunction").map(({ node }) => nameOf(node.id)));
    const declarations = tree
      .all("FunctionDeclaration")
      .filter((place) => isTopLevel(place, tree) && !overloaded.has(nameOf(place.node.id)) && hasBothForms(place, tree))
      .map((place) => ({
        start: place.start,
        end: place.node.id?.end as number,
        way: "declaration",
        rewrites: () => changeOf(asConstant(place, tree)),
      }));
    const arrows = tree.all("ArrowFunctionExpression").flatMap((arrow) => {
      const { node, parent: declaration } = arrow.parent;
      if (node.type !== "VariableDeclarator" || declaration?.node.type !== "VariableDeclaration") return [];
      const { kind, declarations: all } = declaration.node;
      // A declaration has no place for the type of the constant.
      if (node.id.type !== "Identifier" || node.id.typeAnnotation || kind !== "const" || all.length > 1) return [];
      if (!isTopLevel(declaration, tree) || !hasBothForms(arrow, tree) || arrow.node.extra?.parenthesized) return [];
      const { name, end } = node.id;
      const rewrites = () => {
        const edits = toFunction(arrow, declaration.start, name, tree);
        return changeOf(edits && [...edits, ...withoutSemicolon(declaration, tree)]);
      };
      return [{ start: declaration.start, end: end as number, way: "arrow", rewrites }];
    });
    return [...declarations, ...arrows];
  },
};

export const callbacks: ScriptChoice = {
  id: "callbacks",
  topic: "Callbacks",
  ways: {
    arrow: {
      words: "arrow functions for callbacks",
      instruction: "Write a callback, or any other function without a name, as an arrow function.",
      example: "items.forEach((item) => {\n  show(item);\n});",
    },
    function: {
      words: "function expressions for callbacks",
      instruction: "Write a callback, or any other function without a name, with `function`.",
      example: "items.forEach(function (item) {\n  show(item);\n});",
    },
  },
  find: (tree) =>
    tree.all("ArrowFunctionExpression", "FunctionExpression").flatMap((place) => {
      const { node, parent, start } = place;
      const isArrow = node.type === "ArrowFunctionExpression";
      const isNamed = isArrow
        ? parent.node.type === "VariableDeclarator" && isTopLevel(parent.parent as Located, tree)
        : node.id;
      const isValue = !/^(?:Class|Export|ExpressionStatement)/.test(parent.node.type);
      if (isNamed || !isValue || !hasBothForms(place, tree)) return [];
      if (!isArrow && mayBeConstructed(place, tree)) return [];
      const rewrites = () =>
        changeOf(isArrow ? asExpression(place as Arrow, tree) : asArrowValue(place as Keyworded, tree));
      const end = Math.min(node.body.start as number, tree.code.indexOf("\n", start));
      return [{ start, end, way: isArrow ? "arrow" : "function", rewrites }];
    }),
};

/** The top level of an indented part of a file is the inside of something else. */
function isTopLevel({ parent, start }: Located, tree: Tree): boolean {
  if (parent?.node.type === "ExportNamedDeclaration") return parent.parent?.node.type === "Program";
  return parent?.node.type === "Program" && !(tree.isPart && tree.marginAt(start) !== "");
}

function asConstant(place: Keyworded, tree: Tree): TextEdit[] | undefined {
  const name = nameOf(place.node.id) as string;
  const isRebound = (mention: Located): boolean =>
    mention.parent !== place && (isWritten(mention) || mention.key === "id" || isAtTop(scopeDeclaredIn(mention)));
  // A script's declarations are properties of the global object, and its constants are not.
  const isGlobal = tree.once(globalProperties).has(name) || tree.once(globalProperties).has(undefined);
  if (tree.isPart || isGlobal || tree.mentions(name).some(isRebound)) return undefined;
  if (mayBeConstructor(name, place, tree) || mayRunEarlier(name, place, tree)) return undefined;
  const edits = toArrow(place, `const ${name} = `, tree);
  return edits && [...edits, ...semicolonAfter(place.end, tree)];
}

function isAtTop(scope: Located | undefined): boolean {
  return scope?.node.type === "Program";
}

function globalProperties({ script }: Tree): Set<string | undefined> {
  return propertiesOfGlobalObject(script);
}

/** Whether code above a declaration may reach it, directly or through other functions and classes. */
function mayRunEarlier(name: string, declaration: Located, tree: Tree): boolean {
  const reached = new Set([name]);
  for (const one of reached) {
    for (const mention of tree.mentions(one)) {
      if (mention.key === "id" || contains(declaration, mention)) continue;
      if (/^(?:ExportSpecifier|TSTypeQuery|TSTypeReference)$/.test(mention.parent?.node.type ?? "")) continue;
      const caller = definitionAround(mention);
      if (caller !== undefined) reached.add(caller);
      else if (mention.start < declaration.start) return true;
    }
  }
  return false;
}

/** The name of the top-level function or class that must be called before the code at a place can run. */
function definitionAround(place: Located): string | undefined {
  const path = ancestorsOf(place).reverse();
  const [outer, next, member] = path.filter(({ node }) => !/^(?:Program|Export\w+|VariableDecl\w+)$/.test(node.type));
  if (!outer) return undefined;
  const holder = outer.key === "init" ? (outer.parent as Located) : outer;
  const name = nameOf(Reflect.get(holder.node, "id"));
  if (isFunction(outer.node)) return name;
  const isPlainClass = outer.node.type === "ClassDeclaration" && !outer.node.decorators?.length;
  if (!isPlainClass || next?.node.type !== "ClassBody" || !member) return undefined;
  const runsAtOnce = next.node.body.some(
    (node) => node.type === "StaticBlock" || (!isFunction(node) && Reflect.get(node, "static")),
  );
  const isInHead = [...path, place].some(({ key, parent }) => parent === member && key !== "body" && key !== "value");
  return runsAtOnce || isInHead ? undefined : name;
}

function mayBeConstructed(place: Located & { parent: Located }, tree: Tree): boolean {
  const { node } = place.parent;
  if (place.key === "callee") return node.type === "NewExpression";
  if (place.key === "object") return nameOf(node) === "prototype";
  if (node.type === "CallExpression") return CONSTRUCTS.test(nameOf(node.callee) ?? "");
  const name = nameOf(Reflect.get(node, "id") ?? Reflect.get(node, "left") ?? Reflect.get(node, "key"));
  if (name === undefined) return false;
  const isMade = tree.once(constructedNames).has(name);
  return isMade || /^(?:constructor|controller|exports)$/.test(name) || mayBeConstructor(name, place, tree);
}

function constructedNames(tree: Tree): Set<string | undefined> {
  return new Set(tree.all("NewExpression").map(({ node }) => nameOf(node.callee)));
}

function asArrowValue(place: Keyworded, tree: Tree): TextEdit[] | undefined {
  const { node, key, parent, end } = place;
  // The rest of the file may call `new` on a function that has been given a name.
  if (tree.isPart && key !== "arguments" && parent.node.type !== "JSXExpressionContainer") return undefined;
  if (node.extra?.parenthesized || TAKES_ARROW.test(key) || HOLDS_ARROW.test(parent.node.type))
    return toArrow(place, "", tree);
  const edits = toArrow(place, "(", tree);
  return edits && [...edits, insert(end, ")")];
}

function asExpression(arrow: Arrow, tree: Tree): TextEdit[] | undefined {
  // A bracket on the next line starts a statement after an arrow function, and calls a `function`.
  if (!arrow.node.extra?.parenthesized && runsOnAfter(arrow.end, tree)) return undefined;
  return toFunction(arrow, arrow.start, "", tree);
}
