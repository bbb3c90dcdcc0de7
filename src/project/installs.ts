// Finds the packages that an answer tells its reader, or a tool, to install. It errs towards finding too many, since a
// package that is wrongly found here only goes unquestioned.

const COMMAND =
  /\b(?:(?:pip[\d.]*|pipx|pipenv|conda|mamba|micromamba)\s+install|(?:uv|poetry|pdm|rye|pixi)\s+add|(?:npm|pnpm|yarn|bun|deno|expo)\s+(?:(?:global|workspace \S+|-\S+(?: \S+)??)\s+)?(?:install|add|i)|--with)\b((?:\\\r?\n|\\\\\\n|\\"|[^\n\\;&|`#])*)/g;
/** Arguments that are a list, as in `["pip", "install", "rich"]`, are read as the command that they spell. */
const BETWEEN_WORDS = /\\?",\s*\\?"/g;
const NAME = /^(?:npm:)?((?:@[\w.-]+\/)?[A-Za-z\d](?:[\w.-]*\w)?)/;
/** A line of a requirements file, and an entry of `dependencies` in package.json or pyproject.toml. */
const DECLARATION =
  /(?:^|["'\s])([A-Za-z][\w.-]*)(?:\[[\w,-]*\])?(?:[=~>]=\d| = "[\^~>*\d])|"((?:@[\w.-]+\/)?[\w.-]+)":\s*"(?:[\^~>=]*\d+\.|latest|\*"|workspace:)/gm;

export function installsIn(text: string): string[] {
  const commands = [...text.replace(BETWEEN_WORDS, " ").matchAll(COMMAND)];
  const installed = commands.flatMap(([, words = ""]) =>
    words.split(/[\s"'\\]+/).flatMap((word) => NAME.exec(word)?.[1] ?? []),
  );
  return [...installed, ...[...text.matchAll(DECLARATION)].map(([, python, script]) => (python ?? script) as string)];
}
