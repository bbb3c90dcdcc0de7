// An upper bound on the steps that a backtracking engine takes to search a text for a regex. The bound may be far too
// high, which only costs a watchdog. It must never be too low.
import type { AST } from "@eslint-community/regexpp";
import loadRegexpp from "./load-regexpp.cjs";

/** At a few nanoseconds a step, this is well within the second that the watchdog allows. */
const MOST_STEPS = 20_000_000;
/** A text may also take this many steps for each character, so that a linear search is quick however long it is. */
const STEPS_A_CHARACTER = 200;
/** A run of characters is not measured beyond this length, since the engine's stack grows with it. */
const LONGEST_MEASURED_RUN = 10_000;
const ANY_CHARACTER = "[^]";

/** A set of characters, as the sources of regexes that each match one character. */
type Characters = readonly string[];

/** What the bound depends on of the text that is searched. */
interface Subject {
  length: number;
  /** At most this many of these characters stand in a row in the text. */
  longestRun(characters: Characters): number;
}

interface Cost {
  /** The steps that it takes to try every way of matching a part at one position. */
  steps: number;
  /** The number of ways that succeed. The rest of the pattern is tried once for each. */
  ways: number;
}

/** A part of a pattern. */
interface Part {
  /** The characters that a match can start with. */
  first: Characters;
  /** The characters that a match can hold. */
  all: Characters;
  mayBeEmpty: boolean;
  /** Whether the part is one character of a set, or a repeat of one such as `\w+`. */
  kind?: "character" | "run";
  cost(subject: Subject): Cost;
}

interface Reading {
  flags: string;
  /** Inside a lookbehind, the engine matches from right to left. */
  isBackward: boolean;
}

/**
 * Makes a test of whether a search of a text is sure to end soon. The regex may have the flags `i`, `m` and `s`.
 *
 * @example
 * const isQuick = quickSearchTest(/(a+)+$/);
 * isQuick("a cat"); // true
 * isQuick("a".repeat(60)); // false
 */
export function quickSearchTest({ source, flags }: RegExp): (text: string) => boolean {
  const { pattern, start } = parse(source, flags) ?? {};
  if (!pattern) return () => false;
  const stepsFor = (subject: Subject): number => {
    const { steps, ways } = pattern.cost(subject);
    return (subject.length + 1) * (steps + ways);
  };
  // Most lines are so short that it does not matter what they hold.
  let safeLength = -1;
  for (let stride = 2 ** 24; stride >= 1; stride /= 2) {
    const length = safeLength + stride;
    if (stepsFor({ length, longestRun: () => length }) <= MOST_STEPS) safeLength = length;
  }
  const runFinders = new Map<Characters, RegExp>();
  const longestRunIn = (text: string, characters: Characters): number => {
    const finder =
      runFinders.get(characters) ?? new RegExp(`${oneOf(characters)}{1,${LONGEST_MEASURED_RUN}}`, `${flags}g`);
    runFinders.set(characters, finder);
    const longest = (text.match(finder) ?? []).reduce((most, run) => Math.max(most, run.length), 0);
    return longest < LONGEST_MEASURED_RUN ? longest : text.length;
  };
  return (text) =>
    text.length <= safeLength ||
    start?.test(text) === false ||
    stepsFor({ length: text.length, longestRun: (characters) => longestRunIn(text, characters) }) <=
      MOST_STEPS + STEPS_A_CHARACTER * text.length;
}

/** Gives nothing for a pattern that is nested too deeply, or has syntax as new as `(?i:a)`, which changes the flags. */
function parse(source: string, flags: string): { pattern: Part; start: RegExp | undefined } | undefined {
  const parser = new (loadRegexpp().RegExpParser)({ ecmaVersion: 2024 });
  try {
    const { alternatives } = parser.parsePattern(source);
    return { pattern: choiceOf(alternatives, { flags, isBackward: false }), start: startOf(alternatives, flags) };
  } catch (error) {
    if (error instanceof SyntaxError || error instanceof RangeError) return undefined;
    throw error;
  }
}

/** Finds the plain characters that every match starts with. In a text without them, the engine reaches no repeat. */
function startOf(alternatives: readonly AST.Alternative[], flags: string): RegExp | undefined {
  const starts = alternatives.map(({ elements }) => {
    const end = elements.findIndex(
      (node) => "alternatives" in node || /^(?:Quantifier|Backreference)$/.test(node.type),
    );
    return elements.slice(0, end < 0 ? undefined : end).flatMap((node) => partsOf(node, { flags, isBackward: false }));
  });
  const sources = starts.map((parts) => parts.flatMap(({ all }) => all).join(""));
  return sources.includes("") ? undefined : new RegExp(sources.join("|"), flags);
}

const ONE_STEP = (): Cost => ({ steps: 1, ways: 1 });

/** A group with one alternative gives its own parts, so that a run at its end is seen beside what follows the group. */
function partsOf(node: AST.Element, reading: Reading): Part[] {
  switch (node.type) {
    case "Group":
    case "CapturingGroup": {
      const [only, second] = node.alternatives;
      return only && !second ? partsIn(only, reading) : [choiceOf(node.alternatives, reading)];
    }
    case "Quantifier":
      return [repeatOf(node, reading)];
    case "Backreference": {
      const any = [ANY_CHARACTER];
      return [{ first: any, all: any, mayBeEmpty: true, cost: ({ length }) => ({ steps: length + 1, ways: 1 }) }];
    }
    case "Assertion":
      return [assertionOf(node, reading)];
    default: {
      const set = [node.type === "Character" ? `\\u${node.value.toString(16).padStart(4, "0")}` : node.raw];
      return [{ first: set, all: set, mayBeEmpty: false, kind: "character", cost: ONE_STEP }];
    }
  }
}

