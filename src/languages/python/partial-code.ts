import { faultOf } from "./syntax/fault.js";
import { Lexer } from "./syntax/lexer.js";

export function followStrings(): (lines: readonly string[]) => boolean {
  let lexer: Lexer | undefined;
  return (lines) => {
    for (const line of lines) {
      lexer ??= new Lexer();
      if (faultOf(() => lexer?.scan(line, 0))) lexer = undefined;
    }
    return lexer?.inString === true;
  };
}

export function leadIn(line: string): string | undefined {
  if (/^\s*(?:"[^"]*"|'[^']*'):/.test(line)) return "{";
  return /^\s*\w+ ?=.*,\s*$/.test(line) ? "call(" : undefined;
}
