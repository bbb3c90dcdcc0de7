// Asks Biome, and not Guiderail's own reader, whether pieces of code follow some conventions.
import { spawnSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { tmpdir } from "node:os";
import { basename, join } from "node:path";
import ts from "typescript";

/** A way for each choice, by the choice's id. */
export type Ways = Readonly<Record<string, string>>;

export interface Piece {
  code: string;
  extension: string;
}

const BIOME = createRequire(import.meta.url).resolve("@biomejs/biome/bin/biome");

/** The lint rule that asks for a way, by the choice and the way. */
const LINT_RULES: Readonly<Record<string, readonly [rule: string, options?: object]>> = {
  "type-imports marked": ["style/useImportType"],
  "node-prefix prefixed": ["style/useNodejsImportProtocol"],
  "object-types interface": ["style/useConsistentTypeDefinitions", { style: "interface" }],
  "object-types type": ["style/useConsistentTypeDefinitions", { style: "type" }],
  "callbacks arrow": ["complexity/useArrowFunction"],
};

/**
 * The formatter changes much else besides, such as where lines break. So each of these reads one aspect of a node, and
 * code follows a convention if the formatter has left that aspect of every node as it was.
 */
const ASPECTS: Readonly<Record<string, (node: ts.Node) => string | undefined>> = {
  quotes: (node) => (isString(node) && !ts.isJsxAttribute(node.parent) ? node.getText()[0] : undefined),
  "jsx-quotes": (node) => (isString(node) && ts.isJsxAttribute(node.parent) ? node.getText()[0] : undefined),
  semicolons: (node) =>
    (ts.isStatement(node) && !ts.isEmptyStatement(node) && !ts.isBlock(node)) || ts.isPropertyDeclaration(node)
      ? String(/\S *;$/.test(node.getText()))
      : undefined,
  indentation: (node) => (isItem(node) ? stepOf(node) : undefined),
};

export function canJudge(choice: string, way: string): boolean {
  return choice in ASPECTS || `${choice} ${way}` in LINT_RULES;
}

/** For each piece, the choices in which it departs from the ways. It is `undefined` if Biome cannot parse the piece. */
export function judge(pieces: readonly Piece[], ways: Ways): (string[] | undefined)[] {
  const folder = mkdtempSync(join(tmpdir(), "guiderail-biome-"));
  const paths = pieces.map(({ extension }, index) => join(folder, `${index}.${extension}`));
  for (const [index, path] of paths.entries()) writeFileSync(path, (pieces[index] as Piece).code);
  const lints = Object.entries(ways).flatMap(([choice, way]) => {
    const [rule, options] = LINT_RULES[`${choice} ${way}`] ?? [];
    return rule ? [{ choice, rule, options }] : [];
  });
  writeFileSync(join(folder, "biome.json"), JSON.stringify(configFor(ways, lints)));
  const run = (...args: string[]): string =>
    spawnSync(process.execPath, [BIOME, ...args, "--max-diagnostics=none", "."], {
      cwd: folder,
      encoding: "utf8",
      maxBuffer: 2 ** 30,
    }).stdout;
  const { diagnostics } = JSON.parse(run("lint", "--reporter=json"));
  run("format", "--write");

  const categories = pieces.map(() => new Set<string>());
  for (const { category, location } of diagnostics)
    categories[Number.parseInt(basename(location.path), 10)]?.add(category);
  const verdicts = pieces.map(({ code }, index) => {
    const [path, found] = [paths[index] as string, categories[index] as Set<string>];
    if (found.has("parse")) return undefined;
    const [before, after] = [nodesOf(path, code), nodesOf(path, readFileSync(path, "utf8"))];
    const changed = Object.entries(ASPECTS).filter(([choice, aspectOf]) => {
      const [old, formatted] = [before, after].map((nodes) => nodes.flatMap((node) => aspectOf(node) ?? []));
      return choice in ways && old?.some((one, at) => one !== "" && formatted?.[at] !== "" && one !== formatted?.[at]);
    });
    return [
      ...changed.map(([choice]) => choice),
      ...lints.filter(({ rule }) => found.has(`lint/${rule}`)).map(({ choice }) => choice),
    ];
  });
  rmSync(folder, { recursive: true });
  return verdicts;
}

function configFor(ways: Ways, lints: readonly { rule: string; options: object | undefined }[]): object {
  const groups: Record<string, object> = {};
  for (const { rule, options } of lints) {
    const [group = "", name = ""] = rule.split("/");
    groups[group] = { ...groups[group], [name]: { level: "error", options } };
  }
  return {
    formatter: {
      indentStyle: ways.indentation === "tabs" ? "tab" : "space",
      indentWidth: ways.indentation === "four-spaces" ? 4 : 2,
    },
    javascript: {
      formatter: {
        quoteStyle: ways.quotes,
        jsxQuoteStyle: ways["jsx-quotes"],
        quoteProperties: "preserve",
        semicolons: ways.semicolons === "none" ? "asNeeded" : "always",
      },
    },
    linter: { rules: { recommended: false, ...groups } },
  };
}

function nodesOf(path: string, code: string): ts.Node[] {
  const nodes: ts.Node[] = [];
  const visit = (node: ts.Node): void => {
    nodes.push(node);
    node.forEachChild(visit);
  };
  visit(ts.createSourceFile(path, code, ts.ScriptTarget.Latest, true));
  return nodes;
}

/** The formatter adds and drops `{" "}` as it breaks the lines of JSX. */
function isString(node: ts.Node): boolean {
  return ts.isStringLiteral(node) && !(ts.isJsxExpression(node.parent) && node.text === " ");
}

function isItem(node: ts.Node): boolean {
  if (ts.isEmptyStatement(node) || ts.isSemicolonClassElement(node) || ts.isJsxAttribute(node)) return false;
  if (ts.isStatement(node)) return ts.isBlock(node.parent) || ts.isModuleBlock(node.parent);
  return ts.isClassElement(node) || ts.isTypeElement(node) || ts.isObjectLiteralElement(node);
}

/** How much further an item is indented than the brace that closes its list. It is empty unless both start a line. */
function stepOf(node: ts.Node): string {
  const { text } = node.getSourceFile();
  const [inner, outer] = [node.getStart(), node.parent.end - 1].map((at) =>
    text.slice(text.lastIndexOf("\n", at - 1) + 1, at),
  ) as [string, string];
  if (/\S/.test(inner + outer) || text[node.parent.end - 1] !== "}") return "";
  return inner.startsWith(outer) ? `+${inner.slice(outer.length)}` : "-";
}
