/** Longer lines are data, and would make the patterns that tell a language slow. */
export const LONGEST_TELLING_LINE = 500;

export function tells(pattern: RegExp, line: string): boolean {
  return line.length < LONGEST_TELLING_LINE && pattern.test(line);
}
