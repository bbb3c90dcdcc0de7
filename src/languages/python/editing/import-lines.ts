/** The names that a line binds, if it is an import. */
export function importedNames(line: string): string[] {
  return (/^\s*(?:from [\w.]+ )?import ([^#]+)/.exec(line)?.[1] ?? "")
    .split(",")
    .flatMap((item) => (/\bas (\w+)/.exec(item) ?? /(\w+)/.exec(item))?.[1] ?? []);
}
