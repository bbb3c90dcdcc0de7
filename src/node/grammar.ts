import type { Grammar } from "../host/host.js";
import { importPackage } from "./import-package.js";
import { packagePath } from "./package.js";

type TreeSitter = typeof import("web-tree-sitter");

let runtime: Promise<TreeSitter> | undefined;
const grammars = new Map<string, Promise<Grammar>>();

/** tree-sitter is loaded only for `query` rules and for shell commands that may hold code, and only once in a process. */
export function loadGrammar(file: string): Promise<Grammar> {
  const path = packagePath("dist", "grammars", file);
  runtime ??= (importPackage("web-tree-sitter") as Promise<TreeSitter>).then(async (treeSitter) => {
    await treeSitter.Parser.init();
    return treeSitter;
  });
  let grammar = grammars.get(file);
  if (!grammar) {
    grammar = runtime.then(async (treeSitter) => {
      const language = await treeSitter.Language.load(path);
      return {
        parser: new treeSitter.Parser().setLanguage(language),
        compile: (query) => new treeSitter.Query(language, query),
      };
    });
    grammars.set(file, grammar);
  }
  return grammar;
}
