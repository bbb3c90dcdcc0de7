import type { TextEdit } from "../../editing.js";
import { ancestorsOf, type Located } from "../fixes/script.js";
import { isFunction, nameOf } from "../shapes.js";
import { claimMargin, movableLines, unitOf } from "./indentation.js";
import { semicolonOf } from "./semicolons.js";
import { type Found, insert, type Tree } from "./tree.js";

// How one form of function is written as the other, and which functions have only one form.

export type Arrow = Found<"ArrowFunctionExpression">;
export type Keyworded = Found<"FunctionDeclaration" | "FunctionExpression">;

/** Each of these means one thing in an arrow function, and another in a `function`. */
const OF_CALLER = /^(?:this|arguments|eval)$/;

/** Whether a function would do the same in the other form, as far as its own text tells. */
export function hasBothForms(place: Found<(Arrow | Keyworded)["node"]["type"]>, tree: Tree): boolean {
  const bound = tree.once(functionsWithContext);
  const { generator, params, returnType } = place.node;
  const returned = returnType?.type === "TSTypeAnnotation" ? returnType.typeAnnotation : undefined;
  // The compiler narrows types after a call to one of these only if it is declared with `function`.
  const narrows = returned?.type === "TSNeverKeyword" || (returned?.type === "TSTypePredicate" && returned.asserts);
  const names = params.flatMap((param) => nameOf(param) ?? []);
  return !generator && !narrows && !bound.has(place) && new Set(names).size === names.length;
}

function functionsWithContext(tree: Tree): Set<Located> {
  const bound = new Set<Located>();
  const mentions = [
    ...tree.all("ThisExpression", "Super"),
    ...tree.all("MetaProperty").filter(({ node }) => node.meta.name === "new"),
    ...tree
      .all("Identifier", "JSXIdentifier")
      .filter(({ node, key }) => key !== "property" && OF_CALLER.test(node.name)),
  ];
  for (const mention of mentions) {
    for (let inner: Located = mention; inner.parent; inner = inner.parent) {
      const { node } = inner.parent;
      if (!isFunction(node) || inner.key === "key" || inner.key === "decorators") continue;
      bound.add(inner.parent);
      if (node.type !== "ArrowFunctionExpression") break;
    }
  }
  return bound;
}

/** Whether the code may treat the function of this name as a class, or as an object with properties of its own. */
export function mayBeConstructor(name: string, place: Located, tree: Tree): boolean {
  // A capital starts the name of a component too.
  if (/^_*[A-Z]/.test(name) && !tree.once(placesWithJsx).has(place)) return true;
  return tree.mentions(name).some(({ key, parent }) => {
    if (key === "object") return nameOf(parent?.node) === "prototype" || parent?.key === "left";
    if (key === "callee") return parent?.node.type === "NewExpression";
    return key === "superClass" || (key === "right" && Reflect.get(parent?.node ?? {}, "operator") === "instanceof");
  });
}

function placesWithJsx(tree: Tree): Set<Located> {
  return new Set(tree.all("JSXElement", "JSXFragment").flatMap((element) => ancestorsOf(element)));
}

/** Writes `lead` and an arrow function in place of a `function`. */
export function toArrow({ node, start }: Keyworded, lead: string, tree: Tree): TextEdit[] | undefined {
  const { code } = tree;
  const generics = node.typeParameters?.type === "TSTypeParameterDeclaration" ? node.typeParameters : undefined;
  const head = { start, end: node.typeParameters?.start ?? code.indexOf("(", start) };
  const gap = { start: tree.previousTokenEnd(node.body.start as number), end: node.body.start as number };
  if (tree.hasComment(head) || tree.hasComment(gap)) return undefined;
  const edits = [
    { ...head, text: lead + (node.async ? "async " : "") },
    { ...gap, text: " => " },
  ];
  // Where JSX is allowed, `<T>` would open an element.
  const [only, second] = generics?.params ?? [];
  const mayBeJsx = !/\.ts$/i.test(tree.script.filename ?? "");
  if (only && !second && !only.constraint && mayBeJsx && code[tree.nextToken(only.end as number)] !== ",")
    edits.push(insert(only.end as number, ","));
  return edits;
}

/** Writes a `function` in place of an arrow function and whatever stands before it from the offset `from`. */
export function toFunction(arrow: Arrow, from: number, name: string, tree: Tree): TextEdit[] | undefined {
  const { node, start, end } = arrow;
  const { code } = tree;
  const signature = node.async ? tree.nextToken(start + "async".length) : start;
  const isBare = node.params[0]?.start === signature;
  let body = node.body.start as number;
  while (code[tree.previousTokenEnd(body) - 1] === "(") body = tree.previousTokenEnd(body) - 1;
  const head = { start: from, end: signature };
  const gap = { start: tree.previousTokenEnd(tree.previousTokenEnd(body) - "=>".length), end: body };
  if (tree.hasComment(head) || tree.hasComment(gap)) return undefined;
  const edits = [{ ...head, text: `${node.async ? "async " : ""}function ${name}${isBare ? "(" : ""}` }];
  const close = isBare ? ") " : " ";
  if (node.body.type === "BlockStatement") return [...edits, { ...gap, text: close }];

  const [margin, unit] = [tree.marginAt(from), tree.once(unitOf)];
  // The brackets around an object were there only to tell it from a block.
  const brackets = Number(node.body.type === "ObjectExpression" && /^\(\{[\s\S]*\}\)$/.test(code.slice(body, end)));
  const lines = tree.text(gap).includes("\n") ? [] : movableLines({ start: body, end }, tree);
  return [
    ...edits,
    claimMargin(from, tree),
    { start: gap.start, end: body + brackets, text: `${close}{\n${margin}${unit}return ` },
    ...lines.map((line) => insert(line.start, unit)),
    { start: end - brackets, end, text: `${tree.once(semicolonOf)}\n${margin}}` },
  ];
}
