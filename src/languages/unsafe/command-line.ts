/** A call that starts a program with no shell. The groups are its first argument, and the rest of its line. */
const STARTS_PROGRAM =
  /\b(?:subprocess\.(?:run|call|check_call|check_output|Popen)|execFile(?:Sync)?|spawn(?:Sync)?)\(\s*(f?(?:"[^"\n]*"|'[^'\n]*'|`[^`\n]*`)|\w+(?=\s*[,)]))(.*)/g;
/** A string whose first word is followed by a space. */
const COMMAND_LINE = /^f?["'`][^\s"'`]+ /;

/**
 * Finds a repair that has only taken the shell away from a command line. No rule is then broken, but the call fails,
 * since the whole line is taken for the name of a program.
 */
export function commandLineAsProgram(before: string, after: string): string | undefined {
  return countIn(after) > countIn(before)
    ? "it gives a whole command line as the program's name. Give each word of the command as one item of a list"
    : undefined;
}

function countIn(code: string): number {
  return [...code.matchAll(STARTS_PROGRAM)].filter(({ 1: argument = "", 2: rest = "", index }) => {
    if (/\bshell\s*[=:]\s*true/i.test(rest)) return false;
    if (!/^\w+$/.test(argument)) return COMMAND_LINE.test(argument);
    const assignments = [...code.slice(0, index).matchAll(new RegExp(`\\b${argument} = (.*)`, "g"))];
    const value = assignments.at(-1)?.[1] ?? "";
    return COMMAND_LINE.test(value) && !value.includes(".split(");
  }).length;
}
