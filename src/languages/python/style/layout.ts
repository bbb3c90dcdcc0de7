import { compound } from "../../compound.js";
import type { StyleSink } from "../../language.js";
import type { Token } from "../syntax/tokens.js";

const SPACED: ReadonlySet<string> = new Set(["+", "-", "*", "/", "%", "**", "//", "==", "<", ">"]);
const OPERANDS: ReadonlySet<string> = new Set(["name", "number", "string", "f-end", ")", "]"]);

/** How one logical line is spaced and wrapped. */
export function layoutStyle(tokens: readonly Token[], sink: StyleSink): void {
  const open: { token: Token; index: number; wrapped: boolean }[] = [];
  for (let index = 1; index < tokens.length; index++) {
    const token = tokens[index] as Token;
    const before = tokens[index - 1] as Token;
    const { kind, start } = token;
    if (token.leads) {
      const bracket = open.at(-1);
      if (bracket) bracket.wrapped = true;
      if (before.kind !== ",")
        sink.syntax(bracket ? breakOf(before, token) : "backslash", "layout.break", "", "", start);
    } else if (SPACED.has(kind) && OPERANDS.has(before.kind)) {
      sink.syntax(before.end === start ? "tight" : "spaced", "layout.operator", kind, "", start);
    } else if (before.kind === "," && kind !== ")" && before.end === start) {
      sink.syntax("tight", "layout.operator", ",", "", start);
    }
    if (kind === "(" || kind === "[" || kind === "{") {
      open.push({ token, index, wrapped: false });
    } else if (kind === ")" || kind === "]" || kind === "}") {
      const bracket = open.pop();
      if (!bracket?.wrapped) continue;
      const opening = tokens[bracket.index + 1]?.leads ? "hanging" : "aligned";
      const closing = compound(token.leads ? "own-line" : "same-line", before.kind === "," ? "comma" : "bare");
      sink.syntax(compound(opening, closing), "layout.brackets", kind, "", bracket.token.start);
    }
  }
}

function breakOf(before: Token, after: Token): string {
  if (before.kind === "string" || before.kind === "f-end") return "after-string";
  if (/^[([{]$/.test(before.kind) || /^[)\]}]$/.test(after.kind)) return "at-bracket";
  return OPERANDS.has(before.kind) ? "before-operator" : "after-operator";
}
