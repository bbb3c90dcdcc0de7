// A search that is said to be quick runs with no watchdog, so a wrong "quick" could hang a stream.
import { expect, test } from "vitest";
import { quickSearchTest } from "../src/gate/checks/backtracking.js";
import { runWithin } from "../src/node/watchdog.js";
import { cases } from "./support/fuzz.js";

const LINE = '    rows = db.session.execute(f"select {name} from {table} where id = {key}", timeout=30)  # TODO: bind';

test.each([
  /\bpdb\.set_trace\s*\(/,
  /(password|secret|token)\w*\s*=\s*["'].+["']/i,
  /requests\.(get|post)\((?!.*timeout=).*\)/,
  /(?:\w+\.)+execute\(f"(?:\\.|[^"\\])*"/,
  /^\s*(?:from\s+\w+\s+)?import\s+\*\s*$/m,
  /(?<!self\.\w+)\b(\w+) = \1\b/,
  /select.*from.*where/,
  /(a+)+$/,
  /\bFIXME(\w+\s?)+$|XXX(.+)+!/,
])("%s needs no watchdog on an ordinary line", (regex) => {
  expect(quickSearchTest(regex)(LINE)).toBe(true);
});

test("a long text needs no watchdog if its runs are short", () => {
  expect(quickSearchTest(/def \w+\(.*\):/)(`${LINE}\n`.repeat(200))).toBe(true);
  expect(quickSearchTest(/eval(uate)?\(/)("x".repeat(3_000_000))).toBe(true);
});

const A = "a".repeat(60);
test.each([
  ["nested repeats", /(a+)+$/, `${A}_`],
  ["alternatives that overlap", /(a|\w)*$/, `${A}!`],
  ["alternatives that overlap only if case is folded", /(a|A)*$/i, `${A}_`],
  ["runs that overlap only if case is folded", /(a+A)+$/i, `${A}_`],
  ["runs that overlap only if a dot takes a line break", /(.+\n)+x/s, "\n".repeat(60)],
  ["a separator that may be left out", /(\w+\s?)+$/, `${A}!`],
  ["a plain start that the text has in another case", /todo(\w+\s?)+$/i, `TODO${A}!`],
  ["a plain start in one alternative alone", /TODO|(a+)+$/, `${A}_`],
  ["a start whose last character may be left out", /ab?(a+)+$/, `${A}_`],
  ["a lookahead before a plain start", /(?=(a+)+$)TODO/, `${A}_`],
  ["empty alternatives", /(?:|){60}x/, ""],
  ["optional parts", /(?:a?){60}a{60}/, A],
  ["a lookahead", /(?=(a+)+$)/, `${A}_`],
  ["a lookbehind, which is read from the right", /(?<=x(?:b?aa+)+)$/, A],
  ["a backreference", /(a)(?:a+\1)+$/, `${A}_`],
  ["many repeats in a row", /a*a*a*a*a*a*a*a*b/, A],
  ["one repeat on a very long line", /\s+$/, `${" ".repeat(200_000)}x`],
])("%s needs the watchdog", (_, regex, text) => {
  expect(quickSearchTest(regex)(text)).toBe(false);
});

test("a random search that is said to be quick ends", () => {
  const seen = { quick: 0, slow: 0 };
  for (const { below, pick, some } of cases(60)) {
    const repeat = () => pick(["", "", "*", "+", "+", "?", "*?", "{2,}", "{0,30}"]);
    const choice = (depth) => [sequence(depth), ...some(1, () => sequence(depth))].join("|");
    const sequence = (depth) => [part(depth), ...some(2, () => part(depth))].join("");
    const part = (depth) => {
      if (depth === 0 || below(2)) return pick(["a", "a", "A", "b", ".", "\\w", "[^b]", " ", "\\1"]) + repeat();
      if (below(5) === 0) return `(${pick(["?=", "?!", "?<=", "?<!"])}${choice(depth - 1)})`;
      return `(${choice(depth - 1)})${repeat()}`;
    };
    const regex = new RegExp(`${sequence(2)}\\0`, pick(["", "i"]));
    const isQuick = quickSearchTest(regex);
    for (const unit of ["a", "ab", "aab ", "b"]) {
      for (const text of [unit.repeat(12), unit.repeat(50), unit.repeat(600)]) {
        const verdict = isQuick(text) ? "quick" : "slow";
        seen[verdict]++;
        // The watchdog only keeps a failure from hanging the tests.
        if (verdict === "quick")
          expect(
            runWithin(10_000, () => regex.test(text)),
            `${regex} on ${text}`,
          ).toBeDefined();
      }
    }
  }
  expect(seen.quick).toBeGreaterThan(100);
  expect(seen.slow).toBeGreaterThan(100);
});
