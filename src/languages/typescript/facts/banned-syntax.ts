import { opens } from "../shapes.js";
import { type Fact, spanOf } from "./fact.js";

export const explicitAny: Fact = (report) => ({
  visit: (placed) => placed.node.type === "TSAnyKeyword" && report(spanOf(placed)),
});

export const debuggerStatement: Fact = (report) => ({
  statement: (statement) => statement.node.type === "DebuggerStatement" && report(spanOf(statement)),
});

export const tsIgnore: Fact = (report) => ({
  comment: (comment) => /^[\s*/]*@ts-(?:ignore|nocheck)\b/.test(comment.text) && report(spanOf(comment)),
});

export const varDeclaration: Fact = (report) => ({
  statement(statement) {
    const { node, continues } = statement;
    const declaration = node.type.startsWith("For")
      ? (Reflect.get(node, "init") ?? Reflect.get(node, "left"))
      : node.type === "ExportNamedDeclaration"
        ? node.declaration
        : node;
    const ambient = declaration?.declare || opens(statement.parent, "TSModuleDeclaration");
    if (declaration?.kind === "var" && !ambient && !continues) report(spanOf(statement));
  },
});
