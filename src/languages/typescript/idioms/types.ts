import type { ScriptIdiom } from "./idiom.js";

export const TYPE_IDIOMS: readonly ScriptIdiom[] = [
  {
    name: "type-alias",
    description: "An object type, named with `type`.",
    example: "type Point = { x: number };",
    lookAlike: "type Id = string;",
    keyword: "type",
    of: ({ node }) => node.type === "TSTypeAliasDeclaration" && node.typeAnnotation.type === "TSTypeLiteral",
  },
  {
    name: "interface",
    description: "An object type, named with `interface`.",
    example: "interface Point {\n  x: number;\n}",
    lookAlike: "type Point = { x: number };",
    keyword: "interface",
    of: ({ node }) => node.type === "TSInterfaceDeclaration",
  },
  {
    name: "enum",
    description: "An `enum`.",
    example: "enum Side {\n  Left,\n}",
    lookAlike: 'type Side = "left" | "right";',
    keyword: "enum",
    of: ({ node }) => node.type === "TSEnumDeclaration",
  },
  {
    name: "literal-union",
    description: "A union of string literals.",
    example: 'type Side = "left" | "right";',
    lookAlike: "type Id = string | number;",
    keyword: "type",
    of: ({ node }) =>
      node.type === "TSTypeAliasDeclaration" &&
      node.typeAnnotation.type === "TSUnionType" &&
      node.typeAnnotation.types.every(({ type }) => type === "TSLiteralType"),
  },
  {
    name: "import-type",
    description: "An import of types alone.",
    example: 'import type { Point } from "./point";',
    lookAlike: 'import { point } from "./point";',
    keyword: "import",
    of: ({ node }) => node.type === "ImportDeclaration" && node.importKind === "type",
  },
  {
    name: "type-assertion",
    description: "A cast with `as`.",
    example: "const point = value as Point;",
    lookAlike: "const point = value satisfies Point;",
    on: ["TSAsExpression", "TSTypeAssertion"],
  },
  {
    name: "non-null-assertion",
    description: "A `!` after a value.",
    example: "run(point!);",
    lookAlike: "run(!point);",
    on: ["TSNonNullExpression"],
  },
];