/** The parts of an alternative, in the order in which the engine tries them. */
function partsIn({ elements }: AST.Alternative, reading: Reading): Part[] {
  return (reading.isBackward ? elements.toReversed() : elements).flatMap((node) => partsOf(node, reading));
}

/** The engine never backtracks into a lookaround that has matched, so an assertion succeeds in one way at most. */
function assertionOf(node: AST.Assertion, { flags }: Reading): Part {
  const inner =
    "alternatives" in node && choiceOf(node.alternatives, { flags, isBackward: node.kind === "lookbehind" });
  const cost = inner ? (subject: Subject): Cost => ({ steps: inner.cost(subject).steps + 1, ways: 1 }) : ONE_STEP;
  return { first: [], all: [], mayBeEmpty: true, cost };
}

function choiceOf(alternatives: readonly AST.Alternative[], reading: Reading): Part {
  const options = alternatives.map((alternative) => sequenceOf(partsIn(alternative, reading), reading));
  // In `\\.|[^\\]`, the next character lets only one of the alternatives match.
  const isExclusive = options.every(
    ({ first, mayBeEmpty }, index) => !mayBeEmpty && !overlap(first, union(options.slice(0, index), "first"), reading),
  );
  return {
    first: union(options, "first"),
    all: union(options, "all"),
    mayBeEmpty: options.some(({ mayBeEmpty }) => mayBeEmpty),
    cost(subject) {
      const total = { steps: 0, ways: 0 };
      for (const option of options) {
        const { steps, ways } = option.cost(subject);
        total.steps += steps;
        total.ways = isExclusive ? Math.max(total.ways, ways) : total.ways + ways;
      }
      return total;
    },
  };
}

function sequenceOf(parts: readonly Part[], reading: Reading): Part {
  /** The parts from an index on, up to and including the first that has to take a character. */
  const leadFrom = (start: number): Part[] => {
    const rest = parts.slice(start);
    return rest.slice(0, rest.findIndex(({ mayBeEmpty }) => !mayBeEmpty) + 1 || rest.length);
  };
  // In `\w+\s*=`, every run of `\w` but the longest is followed by another `\w`, so only that one gets past the `=`.
  const isSettled = parts.map(({ kind, all }, index) => {
    const lead = kind === "run" ? leadFrom(index + 1) : [];
    return lead.at(-1)?.mayBeEmpty === false && !overlap(all, union(lead, "first"), reading);
  });
  return {
    first: union(leadFrom(0), "first"),
    all: union(parts, "all"),
    mayBeEmpty: parts.every(({ mayBeEmpty }) => mayBeEmpty),
    cost(subject) {
      const total = { steps: 1, ways: 1 };
      // These are the ways of the runs that the next part that takes a character will settle.
      let unsettledWays = 1;
      for (const [index, part] of parts.entries()) {
        const { steps, ways } = part.cost(subject);
        total.steps += total.ways * unsettledWays * steps;
        if (!part.mayBeEmpty) unsettledWays = 1;
        if (isSettled[index]) unsettledWays *= ways;
        else total.ways *= ways;
      }
      return total;
    },
  };
}

function repeatOf({ element, min, max }: AST.Quantifier, reading: Reading): Part {
  const parts = partsOf(element, reading);
  const isRun = parts.length === 1 && parts[0]?.kind === "character";
  const body = isRun ? (parts[0] as Part) : sequenceOf(parts, reading);
  return {
    first: body.first,
    all: body.all,
    mayBeEmpty: min === 0 || body.mayBeEmpty,
    kind: isRun ? "run" : undefined,
    cost(subject) {
      const { steps, ways } = body.cost(subject);
      // Past the minimum, the engine takes a round only if that takes a character.
      const rounds = max - min <= 1 ? max : Math.min(max, min + subject.longestRun(body.all));
      // The rounds form a tree, in which each has a branch for every way of matching the body once more.
      const tries = ways === 1 ? rounds + 1 : (ways ** (rounds + 1) - 1) / (ways - 1);
      return { steps: tries * (steps + 1), ways: ways === 1 ? tries - min : tries };
    },
  };
}

function union(parts: readonly Part[], field: "first" | "all"): Characters {
  return [...new Set(parts.flatMap((part) => part[field]))];
}

function oneOf(characters: Characters): string {
  return `(?:${characters.join("|") || "[]"})`;
}

let everyCharacter: string | undefined;

/** The engine itself is asked, so that classes and the folding of case mean just what they do in a search. */
function overlap(some: Characters, others: Characters, { flags }: Reading): boolean {
  if (some.length === 0 || others.length === 0) return false;
  everyCharacter ??= Array.from({ length: 2 ** 16 }, (_, code) => String.fromCharCode(code)).join("");
  return new RegExp(`(?=${oneOf(some)})${oneOf(others)}`, flags).test(everyCharacter);
}
