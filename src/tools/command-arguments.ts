import { type Arguments, isLines } from "./arguments.js";
import type { ShellCommand } from "./tool-code.js";
import { COMMAND, FOLDER, SHELL_IN_NAME } from "./usual-names.js";

/** The shell commands in the arguments. `label` is the language that the call names. */
export function commandsIn(args: Arguments, label: string): ShellCommand[] {
  const folder = args.named(FOLDER)[0]?.text ?? "";
  const { args: rest } = args.fields;
  return Object.entries(args.fields)
    .filter(([key]) => holdsCommand(args, key, label))
    .flatMap(([key, value]): string[] => {
      if (typeof value === "string") return [isLines(rest) ? `${value} ${scriptOf(rest)}` : value];
      if (!Array.isArray(value)) return [];
      const isArgv = isLines(value) && !/^commands$/i.test(key) && !/\s/.test(value[0] ?? "");
      if (isArgv) return [scriptOf(value)];
      return value.flatMap((one) => (isLines(one) ? scriptOf(one) : typeof one === "string" ? one : []));
    })
    .map((script) => ({ kind: "command", script, exact: true, folder }));
}

export function holdsCommand(args: Arguments, key: string, label: string): boolean {
  const isShell = SHELL_IN_NAME.test(label.toLowerCase() || args.tool);
  if (args.isMapped(key)) return false;
  return COMMAND.test(key) || (isShell && /^(?:input|script|code)$/i.test(key));
}

/** Writes a program and its arguments as the shell command that means the same. */
function scriptOf(argv: readonly string[]): string {
  return argv.map((word) => (/^[\w./=-]+$/.test(word) ? word : `'${word.replaceAll("'", `'\\''`)}'`)).join(" ");
}
