import { isBroadHandler, lastName } from "../shapes.js";
import type { Node } from "../syntax/tree.js";
import { callsFunction, methodOf, type PythonIdiom, under } from "./idiom.js";

export const ERROR_IDIOMS: readonly PythonIdiom[] = [
  {
    name: "try-except-pass",
    description: "A handler that ignores the error.",
    example: "try:\n    go()\nexcept OSError:\n    pass",
    lookAlike: "try:\n    go()\nfinally:\n    pass",
    on: ["Pass"],
    keyword: "pass",
    matches: (_, statement) => statement.index === 0 && under(statement, "Except") !== undefined,
  },
  {
    name: "try-except-log",
    description: "A handler that logs the error.",
    example: 'try:\n    go()\nexcept OSError:\n    logger.exception("failed")',
    lookAlike: "try:\n    go()\nexcept OSError:\n    retry()",
    on: ["Expression"],
    matches: (node, statement) => under(statement, "Except") !== undefined && logs(node.child(0)),
  },
  {
    name: "try-except-reraise",
    description: "A handler that raises.",
    example: "try:\n    go()\nexcept OSError:\n    raise",
    lookAlike: "try:\n    raise OSError\nexcept OSError:\n    retry()",
    on: ["Raise"],
    keyword: "raise",
    matches: (_, statement) => under(statement, "Except") !== undefined,
  },
  {
    name: "try-finally",
    description: "Clean-up under `finally`.",
    example: "try:\n    go()\nfinally:\n    close()",
    lookAlike: "try:\n    go()\nexcept OSError:\n    close()",
    on: ["Finally"],
    keyword: "finally",
  },
  {
    name: "except-broad",
    description: "A handler for every exception.",
    example: "try:\n    go()\nexcept Exception:\n    retry()",
    lookAlike: "try:\n    go()\nexcept MyException:\n    retry()",
    on: ["Except"],
    keyword: "except",
    matches: isBroadHandler,
  },
  {
    name: "except-specific",
    description: "A handler for named exceptions.",
    example: "try:\n    go()\nexcept OSError:\n    retry()",
    lookAlike: "try:\n    go()\nexcept BaseException:\n    retry()",
    on: ["Except"],
    keyword: "except",
    matches: (node) => !isBroadHandler(node),
  },
  {
    name: "api-validation",
    description: "An `if` that refuses bad input by raising.",
    example: 'if n < 0:\n    raise ValueError("negative")',
    lookAlike: "if n < 0:\n    raise StopIteration",
    on: ["Raise"],
    keyword: "raise",
    matches: ({ children: [error] }, statement) =>
      under(statement, "If") !== undefined &&
      error !== undefined &&
      /^(?:Value|Type|Validation)Error$|^(?:BadRequest|HTTPException)$/.test(lastName(error) ?? ""),
  },
  {
    name: "raise",
    description: "A `raise`.",
    example: "raise KeyError(key)",
    lookAlike: "error = KeyError(key)",
    on: ["Raise"],
    keyword: "raise",
  },
  {
    name: "assertion",
    description: "An `assert`.",
    example: "assert n > 0",
    lookAlike: "check(n > 0)",
    on: ["Assert"],
    keyword: "assert",
  },
  {
    name: "context-manager",
    keyword: "with",
    description: "A `with` block.",
    example: "with open(path) as file:\n    file.read()",
    lookAlike: "file = open(path)",
    on: ["With"],
  },
  {
    name: "logging-call",
    description: "A message to a logger.",
    example: 'logger.info("started")',
    lookAlike: "frame.info()",
    on: ["Call"],
    matches: logs,
  },
  {
    name: "print-call",
    description: "A call of `print`.",
    example: 'print("started")',
    lookAlike: "page.print()",
    on: ["Call"],
    matches: (node) => callsFunction(node, "print"),
  },
];

export function logs(call: Node): boolean {
  const level = methodOf(call);
  if (!level || !/^(?:debug|info|warn|warning|error|exception|critical|log)$/.test(level)) return false;
  return /log(?:ger|ging)?$/i.test(lastName(call.child(0).child(0)) ?? "");
}
