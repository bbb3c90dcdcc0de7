import type { Node } from "@babel/types";

/** The names that a declaration, or a pattern in one, brings into its own scope. */
export function declaredNames(node: Node | null | undefined): string[] {
  switch (node?.type) {
    case undefined:
      return [];
    case "Identifier":
      return [node.name];
    case "VariableDeclaration":
      return node.declarations.flatMap(({ id }) => declaredNames(id));
    case "ImportDeclaration":
      return node.specifiers.map(({ local }) => local.name);
    case "ObjectPattern":
      return node.properties.flatMap(declaredNames);
    case "ObjectProperty":
      return declaredNames(node.value);
    case "ArrayPattern":
      return node.elements.flatMap(declaredNames);
    case "AssignmentPattern":
      return declaredNames(node.left);
    case "RestElement":
      return declaredNames(node.argument);
    case "TSParameterProperty":
      return declaredNames(node.parameter);
    default:
      return declaredNames(Reflect.get(node as Node, "id"));
  }
}
