import * as v from "valibot";
import type { Node, Parser, Query, QueryMatch } from "web-tree-sitter";
import { messageOf } from "../../errors.js";
import type { Grammar } from "../../host/host.js";
import type { Language, RawViolation } from "../../languages/language.js";
import type { Source } from "../../languages/source.js";
import type { Refuse } from "../../validation.js";
import type { CheckedCode, Matches } from "../rule.js";
import { checkType, expectation } from "./check-type.js";
import { withTimeLimit } from "./time-limit.js";

const Shape = v.strictObject({ query: v.string(), expect: v.optional(expectation, "absent") });
/** What is at the top level of a part of a file may be deep inside the whole. */
const ABOUT_THE_ROOT = /\(\s*(?:module|program)\b/;

export const query = checkType(Shape, ({ query: text, expect }, context) => {
  const refuse = context.at(["query"]);
  const compiled = new Map<string, Promise<Compiled>>();
  /** The grammars that have loaded. A fix cannot wait, and needs only those that found its violation. */
  const loaded = new Map<string, Compiled>();
  const compile = (language: Language, file: string): Promise<Compiled> => {
    const loading =
      compiled.get(file) ??
      context.host.loadGrammar(file).then((grammar) => {
        const ready = compileFor(grammar, language, text, refuse);
        loaded.set(file, ready);
        return ready;
      });
    compiled.set(file, loading);
    return loading;
  };
  const search = (grammar: Compiled, source: Source, counts: (match: QueryMatch) => boolean): Search => {
    const tree = grammar.parser.parse(source.text) ?? refuse("tree-sitter could not parse the code.", "rule");
    try {
      const matches = withTimeLimit(context.host, () => grammar.query.matches(tree.rootNode), refuse);
      return { found: violationsIn(matches.filter(counts), source), parsed: !tree.rootNode.hasError };
    } finally {
      tree.delete();
    }
  };
  const find = async (
    { language, source }: CheckedCode,
    counts: (match: QueryMatch) => boolean,
  ): Promise<RawViolation[]> => {
    let last: Search | undefined;
    for (const file of language.grammars) {
      // A query about JSX is not valid in the grammar that has none, and matches nothing there.
      const grammar = await compile(language, file).catch((error) =>
        file === language.grammars[0] ? Promise.reject(error) : undefined,
      );
      if (!grammar) break;
      last = search(grammar, source, counts);
      if (last.parsed) break;
    }
    return last?.found ?? [];
  };
  const matches: Matches = {
    names: [
      "value",
      ...[...text.replace(/"(?:\\.|[^"\\])*"|;.*/g, "").matchAll(/@(\w+)/g)].map(([, name]) => name as string),
    ],
    find(source, { grammars }) {
      const searches = grammars.flatMap((file) => loaded.get(file) ?? []).map((one) => search(one, source, () => true));
      return searches.find(({ parsed }) => parsed)?.found.map((violation) => [violation]) ?? [];
    },
  };
  return {
    wholeFile: expect === "present",
    parsesCode: true,
    matches: expect === "absent" ? matches : undefined,
    // A mistake shows at once in the rule's first language. The others' grammars load when their code first comes.
    async prepare() {
      for (const language of context.languages.slice(0, 1)) await compile(language, language.grammars[0] as string);
    },
    async run(code) {
      const found = await find(code, () => true);
      return expect === "absent" ? found : found.length > 0 ? [] : [code.source.lineSpan(1)];
    },
    async runOnPart(code) {
      if (ABOUT_THE_ROOT.test(text)) return [];
      const end = code.source.text.trimEnd().length;
      return find(code, ({ captures }) => captures.every(({ node }) => isComplete(node, end)));
    },
  };
});

/** A body with no closing bracket, at the `end` of a part of a file, may go on in the rest of it. */
function isComplete(node: Node, end: number): boolean {
  const body = node.childForFieldName("body") ?? node.childForFieldName("consequence");
  return !node.hasError && !(body && node.endIndex >= end && !node.text.endsWith("}"));
}

interface Search {
  found: RawViolation[];
  /** Whether the grammar could parse all of the code. */
  parsed: boolean;
}

interface Compiled {
  parser: Parser;
  query: Query;
}

function compileFor({ parser, compile }: Grammar, language: Language, text: string, refuse: Refuse): Compiled {
  let query: Query;
  try {
    query = compile(text);
  } catch (error) {
    return refuse(
      `the query is not valid for ${language.name}: ${messageOf(error)}. Check it against the grammar's node names.`,
    );
  }
  if (query.captureNames.length === 0) refuse("the query captures nothing. Put @match after the node to report.");
  return { parser, query };
}

function violationsIn(matches: readonly QueryMatch[], source: Source): RawViolation[] {
  const byNode = new Map<number, RawViolation>();
  for (const { captures } of matches) {
    const node = (captures.find(({ name }) => name === "match") ?? captures[0])?.node;
    if (!node) continue;
    const values = {
      value: node.text,
      ...Object.fromEntries(captures.map((capture) => [capture.name, capture.node.text])),
    };
    byNode.set(node.id, { start: node.startIndex, end: Math.min(node.endIndex, source.length - 1), values });
  }
  return [...byNode.values()];
}
