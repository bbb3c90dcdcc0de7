import { isJump, methodOf, opens } from "../shapes.js";
import type { ScriptStatement } from "../syntax/statement.js";
import { isLogging, type ScriptIdiom } from "./idiom.js";

function isLoop(header: ScriptStatement | undefined): boolean {
  return /^(?:For|While|DoWhile)/.test(header?.opens?.node.type ?? "");
}

/** Most telling first: a statement's first idiom is its state. */
export const STATEMENT_IDIOMS: readonly ScriptIdiom[] = [
  {
    name: "guard-clause",
    description: "An `if` that opens by leaving.",
    example: "function f(a) {\n  if (!a) return;\n  run(a);\n}",
    lookAlike: "function f(a) {\n  if (a) run(a);\n}",
    of: ({ node, index, parent }) =>
      isJump(node) && index === 0 && opens(parent, "IfStatement", "consequent") && !parent?.continues,
  },
  {
    name: "nested-if",
    description: "An `if` directly inside another.",
    example: "if (a) {\n  if (b) run();\n}",
    lookAlike: "if (a) run();\nelse if (b) stop();",
    keyword: "if",
    of: (statement) =>
      opens(statement, "IfStatement") && !statement.continues && opens(statement.parent, "IfStatement"),
  },
  {
    name: "else-if",
    description: "A further condition of an `if`.",
    example: "if (a) run();\nelse if (b) stop();",
    lookAlike: "if (a) run();\nelse stop();",
    keyword: "else",
    of: (statement) => opens(statement, "IfStatement", "consequent") && opens(statement.continues, "IfStatement"),
  },
  {
    name: "switch-statement",
    description: "A `switch`.",
    example: "switch (a) {\n  case 1:\n    run();\n}",
    lookAlike: "handlers[a]();",
    keyword: "switch",
    of: (statement) => opens(statement, "SwitchStatement"),
  },
  {
    name: "loop-for-of",
    description: "A loop over values.",
    example: "for (const item of items) run(item);",
    lookAlike: "for (const key in items) run(key);",
    keyword: "for",
    of: (statement) => opens(statement, "ForOfStatement"),
  },
  {
    name: "loop-for-in",
    description: "A loop over keys.",
    example: "for (const key in items) run(key);",
    lookAlike: "for (const item of items) run(item);",
    keyword: "for",
    of: (statement) => opens(statement, "ForInStatement"),
  },
  {
    name: "loop-index",
    description: "A loop with a counter.",
    example: "for (let i = 0; i < 3; i++) run(i);",
    lookAlike: "for (const item of items) run(item);",
    keyword: "for",
    of: (statement) => opens(statement, "ForStatement"),
  },
  {
    name: "loop-while",
    description: "A `while` or `do` loop.",
    example: "while (more()) run();",
    lookAlike: "if (more()) run();",
    of: (statement) => opens(statement, "WhileStatement") || opens(statement, "DoWhileStatement"),
  },
  {
    name: "loop-push",
    description: "A loop that builds an array.",
    example: "for (const item of items) out.push(item.id);",
    lookAlike: "out.push(item.id);",
    of: ({ nodes, parent }) =>
      nodes.some((placed) => methodOf(placed) === "push") &&
      isLoop(opens(parent, "IfStatement") ? parent?.parent : parent),
  },
  {
    name: "catch-rethrow",
    description: "A `catch` that throws.",
    example: 'try {\n  run();\n} catch (error) {\n  throw new Error("No", { cause: error });\n}',
    lookAlike: 'try {\n  throw new Error("No");\n} catch (error) {\n  stop();\n}',
    keyword: "throw",
    of: ({ node, parent }) => node.type === "ThrowStatement" && opens(parent, "CatchClause"),
  },
  {
    name: "catch-log",
    description: "A `catch` that logs.",
    example: "try {\n  run();\n} catch (error) {\n  console.error(error);\n}",
    lookAlike: "console.error(error);",
    of: ({ nodes, parent }) => opens(parent, "CatchClause") && nodes.some(isLogging),
  },
  {
    name: "catch-fallback",
    description: "A `catch` that returns a value instead.",
    example: "function f() {\n  try {\n    run();\n  } catch {\n    return null;\n  }\n}",
    lookAlike: "function f() {\n  try {\n    return run();\n  } finally {\n    stop();\n  }\n}",
    keyword: "return",
    of: ({ node, parent }) => node.type === "ReturnStatement" && opens(parent, "CatchClause"),
  },
  {
    name: "catch-unbound",
    description: "A `catch` that does not name the error.",
    example: "try {\n  run();\n} catch {\n  stop();\n}",
    lookAlike: "try {\n  run();\n} catch (error) {\n  stop();\n}",
    keyword: "catch",
    of: ({ opens: body }) => body?.node.type === "CatchClause" && !body.node.param,
  },
  {
    name: "catch-bound",
    description: "A `catch` that names the error.",
    example: "try {\n  run();\n} catch (error) {\n  stop();\n}",
    lookAlike: "try {\n  run();\n} catch {\n  stop();\n}",
    keyword: "catch",
    of: ({ opens: body }) => body?.node.type === "CatchClause" && Boolean(body.node.param),
  },
  {
    name: "try-finally",
    description: "A `finally` clause.",
    example: "try {\n  run();\n} finally {\n  stop();\n}",
    lookAlike: "run().finally(stop);",
    keyword: "finally",
    of: (statement) => opens(statement, "TryStatement", "finalizer"),
  },
  {
    name: "throw-error",
    description: "A `throw`.",
    example: 'throw new Error("No");',
    lookAlike: 'reject(new Error("No"));',
    keyword: "throw",
    of: ({ node, continues }) => node.type === "ThrowStatement" && !continues,
  },
  {
    name: "function-declaration",
    description: "A function made with the `function` statement.",
    example: "function double(a) {\n  return a * 2;\n}",
    lookAlike: "const double = (a) => a * 2;",
    of: (statement) => opens(statement, "FunctionDeclaration"),
  },
  {
    name: "arrow-function",
    description: "An arrow function that is given a name.",
    example: "const double = (a) => a * 2;",
    lookAlike: "const doubled = items.map((a) => a * 2);",
    of: ({ node, nodes, opens: body, continues }) =>
      node.type === "VariableDeclaration" &&
      !continues &&
      (body
        ? body.node.type === "ArrowFunctionExpression" && !nodes.some(({ key }) => key === "callee" || key === "key")
        : node.declarations[0]?.init?.type === "ArrowFunctionExpression"),
  },
  {
    name: "class-declaration",
    description: "A class.",
    example: "class Shape {}",
    lookAlike: "const shape = {};",
    keyword: "class",
    of: (statement) => opens(statement, "ClassDeclaration"),
  },
  {
    name: "accessor",
    description: "A getter or a setter.",
    example: "class Shape {\n  get area() {\n    return 1;\n  }\n}",
    lookAlike: "class Shape {\n  get() {\n    return 1;\n  }\n}",
    of: ({ opens: body }) => body?.node.type === "ClassMethod" && /^[gs]et$/.test(body.node.kind),
  },
  {
    name: "import-named",
    description: "An import of names.",
    example: 'import { join } from "path";',
    lookAlike: 'import path from "path";',
    keyword: "import",
    of: ({ node }) =>
      node.type === "ImportDeclaration" && node.importKind !== "type" && node.specifiers[0]?.type === "ImportSpecifier",
  },
  {
    name: "import-default",
    description: "An import of a default, or of a whole module.",
    example: 'import path from "path";',
    lookAlike: 'import { join } from "path";',
    keyword: "import",
    of: ({ node }) => node.type === "ImportDeclaration" && /Default|Namespace/.test(node.specifiers[0]?.type ?? ""),
  },
];
