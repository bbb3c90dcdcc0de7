export const AGENT_NAMES = ["claude", "codex", "gemini", "cursor", "copilot", "opencode"] as const;

export type AgentName = (typeof AGENT_NAMES)[number];

export function isAgentName(name: string | undefined): name is AgentName {
  return AGENT_NAMES.includes(name as AgentName);
}
