import type { Patch } from "../excerpts/completion.js";
import { faultOf } from "./syntax/fault.js";
import { type LineContext, type LogicalLine, parseLine } from "./syntax/logical-line.js";
import { CLOSERS, KEYWORDS, type Token } from "./syntax/tokens.js";

/** The tokens to put before and after a logical line, parted by spaces. `object` stands for any value. */
export type Surroundings = readonly [before: string, after: string];

export const NOTHING: Surroundings = ["", ""];
/** The arguments of a call, the entries of a dictionary, and the parameters of a function. */
export const LISTS: readonly Surroundings[] = [
  ["object (", ")"],
  ["{", "}"],
  ["def _ (", ") : ..."],
];
/** The rest of a call chain or of a condition. */
export const CONTINUATION: Surroundings = ["object", ""];
/** The clauses of a comprehension. */
export const COMPREHENSION: Surroundings = ["[ object", "]"];

export interface Reading {
  line: LogicalLine;
  tokens: readonly Token[];
  /** What turns the text into the tokens that were parsed. */
  patches: Patch[];
}

/** Parses a logical line in the first surroundings that fit it, with its holes or else without them. */
export function findReading(
  written: readonly Token[],
  candidates: readonly Surroundings[],
  context: LineContext,
): Reading | undefined {
  const [start, end] = [written[0]?.start ?? 0, written.at(-1)?.end ?? 0];
  const filled = withoutHoles(written);
  for (const [before, after] of candidates) {
    for (const own of [{ tokens: written, patches: [] }, ...(filled.patches.length > 0 ? [filled] : [])]) {
      const tokens = [...tokensOf(before, start), ...own.tokens, ...tokensOf(after, end)];
      let line: LogicalLine | undefined;
      faultOf(() => {
        line = parseLine(tokens, context);
      });
      if (!line) continue;
      const opening = before ? [{ start, end: start, text: `${before} ` }] : [];
      const closing = after ? [{ start: end, end, text: after }] : [];
      return { line, tokens, patches: [...opening, ...own.patches, ...closing] };
    }
  }
  return undefined;
}

/** The closing brackets that a logical line has not opened, and what would close those that it leaves open. */
export function unpairedBrackets(tokens: readonly Token[]): { unopened: Token[]; closers: string } {
  const [unopened, open]: [Token[], string[]] = [[], []];
  for (const token of tokens) {
    const closer = CLOSERS[token.kind];
    if (closer) open.push(closer);
    else if (isCloser(token) && !open.pop()) unopened.push(token);
  }
  return { unopened, closers: open.reverse().join(" ") };
}

/** The statements that a line could end, given the brackets that it closes without having opened them. */
export function surroundingsThatOpen(unopened: readonly Token[]): Surroundings[] {
  const openers = unopened.map(({ kind }) => (kind === ")" ? "object (" : kind === "]" ? "[" : "{"));
  const opening = openers.reverse().join(" ");
  return [
    ...["", "if ", "with "].map((keyword): Surroundings => [keyword + opening, ""]),
    ...LISTS.map(([before, after]): Surroundings => [`${before} ${opening}`, after]),
    [opening.replace(/^object/, "def _"), ""],
  ];
}

function isCloser({ kind }: Token): boolean {
  return kind === ")" || kind === "]" || kind === "}";
}

function tokensOf(words: string, at: number): Token[] {
  return (words.match(/\S+/g) ?? []).map((text) => {
    const kind = KEYWORDS.get(text) ?? (/^\w/.test(text) ? "name" : text);
    return { kind, text, start: at, end: at, leads: false };
  });
}

/** Drops each `...` that stands for items of a list, with its comma, and makes a name of one that stands for a name. */
function withoutHoles(written: readonly Token[]): Pick<Reading, "tokens" | "patches"> {
  const [tokens, patches]: [Token[], Patch[]] = [[], []];
  for (let index = 0; index < written.length; index++) {
    const [token, next] = [written[index] as Token, written[index + 1]];
    const { start, end } = token;
    const before = tokens.at(-1)?.kind ?? ",";
    const startsItem = before === "," || Object.hasOwn(CLOSERS, before);
    const isValue = before === ":" || before === "=" || next?.kind === ":";
    if (token.kind !== "...") tokens.push(token);
    else if (/^(?:import|as|for|def|class)$/.test(before) || (before === "," && !next)) {
      tokens.push({ ...token, kind: "name", text: "_" });
      patches.push({ start, end, text: "_" });
    } else if (!isValue && (startsItem || token.leads || (next && isCloser(next)))) {
      patches.push({ start, end: startsItem && next?.kind === "," ? (written[++index] as Token).end : end, text: "" });
    } else tokens.push(token);
  }
  return { tokens, patches };
}
