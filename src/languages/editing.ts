import type { Span } from "./source.js";

/** Puts `text` in place of a span of some code. An empty span inserts it. */
export interface TextEdit extends Span {
  text: string;
}

/** One repair of some code, which is made whole or not at all. Offsets count in code with LF line endings. */
export interface CodeChange {
  edits: readonly TextEdit[];
  /** Import statements that the edited code needs. Whoever applies the change finds the place for them. */
  imports?: readonly string[];
}

/** What a repair needs to know about a language. Lines count from 1. */
export interface Editing {
  /** Whether a line is a whole import statement. */
  isImport(line: string): boolean;
  /** An import may stand inside a body, and not only at the top level. */
  hasLocalImports: boolean;
  /** Whether a line starts a function, a class or the like. */
  isDefinition(line: string): boolean;
  /** The names that a line binds, if it is an import. */
  importedNames(line: string): string[];
  /** Finds, with the `g` flag, the strings that may run over several lines. */
  multilineString: RegExp;
  /** Whether these lines can stand after that line of code, in place of one statement, and not change what it does. */
  canFollow?(previous: string, lines: readonly string[]): boolean;
  /** Tells how a repair has broken code in a way that no rule reports, if it has. The model may be told this. */
  damageDone?(before: string, after: string): string | undefined;
  /** How many lines at the top of the code a new import must follow: a header, a docstring and the leading imports. */
  linesBeforeImport(code: string): number;
  /** Each named function, written with its parameters' names. It returns nothing if the code does not parse. */
  signatures(code: string): string[] | undefined;
  /** Gives the function that starts on a line this sentence as its documentation. */
  withDocstring?(code: string, line: number, sentence: string): CodeChange | undefined;
  /** The first sentence of the documentation that `other` gives the function that starts on a line of `code`. */
  docstringFrom?(code: string, line: number, other: string): string | undefined;
  /** The header of the function that starts on a line, with the word TYPE in place of each type that it lacks. */
  headerWithBlanks?(code: string, line: number): string | undefined;
  /** Gives the function that starts on a line the types that it lacks, from its header as `other` writes it. */
  withAnnotations?(code: string, line: number, other: string): CodeChange | undefined;
}
