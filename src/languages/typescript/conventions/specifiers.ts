import type { Node, StringLiteral } from "@babel/types";
import type { CodeChange } from "../../editing.js";
import { askProject } from "../modules/ask-project.js";
import { builtinOf } from "../modules/builtins.js";
import { scriptsAt } from "../modules/module-files.js";
import { isRelative } from "../modules/specifier.js";
import { nameOf } from "../shapes.js";
import { changeOf, type ScriptChoice, spanOf, type Tree } from "./tree.js";

const PREFIX = "node:";
/** These are as likely to be a package or a folder of the project's own. */
const SELDOM_BUILT_IN = /^(?:constants|domain|punycode)$/;
const EXTENSION = /\.([jt]s)x?$/;
const NAMES_FOLDER = /(?:^|\/)\.{0,2}$/;

export const nodePrefix: ScriptChoice = {
  id: "node-prefix",
  topic: "Node's modules",
  ways: {
    prefixed: {
      words: "the `node:` prefix",
      instruction: "Import Node's own modules with the `node:` prefix.",
      example: 'import { join } from "node:path";',
    },
    bare: {
      words: "no `node:` prefix",
      instruction: "Import Node's own modules without the `node:` prefix.",
      example: 'import { join } from "path";',
    },
  },
  find(tree) {
    const ask = askProject(nodePrefix.id, tree.options);
    return specifiersIn(tree, true).flatMap((node) => {
      const isPrefixed = node.value.startsWith(PREFIX);
      const name = isPrefixed ? node.value.slice(PREFIX.length) : node.value;
      if (isRelative(name) || SELDOM_BUILT_IN.test(name) || builtinOf(name) !== name) return [];
      // A package such as `buffer` takes the place of the built-in module in a browser.
      const isReplaced = ask(
        (around) => around?.dependencies().some(([one]) => one === name.split("/")[0]) || around?.isMapped(name),
      );
      const rewrites = () => respelt(node, isPrefixed ? name : PREFIX + name);
      return isReplaced ? [] : [{ ...spanOf(node), way: isPrefixed ? "prefixed" : "bare", rewrites }];
    });
  },
};

const EXTENSION_WAYS = {
  js: {
    words: "`.js` at the end of relative imports",
    instruction: "End a relative import with `.js`.",
    example: 'import { area } from "./shapes/index.js";',
  },
  none: {
    words: "no extension in relative imports",
    instruction: "Leave the extension out of a relative import.",
    example: 'import { area } from "./shapes/index";',
  },
};

export const typedImportExtensions: ScriptChoice = {
  id: "import-extensions",
  topic: "Extensions in imports",
  onlyIn: "typescript",
  ways: {
    ...EXTENSION_WAYS,
    ts: {
      words: "`.ts` at the end of relative imports",
      instruction: "End a relative import with `.ts`.",
      example: 'import { area } from "./shapes/index.ts";',
    },
  },
  find: extensionsIn,
};

/** It has an id of its own, since Node needs extensions in JavaScript that a project's compiled code may do without. */
export const untypedImportExtensions: ScriptChoice = {
  id: "js-import-extensions",
  topic: "Extensions in imports",
  onlyIn: "javascript",
  ways: EXTENSION_WAYS,
  find: (tree) => extensionsIn(tree).filter(({ way }) => way !== "ts"),
};

function extensionsIn(tree: Tree): ReturnType<ScriptChoice["find"]> {
  if (/\.m[jt]s$/i.test(tree.script.filename ?? "")) return [];
  return specifiersIn(tree, false).flatMap((node) => {
    const { value } = node;
    const way = EXTENSION.exec(value)?.[1] ?? "none";
    if (!isRelative(value) || /[?#!]|\.d\.ts$/.test(value)) return [];
    // `./logo.svg` has an extension and `./user.service` has none, which only the project can tell.
    if (way === "none" && /\.\w+$/.test(value) && (/\.[cm][jt]s$/.test(value) || !targetOf(value, tree))) return [];
    return [{ ...spanOf(node), way, rewrites: (to: string) => respelt(node, withExtension(value, to, tree)) }];
  });
}

function withExtension(specifier: string, way: string, tree: Tree): string | undefined {
  const target = targetOf(specifier, tree);
  const stem = specifier.replace(EXTENSION, "");
  if (way === "none") return targetOf(stem, tree) === target ? stem : undefined;
  // A target that cannot be seen may be a folder, or may be written in the other language.
  if (target === undefined) return way === "js" && /\.ts$|\/index$/.test(specifier) ? `${stem}.js` : undefined;
  const [, written] = /(?<!\.d)\.([jt]sx?)$/.exec(target) ?? [];
  const extension = way === "js" && tree.script.typed ? written?.replace(/^tsx?/, "js") : written;
  if (!extension?.startsWith(way)) return undefined;
  const spellings = [stem, `${stem.replace(/\/$/, "")}/index`].map((path) => `${path}.${extension}`);
  return spellings.slice(Number(NAMES_FOLDER.test(stem))).find((one) => targetOf(one, tree) === target);
}

/** The file that a relative specifier leads to, if the project shows it. */
function targetOf(specifier: string, { options: { project } }: Tree): string | undefined {
  if (project?.file === undefined) return undefined;
  const { path, file } = project;
  const target = path.resolve(path.dirname(file), specifier);
  return scriptsAt(project, NAMES_FOLDER.test(specifier) ? path.join(target, "index") : target)[0];
}

function specifiersIn(tree: Tree, withRequire: boolean): StringLiteral[] {
  const loads = (callee: Node): boolean =>
    callee.type === "Import" || (withRequire && callee.type === "Identifier" && nameOf(callee) === "require");
  return [
    ...tree.all("ImportDeclaration", "ExportAllDeclaration", "ExportNamedDeclaration").map(({ node }) => node.source),
    ...tree.all("CallExpression").map(({ node }) => (loads(node.callee) ? node.arguments[0] : undefined)),
  ].filter((node): node is StringLiteral => node?.type === "StringLiteral" && !`${node.extra?.raw}`.includes("\\"));
}

function respelt(node: StringLiteral, text: string | undefined): CodeChange[] {
  const { start, end } = spanOf(node);
  return changeOf(text === undefined ? undefined : [{ start: start + 1, end: end - 1, text }]);
}
