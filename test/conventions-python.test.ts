import { describe, expect, test } from "vitest";
import { applyCodeChanges, overlap } from "../src/languages/apply-changes.js";
import { python } from "../src/languages/python/index.js";
import { splitLines } from "../src/languages/source.js";

function usesIn(code, choice, options = {}) {
  const uses = [];
  const onSyntaxError = ({ values }) => expect.fail(`${values.reason} in:\n${code}`);
  const reader = python.read({ ...options, onUse: (use) => uses.push(use), onSyntaxError });
  for (const line of splitLines(code)) reader.line(line);
  reader.end();
  return uses.filter((use) => use.choice === choice);
}

const waysIn = (code, choice, options) => usesIn(code, choice, options).map(({ way }) => way);

/** Applies the first rewrite of each use, with no second check, so that a wrong rewrite shows. */
function rewrite(code, choice, way, options = {}) {
  const changes = [];
  for (const use of usesIn(code, choice, options)) {
    const change = use.way === way ? undefined : use.rewrites?.(way)[0];
    if (change && !changes.some((other) => overlap(change, other))) changes.push(change);
  }
  return applyCodeChanges(code, changes, python.editing);
}

describe.each(python.style.choices)("$id", ({ id, ways }) => {
  test.each(Object.entries(ways))("the example of %s takes that way", (way, { example }) => {
    expect([...new Set(waysIn(example, id))]).toEqual([way]);
  });

  test("a rewrite of one example gives the other", () => {
    for (const from of Object.values(ways)) {
      for (const [way, to] of Object.entries(ways))
        expect([from.example, to.example]).toContain(rewrite(from.example, id, way));
    }
  });
});
