import type { TextEdit } from "../../editing.js";
import { ancestorsOf, contains, type Located } from "../fixes/script.js";
import { scopeDeclaredIn } from "../fixes/variables.js";
import { isFunction, nameOf, objectOf } from "../shapes.js";
import { claimMargin, movableLines } from "./indentation.js";
import { semicolonOf } from "./semicolons.js";
import { changeOf, type Found, type ScriptChoice, spanOf, type Tree } from "./tree.js";

type Call = Found<"CallExpression">;

/** `await` takes the whole of such an expression without brackets. */
const BINDS_TIGHTLY = /^(?:Identifier|(?:Optional)?(?:Call|Member)Expression|(?:New|Await|Array)Expression)$/;

export const promises: ScriptChoice = {
  id: "promises",
  topic: "Promises",
  ways: {
    await: {
      words: "`await`",
      instruction: "Wait for a promise with `await`, not with `.then`.",
      example: "async function title() {\n  const page = await load();\n  return page.title;\n}",
      patterns: ["await"],
    },
    // A way that was named `then` would make this table look like a promise.
    chain: {
      words: "`.then`",
      instruction: "Go on from a promise with `.then`, not with `await`.",
      example: "async function title() {\n  return load().then((page) => page.title);\n}",
      patterns: ["promise-then"],
    },
  },
  find: (tree) => [
    ...tree.all("AwaitExpression").map(({ start }) => ({ start, end: start + "await".length, way: "await" })),
    ...tree
      .all("CallExpression")
      .filter((call) => objectOf(call.node.callee) && nameOf(call.node.callee) === "then" && couldAwait(call))
      .map((call) => ({
        ...spanOf(Reflect.get(call.node.callee, "property")),
        way: "chain",
        rewrites: () => changeOf(awaited(call, tree)),
      })),
  ],
};

/** Only the last `.then` of a chain counts, and only if its function waits for the chain or returns it. */
function couldAwait(call: Located): boolean {
  const { key, parent } = call;
  if (key === "object" && parent?.key === "callee")
    return nameOf(parent.node) !== "then" && couldAwait(parent.parent as Located);
  return key === "body" || /^(?:ReturnStatement|AwaitExpression)$/.test(parent?.node.type ?? "");
}

/** In an async function, gives the callback's parameter a statement of its own, and lets the callback's body follow. */
function awaited(call: Call, tree: Tree): TextEdit[] | undefined {
  const [callback, onFailure] = call.node.arguments;
  const promise = objectOf(call.node.callee);
  const owner = ancestorsOf(call).find(({ node }) => isFunction(node));
  const statement = statementOf(call, owner);
  if (callback?.type !== "ArrowFunctionExpression" || onFailure || !promise || !owner || !statement) return undefined;
  const { params, body, returnType, typeParameters } = callback;
  const [param] = params;
  const hasTypes = returnType || typeParameters || call.node.typeParameters;
  if (tree.isPart || hasTypes || params.length > 1 || /^(?:Assignment|Rest)/.test(param?.type ?? "")) return undefined;
  const hasBrackets = [promise, call.node, call.parent.node].some(({ extra }) => extra?.parenthesized);
  // What `using` declares is let go when the function returns, which would then be later.
  const disposes = tree
    .all("VariableDeclaration")
    .some((one) => one.node.kind.endsWith("using") && contains(owner, one));
  if (!BINDS_TIGHTLY.test(promise.type) || hasBrackets || disposes) return undefined;

  const inner = spanOf(callback);
  const declared = tree
    .all("Identifier")
    .filter((name) => contains(inner, name) && (name.key === "id" || scopeDeclaredIn(name)));
  const clashes = declared.some(({ node }) =>
    tree.mentions(node.name).some((mention) => contains(owner, mention) && !contains(inner, mention)),
  );
  const before = { start: statement.start, end: body.start as number };
  const after = { start: body.end as number, end: call.end };
  if (clashes || tree.hasComment(before) || tree.hasComment(after)) return undefined;

  const margin = tree.marginAt(statement.start);
  const first = `${param ? `const ${tree.text(param)} = ` : ""}await ${tree.text(promise)}${tree.once(semicolonOf)}`;
  if (body.type !== "BlockStatement") {
    const isAwaited = call.parent.node.type === "AwaitExpression";
    if (isAwaited && !BINDS_TIGHTLY.test(body.type)) return undefined;
    const lead = tree.code.slice(
      statement.start,
      body.type === "AwaitExpression" && isAwaited ? call.parent.start : call.start,
    );
    return [
      claimMargin(statement.start, tree),
      { ...before, text: `${first}\n${margin}${lead}` },
      { ...after, text: "" },
    ];
  }
  // The body's statements can take the place only of the function's last one.
  const isLast = statement.parent?.parent === owner && tree.nextToken(statement.end) === owner.end - 1;
  const indent = tree.indentBefore(body.body[0]?.start ?? 0);
  if (statement.node.type !== "ReturnStatement" || !isLast || !indent || body.directives.length > 0) return undefined;
  const end = tree.code.slice(0, after.start - 1).trimEnd().length;
  if (tree.hasComment({ start: after.start, end: statement.end })) return undefined;
  return [
    { start: statement.start, end: before.end + 1, text: first.replace(/;?$/, ";") },
    ...movableLines({ start: before.end, end }, tree)
      .filter((line) => tree.text(line).startsWith(indent))
      .map(({ start }) => ({ start, end: start + indent.length, text: margin })),
    { start: end, end: statement.end, text: "" },
  ];
}

/** The statement of an async function that does nothing but wait for the call or return it. */
function statementOf({ parent }: Call, owner: Located | undefined): Located | undefined {
  if (!owner || !Reflect.get(owner.node, "async") || Reflect.get(owner.node, "generator")) return undefined;
  let statement = parent.node.type === "AwaitExpression" ? parent.parent : parent;
  // A promise that is returned is not waited for, so a `catch` around it does not see it settle.
  if (statement === parent && (parent.node.type !== "ReturnStatement" || parent.parent?.parent !== owner))
    return undefined;
  if (statement?.key === "declarations" && Reflect.get(statement.parent?.node ?? {}, "declarations").length === 1)
    statement = statement.parent;
  const isPlain = /^(?:ReturnStatement|ExpressionStatement|VariableDeclaration)$/.test(statement?.node.type ?? "");
  return isPlain && statement?.parent?.node.type === "BlockStatement" ? statement : undefined;
}
