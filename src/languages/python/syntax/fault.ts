import type { Span } from "../../source.js";

/** Thrown for code that CPython would not compile. Not an `Error`: prose is probed often, and a stack trace is slow. */
export class SyntaxFault implements Span {
  constructor(
    readonly reason: string,
    readonly start: number,
    readonly end: number,
  ) {}
}

export function fail(reason: string, at: Span): never {
  throw new SyntaxFault(reason, at.start, at.end);
}

/** Runs `parse`, and returns the fault that it throws, if any. */
export function faultOf(parse: () => void): SyntaxFault | undefined {
  try {
    parse();
    return undefined;
  } catch (error) {
    if (error instanceof SyntaxFault) return error;
    throw error;
  }
}
