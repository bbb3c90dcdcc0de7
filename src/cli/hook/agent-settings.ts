import type { AgentName } from "./agent-names.js";
import { type HookCommand, shellLine } from "./command-line.js";

/** Where an agent keeps a project's hooks, and how one is written. */
export interface AgentSettings {
  file: string;
  /** The key under `hooks` whose list holds the entry. */
  event: string;
  entry(command: HookCommand): object;
  /** The file must have `"version": 1`. */
  isVersioned?: boolean;
  allowsComments?: boolean;
  /** What the user has still to do. */
  advice: string;
}

const SECONDS = 60;

function group(matcher: string, hook: object): object {
  return { matcher, hooks: [{ type: "command", ...hook }] };
}

export const AGENT_SETTINGS: Readonly<Record<Exclude<AgentName, "opencode">, AgentSettings>> = {
  claude: {
    file: ".claude/settings.json",
    event: "PreToolUse",
    entry: (command) =>
      group("Write|Edit|MultiEdit|NotebookEdit|Bash", { command: shellLine(command, "posix"), timeout: SECONDS }),
    advice: "Restart Claude Code in this project. Its /hooks command lists the hook.",
  },
  codex: {
    file: ".codex/hooks.json",
    event: "PreToolUse",
    entry: (command) => group("apply_patch|Bash", { command: shellLine(command, "posix"), timeout: SECONDS }),
    advice:
      "Start Codex here, trust the project, and trust the hook under /hooks. Until then Codex skips it without a word. Each teammate must do the same.",
  },
  gemini: {
    file: ".gemini/settings.json",
    event: "BeforeTool",
    entry: (command) =>
      group("^(write_file|replace|run_shell_command)$", {
        name: "guiderail",
        command: shellLine(command, "any"),
        timeout: SECONDS * 1000,
      }),
    allowsComments: true,
    advice: "Restart Gemini CLI in this project, and trust the folder if it asks. Its /hooks command lists the hook.",
  },
  cursor: {
    file: ".cursor/hooks.json",
    event: "preToolUse",
    // Under `failClosed`, Cursor would deny every call for which the hook prints nothing.
    entry: (command) => ({
      matcher: "Write|StrReplace|Edit|ApplyPatch|Shell",
      command: shellLine(command, "any"),
      timeout: SECONDS,
    }),
    isVersioned: true,
    allowsComments: true,
    advice: "Open this folder in Cursor as a trusted workspace. The Hooks tab of its settings lists the hook.",
  },
  copilot: {
    file: ".github/hooks/guiderail.json",
    event: "preToolUse",
    entry: (command) => ({
      type: "command",
      matcher: "create|edit|str_replace_editor|apply_patch|bash",
      bash: shellLine(command, "any"),
      powershell: shellLine(command, "any"),
      timeoutSec: SECONDS,
    }),
    isVersioned: true,
    advice:
      "Restart Copilot, which reads .github at the repository's root. For its cloud agent, commit the file and install Guiderail in the setup steps.",
  },
};
