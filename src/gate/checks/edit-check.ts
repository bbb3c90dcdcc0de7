import * as v from "valibot";
import type { RawViolation, TestSyntax } from "../../languages/language.js";
import type { Source } from "../../languages/source.js";
import { checkType } from "./check-type.js";

const TEST_FILE =
  /(?:^|[/\\])(?:(?:tests?|__tests__|specs?|e2e)[/\\]|test[_-][^/\\]*$|(?:tests?|conftest)\.\w+$)|[._-](?:tests?|spec|cy)\.\w+$/i;

/** Compares an edit's two sides. It asks nothing of code that is no edit. */
export const editCheck = checkType(v.strictObject({ check: v.picklist(["weakened_test"]) }), () => ({
  wholeFile: false,
  compare: ({ before, after, language: { tests }, filename }) =>
    tests && TEST_FILE.test(filename ?? "")
      ? [...addedSkips(before, after, tests), ...deletedAssertions(before, after, tests)]
      : [],
}));

/**
 * The numbers of the lines that match in one text and are not in the other. There are none unless that text has more
 * such lines, so a line that was only changed or moved does not count.
 */
function surplus(source: Source, other: Source, pattern: RegExp): number[] {
  const matching = ({ lines }: Source): { text: string; line: number }[] =>
    lines.map((text, index) => ({ text: text.trim(), line: index + 1 })).filter(({ text }) => pattern.test(text));
  const [own, others] = [matching(source), matching(other)];
  if (own.length <= others.length) return [];
  const left = new Map<string, number>();
  for (const { text } of others) left.set(text, (left.get(text) ?? 0) + 1);
  const unmatched = own.filter(({ text }) => (left.set(text, (left.get(text) ?? 0) - 1).get(text) as number) < 0);
  return unmatched.slice(others.length - own.length).map(({ line }) => line);
}

function addedSkips(before: Source, after: Source, { skip }: TestSyntax): RawViolation[] {
  const values = { problem: "the edit switches a test off", cure: "Remove the skip, and make the test pass." };
  return surplus(after, before, skip).map((line) => ({ ...after.lineSpan(line), values }));
}

/** What is deleted has no place in the new text, so it is reported where the two texts first differ. */
function deletedAssertions(before: Source, after: Source, { assertion }: TestSyntax): RawViolation[] {
  const { length } = surplus(before, after, assertion);
  if (length === 0) return [];
  const values = {
    problem: `the edit deletes ${length === 1 ? "an assertion" : `${length} assertions`}`,
    cure: "Keep every assertion, and change the code under test until it holds.",
  };
  return [{ ...after.lineSpan(before.lines.findIndex((text, index) => text !== after.lines[index]) + 1), values }];
}
