import { basename } from "node:path";
import { packagePath } from "../node/package.js";

/** The folder that holds `sitecustomize.py` and the hook, and nothing else that Python could import. */
export const hookFolder = (): string => packagePath("adapters", "python", "site");

export function isFish(shell: string | undefined): boolean {
  return (shell ?? basename(process.env.SHELL ?? "")) === "fish";
}

/** One word that the shell takes as it is. */
export function quote(text: string, fish: boolean): string {
  return `'${fish ? text.replace(/['\\]/g, "\\$&") : text.replaceAll("'", "'\\''")}'`;
}

/** The present `PYTHONPATH`, less the hook. */
export function otherPythonPaths(): string[] {
  return (process.env.PYTHONPATH ?? "").split(":").filter((path) => path !== "" && path !== hookFolder());
}

export function setVariable(name: string, value: string, fish: boolean): string {
  return fish ? `set -gx ${name} ${quote(value, fish)};` : `export ${name}=${quote(value, fish)};`;
}

/** Prints commands for the shell to evaluate, and says how if a person is looking. */
export function printCommands(commands: readonly string[], invocation: string, fish: boolean): void {
  process.stdout.write(`${commands.join("\n")}\n`);
  if (process.stdout.isTTY)
    process.stderr.write(`\nTo apply these, run: ${fish ? `${invocation} | source` : `eval "$(${invocation})"`}\n`);
}
