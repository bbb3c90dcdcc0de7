import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { packagePath } from "../../node/package.js";
import { folderWith } from "../nearest-folder.js";
import { quote } from "../shell.js";
import type { AgentName } from "./agent-names.js";

export const INSTALLED_PACKAGE = "node_modules/guiderail/package.json";

/** A program and its arguments, which start the hook. */
export interface HookCommand {
  /** Where Guiderail is found. Only `path` is of no use on another machine. */
  source: "project" | "global" | "path";
  words: string[];
}

/** Matches each command that `install` writes, and those that a user would type, but none that does something more. */
export const OWN_COMMAND =
  /^(?:(?:npx (?:-\S+ )*|\S*\/)?guiderail hook|node -e "[^"]*'guiderail\/package\.json'[^"]*"|node '.*' guiderail) \w+(?: \|\| exit 2)?$/;

/**
 * Node looks for the package from the hook's folder upwards, so the command needs no path and works in a subfolder.
 * The script has no character that sh, cmd or PowerShell would expand between double quotes.
 */
const FIND_AND_RUN = [
  "try{require(require.resolve('guiderail/package.json',{paths:[process.env.CLAUDE_PROJECT_DIR||'.','.']})+'/../dist/hook.cjs')}",
  "catch{console.error('Guiderail is not installed, so this call could not be checked. Ask the user to install the packages of this project.');process.exit(2)}",
].join("");

export function hookCommand(agent: AgentName, project: string): HookCommand {
  if (folderWith([INSTALLED_PACKAGE], project))
    return { source: "project", words: ["node", "-e", FIND_AND_RUN, agent] };
  // The folders that npx and npm scripts put on the PATH will not be on the agent's.
  const folders = (process.env.PATH ?? "").split(delimiter).filter((folder) => !/node_modules|^\.?$/.test(folder));
  if (folders.some((folder) => existsSync(join(folder, "guiderail"))))
    return { source: "global", words: ["guiderail", "hook", agent] };
  // The hook reads only its last argument. The one before it marks the command as ours, whatever the folder is called.
  return { source: "path", words: ["node", packagePath("dist", "hook.cjs"), "guiderail", agent] };
}

/** If the program is missing or dies, the exit code 2 still denies the call. Windows PowerShell has no `||`. */
export function shellLine({ words }: HookCommand, shell: "posix" | "any"): string {
  const quoted = words.map((word) =>
    word === FIND_AND_RUN ? `"${word}"` : /^[\w-]+$/.test(word) ? word : quote(word, false),
  );
  return quoted.join(" ") + (shell === "posix" ? " || exit 2" : "");
}
