import * as v from "valibot";
import type { Parser, Query } from "web-tree-sitter";
import { messageOf } from "../../errors.js";
import { loadGrammar } from "../../languages/grammar.js";
import type { Finding, Language } from "../../languages/language.js";
import { checkType, expectation } from "./check-type.js";
import { withTimeLimit } from "./time-limit.js";

const Shape = v.strictObject({ query: v.string(), expect: v.optional(expectation, "absent") });

export const query = checkType(Shape, ({ query: text, expect }, context) => {
  const refuse = context.at(["query"]);
  const compiled = new Map<Language, { parser: Parser; query: Query }>();
  return {
    wholeFile: expect === "present",
    async prepare() {
      for (const language of context.languages) {
        const grammar = await loadGrammar(language);
        let query: Query;
        try {
          query = grammar.compile(text);
        } catch (error) {
          return refuse(
            `the query is not valid for ${language.name}: ${messageOf(error)}. Check it against the grammar's node names.`,
          );
        }
        if (query.captureNames.length === 0) refuse("the query captures nothing. Put @match after the node to report.");
        compiled.set(language, { parser: grammar.parser, query });
      }
    },
    run({ language, source }) {
      const { parser, query } = compiled.get(language) as { parser: Parser; query: Query };
      const tree = parser.parse(source.text) ?? refuse("tree-sitter could not parse the code.", "rule");
      try {
        const findings = new Map<number, Finding>();
        for (const { captures } of withTimeLimit(() => query.matches(tree.rootNode), refuse)) {
          const { node } = captures.find(({ name }) => name === "match") ?? captures[0] ?? { node: tree.rootNode };
          const values = {
            value: node.text,
            ...Object.fromEntries(captures.map((capture) => [capture.name, capture.node.text])),
          };
          findings.set(node.id, { start: node.startIndex, end: Math.min(node.endIndex, source.length - 1), values });
        }
        return expect === "absent" ? [...findings.values()] : findings.size > 0 ? [] : [source.lineSpan(1)];
      } finally {
        tree.delete();
      }
    },
  };
});
