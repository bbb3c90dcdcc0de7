import { existsSync, lstatSync, rmdirSync, rmSync, statSync } from "node:fs";
import { homedir } from "node:os";
import { dirname, join, relative } from "node:path";
import { GuideError } from "../../errors.js";
import { decode } from "../../files/decode.js";
import { encodeLike } from "../../files/encode.js";
import { CONFIG_NAME } from "../../gate/config/policy.js";
import { readBytes, readText } from "../../node/read.js";
import { writeAtomically } from "../../node/write.js";
import { folderWith } from "../nearest-folder.js";
import { note, say } from "../terminal.js";
import { AGENT_NAMES, type AgentName } from "./agent-names.js";
import { AGENT_SETTINGS } from "./agent-settings.js";
import { type HookCommand, hookCommand, INSTALLED_PACKAGE } from "./command-line.js";
import { withHook, withoutHook } from "./edit-settings.js";
import { opencodePlugin, PLUGIN_FILE, PLUGIN_HEADER } from "./opencode-plugin.js";

const NOT_SHARED: Readonly<Record<Exclude<HookCommand["source"], "project">, string>> = {
  global: "the hook runs the guiderail on the PATH, which each teammate then needs",
  path: "the hook names a path on this machine, and should not be committed",
};

export async function install(agent: AgentName): Promise<void> {
  const { project, name } = placeOf(agent);
  const command = hookCommand(agent, project);
  const changed = await edit(name, (text) => {
    if (agent !== "opencode") return withHook(name, text, AGENT_SETTINGS[agent], AGENT_SETTINGS[agent].entry(command));
    refuseForeignPlugin(name, text);
    return opencodePlugin(command).replaceAll("\n", text?.includes("\r\n") ? "\r\n" : "\n");
  });
  say(changed ? `Added the hook to ${name}.` : `${name} has the hook already.`);
  note(agent === "opencode" ? "Restart opencode in this project." : AGENT_SETTINGS[agent].advice);
  if (command.source === "project") return;
  note(
    `Guiderail is not installed in this project, so ${NOT_SHARED[command.source]}. To share it, install the package with "npm install --save-dev", and run this command again.`,
  );
}

export async function uninstall(agent: AgentName): Promise<void> {
  const { project, name } = placeOf(agent);
  const changed = await edit(name, (text) => {
    if (agent !== "opencode") return text && withoutHook(name, text, AGENT_SETTINGS[agent]);
    refuseForeignPlugin(name, text);
    return undefined;
  });
  if (changed) removeEmptyFolders(dirname(name), project);
  say(changed ? `Removed the hook from ${name}.` : `${name} has no hook of Guiderail's.`);
}

/** Whether the settings of any agent in this project name Guiderail. */
export function hasInstalledHook(): boolean {
  return AGENT_NAMES.map((agent) => placeOf(agent).name).some(
    (name) =>
      statSync(name, { throwIfNoEntry: false })?.isFile() && readText(name, { lossy: true }).includes("guiderail"),
  );
}

/** The search for the project never ends at the home folder, whose settings hold for all of a user's projects. */
function placeOf(agent: AgentName): { project: string; name: string } {
  const cwd = process.cwd();
  const file = agent === "opencode" ? PLUGIN_FILE : AGENT_SETTINGS[agent].file;
  const found = folderWith([file, ".git", CONFIG_NAME, INSTALLED_PACKAGE], cwd);
  const project = found && relative(found, homedir()).startsWith("..") ? found : cwd;
  return { project, name: relative(cwd, join(project, file)) };
}

/** A missing text stands for a missing file, before and after. It tells whether anything has changed. */
async function edit(path: string, change: (text: string | undefined) => string | undefined): Promise<boolean> {
  const bytes = existsSync(path) ? readBytes(path) : undefined;
  const before = bytes && decode(bytes, path);
  let after = change(before);
  if (after === before) return false;
  // Removing a link would leave the hook in the file that it leads to.
  if (after === undefined && path.endsWith(".json") && lstatSync(path).isSymbolicLink()) after = "{}\n";
  if (after === undefined) rmSync(path);
  else await writeAtomically(path, bytes ? Buffer.from(encodeLike(bytes, after, path)) : after);
  return true;
}

function refuseForeignPlugin(name: string, text: string | undefined): void {
  if (text && !text.startsWith(PLUGIN_HEADER))
    throw new GuideError("config", `${name}:1: Guiderail did not write this plugin. Give it another name.`);
}

function removeEmptyFolders(start: string, project: string): void {
  try {
    for (let folder = start; relative(project, folder) !== ""; folder = dirname(folder)) rmdirSync(folder);
  } catch {
    // The folder holds something else.
  }
}
