// Turns a real import or namespace member of a TypeScript file into a plausible wrong one.
import { isBuiltin } from "node:module";
import ts from "typescript";

export type SiteKind = "package" | "file" | "imported name" | "namespace member";

export interface Site {
  kind: SiteKind;
  /** The module that is named, or that the name is from. */
  specifier: string;
  text: string;
  start: number;
  /** What must follow the wrong name, so that the rest of the file still finds its variable. */
  suffix: string;
}

const SYNONYMS = [
  ["get", "fetch", "read", "load"],
  ["create", "make", "build", "new"],
  ["is", "has", "check"],
  ["to", "as", "into"],
  ["from", "of", "parse"],
  ["error", "exception", "failure"],
  ["options", "config", "settings"],
  ["util", "utils", "helpers"],
  ["type", "kind", "types"],
  ["map", "transform", "convert"],
  ["remove", "delete", "drop"],
];
const ADDED_WORDS = ["Async", "Sync", "All", "Safe", "Value", "Type", "Base", "Helper"];
const PACKAGE_ENDINGS = ["-utils", "-core", "-helpers", "-lite", "-js", "-extra"];

export function sitesIn(path: string, code: string): Site[] {
  const file = ts.createSourceFile(path, code, ts.ScriptTarget.Latest, true);
  const sites: Site[] = [];
  const namespaces = new Map<string, string>();
  const add = (kind: SiteKind, specifier: string, name: ts.Node, suffix = ""): void => {
    sites.push({ kind, specifier, text: name.getText(), start: name.getStart(), suffix });
  };
  const visit = (node: ts.Node): void => {
    if (ts.isImportDeclaration(node) && ts.isStringLiteral(node.moduleSpecifier)) {
      const specifier = node.moduleSpecifier.text;
      const kind = specifier.startsWith(".") || isBuiltin(specifier) ? "file" : "package";
      // An alias such as `@internal/x` is mapped by settings that a published package leaves out.
      if (/^[.@\w]/.test(specifier) && !/(?:^|\/)\.*$/.test(specifier))
        sites.push({ kind, specifier, text: specifier, start: node.moduleSpecifier.getStart() + 1, suffix: "" });
      const bindings = node.importClause?.namedBindings;
      if (bindings && ts.isNamespaceImport(bindings)) namespaces.set(bindings.name.text, specifier);
      for (const { name, propertyName } of bindings && ts.isNamedImports(bindings) ? bindings.elements : [])
        add("imported name", specifier, propertyName ?? name, propertyName ? "" : ` as ${name.text}`);
      return;
    }
    const [object, member] = ts.isPropertyAccessExpression(node)
      ? [node.expression, node.name]
      : ts.isQualifiedName(node)
        ? [node.left, node.right]
        : [];
    const specifier = object && ts.isIdentifier(object) ? namespaces.get(object.text) : undefined;
    if (specifier && member) add("namespace member", specifier, member);
    ts.forEachChild(node, visit);
  };
  visit(file);
  return sites;
}

/** `others` are the project's other sites, from which a name of a sibling module is taken. */
export function wrongText(site: Site, others: readonly Site[], random: () => number): string {
  const pick = <Item>(items: readonly Item[]): Item => items[Math.floor(random() * items.length)] as Item;
  if (site.kind === "package") return site.text.replace(/^(?:@[^/]+\/)?[^/]+/, (name) => name + pick(PACKAGE_ENDINGS));
  const [, before = "", name = "", after = ""] = /^(.*[/:])?(.+?)(\.[cm]?[jt]sx?)?$/.exec(site.text) ?? [];
  const words = name.split(/(?<=[a-z\d])(?=[A-Z])|(?=[_-])/);
  const synonyms = words.flatMap((word, index) => {
    const group = SYNONYMS.find((one) => one.includes(word.toLowerCase())) ?? [];
    const cased = group.map((one) => (/^[A-Z]/.test(word) ? one.replace(/./, (first) => first.toUpperCase()) : one));
    return cased.filter((one) => one !== word).map((one) => words.with(index, one).join(""));
  });
  const shorter = words.length > 1 ? [words.slice(0, -1).join("")] : [];
  const siblings = others.filter((one) => one.kind === site.kind && one.specifier !== site.specifier);
  const borrowed = site.kind === "file" ? [] : siblings.map(({ text }) => text).filter((text) => text !== name);
  const longer = ADDED_WORDS.map((word) => name + word);
  return before + pick(pick([synonyms, shorter, longer, borrowed].filter((way) => way.length > 0))) + after;
}
