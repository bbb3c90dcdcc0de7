import { methodOf, nameOf, objectOf } from "../shapes.js";
import { isLogging, type ScriptIdiom } from "./idiom.js";

/** A method's idiom is tried on its name, which ends before the body of any callback. */
const MEMBERS = ["MemberExpression", "OptionalMemberExpression"] as const;

export const EXPRESSION_IDIOMS: readonly ScriptIdiom[] = [
  {
    name: "optional-chaining",
    description: "`?.` on a value that may be missing.",
    example: "run(user?.name);",
    lookAlike: "run(user.name);",
    on: ["OptionalMemberExpression", "OptionalCallExpression"],
    matches: ({ node }) => Reflect.get(node, "optional") === true,
  },
  {
    name: "and-chaining",
    description: "`&&` before a property of the same value.",
    example: "run(user && user.name);",
    lookAlike: "run(user && other.name);",
    on: ["LogicalExpression"],
    matches: ({ node }) =>
      node.type === "LogicalExpression" &&
      node.operator === "&&" &&
      nameOf(node.left) !== undefined &&
      nameOf(objectOf(node.right)) === nameOf(node.left),
  },
  {
    name: "nullish-default",
    description: "A default with `??`.",
    example: "run(size ?? 1);",
    lookAlike: "run(size || 1);",
    on: ["LogicalExpression", "AssignmentExpression"],
    matches: ({ node }) => Reflect.get(node, "operator").startsWith("??"),
  },
  {
    name: "or-default",
    description: "A default with `||`.",
    example: "run(size || 1);",
    lookAlike: "run(ready || done);",
    on: ["LogicalExpression"],
    matches: ({ node }) =>
      node.type === "LogicalExpression" &&
      node.operator === "||" &&
      /Literal$|^(?:Object|Array)Expression$/.test(node.right.type),
  },
  {
    name: "ternary-expression",
    description: "A choice with `?` and `:`.",
    example: "run(ready ? 1 : 2);",
    lookAlike: "run(ready?.value);",
    on: ["ConditionalExpression"],
  },
  {
    name: "object-destructuring",
    description: "Properties taken out by a pattern.",
    example: "const { x, y } = point;",
    lookAlike: "const point = { x, y };",
    on: ["ObjectPattern"],
  },
  {
    name: "array-destructuring",
    description: "Items taken out by a pattern.",
    example: "const [x, y] = point;",
    lookAlike: "const point = [x, y];",
    on: ["ArrayPattern"],
  },
  {
    name: "spread",
    description: "`...` in a literal or a call.",
    example: "run({ ...options });",
    lookAlike: "const { ...rest } = options;",
    on: ["SpreadElement"],
  },
  {
    name: "object-assign",
    description: "`Object.assign`.",
    example: "run(Object.assign({}, options));",
    lookAlike: "task.assign(user);",
    on: MEMBERS,
    matches: (placed) => methodOf(placed) === "assign" && nameOf(objectOf(placed.node)) === "Object",
  },
  {
    name: "array-map",
    description: "`map` or `flatMap`.",
    example: "run(items.map((item) => item.id));",
    lookAlike: "run(items.map);",
    on: MEMBERS,
    matches: (placed) => /^(?:map|flatMap)$/.test(methodOf(placed) ?? ""),
  },
  {
    name: "array-filter",
    description: "`filter`.",
    example: "run(items.filter(Boolean));",
    lookAlike: "run(filter(items));",
    on: MEMBERS,
    matches: (placed) => methodOf(placed) === "filter",
  },
  {
    name: "array-reduce",
    description: "`reduce`.",
    example: "run(items.reduce(add, 0));",
    lookAlike: "run(reduce(items));",
    on: MEMBERS,
    matches: (placed) => methodOf(placed) === "reduce",
  },
  {
    name: "array-search",
    description: "`find`, `some` or `every`.",
    example: "run(items.some(isReady));",
    lookAlike: "run(items.sort());",
    on: MEMBERS,
    matches: (placed) => /^(?:find(?:Last)?(?:Index)?|some|every)$/.test(methodOf(placed) ?? ""),
  },
  {
    name: "array-for-each",
    description: "`forEach`.",
    example: "items.forEach(run);",
    lookAlike: "items.map(run);",
    on: MEMBERS,
    matches: (placed) => methodOf(placed) === "forEach",
  },
  {
    name: "await",
    description: "`await`.",
    example: "const page = await load();",
    lookAlike: "const page = load();",
    on: ["AwaitExpression"],
  },
  {
    name: "promise-then",
    description: "`.then` on a promise.",
    example: "load().then(show);",
    lookAlike: "load().catch(show);",
    on: MEMBERS,
    matches: (placed) => methodOf(placed) === "then",
  },
  {
    name: "promise-catch",
    description: "`.catch` on a promise.",
    example: "load().catch(show);",
    lookAlike: "load().then(show);",
    on: MEMBERS,
    matches: (placed) => methodOf(placed) === "catch",
  },
  {
    name: "promise-all",
    description: "Waiting for several promises at once.",
    example: "run(Promise.all(tasks));",
    lookAlike: "run(tasks.all());",
    on: MEMBERS,
    matches: (placed) =>
      /^all(?:Settled)?$/.test(methodOf(placed) ?? "") && nameOf(objectOf(placed.node)) === "Promise",
  },
  {
    name: "template-literal",
    description: "Text built with a template.",
    // biome-ignore lint/suspicious/noTemplateCurlyInString: it is code
    example: "run(`Hello ${name}`);",
    lookAlike: "run(`Hello`);",
    on: ["TemplateLiteral"],
    matches: ({ node }) => node.type === "TemplateLiteral" && node.expressions.length > 0,
  },
  {
    name: "string-concatenation",
    description: "Text built with `+`.",
    example: 'run("Hello " + name);',
    lookAlike: "run(count + 1);",
    on: ["BinaryExpression"],
    matches: ({ node }) =>
      node.type === "BinaryExpression" &&
      node.operator === "+" &&
      [node.left, node.right].some(({ type }) => type === "StringLiteral"),
  },
  {
    name: "require-call",
    description: "A CommonJS import.",
    example: 'const path = require("path");',
    lookAlike: 'const path = load("path");',
    on: ["Identifier"],
    matches: ({ node, key }) => key === "callee" && nameOf(node) === "require",
  },
  {
    name: "logging-call",
    description: "A call of the console or a logger.",
    example: "console.log(value);",
    lookAlike: "Math.log(value);",
    on: MEMBERS,
    matches: isLogging,
  },
];
