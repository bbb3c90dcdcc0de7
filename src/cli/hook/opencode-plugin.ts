import type { HookCommand } from "./command-line.js";

export const PLUGIN_FILE = ".opencode/plugins/guiderail.js";
export const PLUGIN_HEADER = '// Written by "guiderail hook install opencode".';

/** opencode runs plugins in its own runtime, so this one only hands each call to the hook, in a process of Node. */
export function opencodePlugin({ words }: HookCommand): string {
  return `${PLUGIN_HEADER} Installing again overwrites it.
import { execFile } from "node:child_process";

const [PROGRAM, ...ARGUMENTS] = ${JSON.stringify(words)};
const TOOLS = ["write", "edit", "multiedit", "patch", "apply_patch", "bash"];

function ask(message) {
  return new Promise((resolve, reject) => {
    const options = { cwd: message.cwd, timeout: 60000, maxBuffer: Infinity };
    const child = execFile(PROGRAM, ARGUMENTS, options, (error, stdout, stderr) => {
      if (error) reject(new Error(stderr || "Guiderail could not check this tool call: " + error.message));
      else resolve(stdout);
    });
    child.stdin.on("error", () => {});
    child.stdin.end(JSON.stringify(message));
  });
}

export const Guiderail = async ({ directory }) => {
  const notes = new Map();
  return {
    async "tool.execute.before"({ tool, callID }, output) {
      if (!TOOLS.includes(tool)) return;
      const answer = await ask({ cwd: directory, tool_name: tool, tool_input: output.args });
      const { deny, args, note } = JSON.parse(answer || "{}");
      if (deny) throw new Error(deny);
      Object.assign(output.args, args);
      if (note) notes.set(callID, note);
    },
    async "tool.execute.after"({ callID }, result) {
      if (notes.has(callID)) result.output += "\\n\\n" + notes.get(callID);
      notes.delete(callID);
    },
  };
};
`;
}
