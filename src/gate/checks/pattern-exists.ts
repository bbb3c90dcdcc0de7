import * as v from "valibot";
import type { RawViolation } from "../../languages/language.js";
import type { Source } from "../../languages/source.js";
import type { CheckedCode, Matches } from "../rule.js";
import { checkType, expectation, factCheck, texts } from "./check-type.js";
import { compilePattern, type Pattern } from "./text-pattern.js";

/** The patterns that name a part of a file, and are no text to look for. */
export const STRUCTURAL_PATTERNS: readonly unknown[] = [
  "comment_block_starting_with",
  "if_name_main",
  "print_call_with_checkmark",
];

const Shape = v.strictObject({
  pattern: v.optional(v.string()),
  value: v.optional(v.string()),
  location: v.optional(v.picklist(["anywhere", "first_non_empty_line", "after_imports", "end_of_file"]), "anywhere"),
  expect: v.optional(expectation),
  regex: v.optional(v.boolean()),
  required_substrings: v.optional(texts),
});

const isWritten = (line: string): boolean => line.trim() !== "";

/** The index of the one line that each location means. */
const LOCATIONS: Readonly<Record<string, (code: CheckedCode) => number>> = {
  first_non_empty_line: ({ source }) => source.lines.findIndex(isWritten),
  after_imports: ({ source, outline }) =>
    source.lines.findIndex((line, index) => index >= outline.endOfImports && isWritten(line)),
  end_of_file: ({ source }) => source.lines.length - 1,
};

export const patternExists = checkType(Shape, ({ pattern, value, location, expect, regex }, context) => {
  if (pattern && STRUCTURAL_PATTERNS.includes(pattern)) {
    if (expect === "absent") context.at(["expect"])(`"${pattern}" can only be required. Remove "expect".`);
    return factCheck(pattern, "pattern", context, true);
  }
  const refuse = context.at([value ? "value" : "pattern"]);
  const matcher = compilePattern(
    context.host,
    value || pattern || refuse('there is nothing to look for. Add "pattern".'),
    regex,
    refuse,
  );
  const forbidden = expect ? expect === "absent" : !value && location === "anywhere";
  const locate = LOCATIONS[location];
  if (!locate) {
    if (forbidden) {
      return {
        wholeFile: false,
        lines: (source, from) => matchesIn(source, from, source.lines.length, matcher),
        matches: everyMatch(matcher),
      };
    }
    return { wholeFile: true, run: ({ source }) => (matcher.first([source.text])[0] ? [] : [source.lineSpan(1)]) };
  }
  return {
    wholeFile: true,
    matches: forbidden ? everyMatch(matcher) : undefined,
    run(code) {
      const index = locate(code);
      const found = index < 0 ? [] : matchesIn(code.source, index, index + 1, matcher);
      if (forbidden) return found;
      return found.length > 0 ? [] : [code.source.lineSpan(location === "first_non_empty_line" ? 1 : index + 1)];
    },
  };
});

function matchesIn(source: Source, from: number, to: number, matcher: Pattern): RawViolation[] {
  const lines = source.lines.slice(from, to);
  const found: RawViolation[] = [];
  // A stream calls this for every line, and `flatMap` would cost more than the search.
  matcher.first(lines).forEach((match, index) => {
    if (!match) return;
    const offset = source.offsetOfLine(from + index + 1);
    const value = lines[index]?.slice(match.start, match.end) ?? "";
    found.push({ start: offset + match.start, end: offset + match.end, values: { value } });
  });
  return found;
}

/** Only a line's first match is reported, so that violation stands for the others too. */
function everyMatch(matcher: Pattern): Matches {
  return {
    names: ["value", ...matcher.groups],
    find: (source) =>
      matcher.first(source.lines).flatMap((first, index) => {
        if (!first) return [];
        const offset = source.offsetOfLine(index + 1);
        const all = matcher.all(source.lines[index] as string);
        return [all.map(({ start, end, values }) => ({ start: offset + start, end: offset + end, values }))];
      }),
  };
}
