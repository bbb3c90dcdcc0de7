import type { AgentName } from "./agent-names.js";

/** How a hook answers one agent. For a good call it prints nothing, which leaves the agent to ask its user as usual. */
export interface Protocol {
  deny(reason: string): object;
  /** It is missing if the agent takes a changed input only together with a permission. `note` tells of the changes. */
  rewrite?(input: object, note: string): object;
  /** The agent does not promise to take the changed input, so rejected code is denied even if it has a fix. */
  mayIgnoreRewrite?: boolean;
  /** The agent shows its hook an edit as a write of the whole edited file. */
  editsArriveWhole?: boolean;
}

const decision = (reason: string): object => ({ permissionDecision: "deny", permissionDecisionReason: reason });
const preToolUse = (output: object): object => ({ hookSpecificOutput: { hookEventName: "PreToolUse", ...output } });

const PROTOCOLS: Readonly<Record<AgentName, Protocol>> = {
  claude: {
    deny: (reason) => preToolUse(decision(reason)),
    rewrite: (updatedInput, additionalContext) => preToolUse({ updatedInput, additionalContext }),
  },
  codex: { deny: (reason) => preToolUse(decision(reason)) },
  gemini: {
    deny: (reason) => ({ decision: "deny", reason }),
    rewrite: (input, note) => ({
      systemMessage: note,
      hookSpecificOutput: { hookEventName: "BeforeTool", tool_input: input },
    }),
  },
  cursor: {
    // Some versions show the model only the message for the user.
    deny: (reason) => ({ permission: "deny", agent_message: reason, user_message: reason }),
    editsArriveWhole: true,
  },
  copilot: {
    deny: decision,
    rewrite: (modifiedArgs, additionalContext) => ({ modifiedArgs, additionalContext }),
    mayIgnoreRewrite: true,
  },
  opencode: { deny: (reason) => ({ deny: reason }), rewrite: (args, note) => ({ args, note }) },
};

/** Copilot's command line and its editor send the same input here, and each reads its own shape of answer. */
const COPILOT_IN_CLAUDES_FORMAT: Protocol = {
  deny: (reason) => ({ ...decision(reason), ...preToolUse(decision(reason)) }),
};

/** Cursor and Copilot also run the hooks in Claude's settings, so the input tells who is asking better than the name does. */
export function protocolFor(agent: AgentName, message: Readonly<Record<string, unknown>> = {}): Protocol {
  if (agent !== "claude" && agent !== "copilot") return PROTOCOLS[agent];
  if ("cursor_version" in message || "workspace_roots" in message) return PROTOCOLS.cursor;
  if ("toolName" in message) return PROTOCOLS.copilot;
  const isCopilots = "tool_name" in message && (agent === "copilot" || "timestamp" in message);
  return isCopilots ? COPILOT_IN_CLAUDES_FORMAT : PROTOCOLS[agent];
}
