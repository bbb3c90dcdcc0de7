import type { Node } from "@babel/types";
import type { AgentSettings } from "./agent-settings.js";
import { OWN_COMMAND } from "./command-line.js";
import { type Container, childrenOf, JsonText, propertyOf } from "./json-text.js";

/** A container, and the child of it that leads to the hook. */
type Step = [container: Container, child: Node];

/** Gives the settings with the hook in them. `text` is missing if there is no such file. */
export function withHook(name: string, text: string | undefined, agent: AgentSettings, entry: object): string {
  const hooks = { [agent.event]: [entry] };
  // The version comes last, and a blank file gains a first line, so that `withoutHook` can tell what was there before.
  const fresh = `${JSON.stringify({ hooks, ...(agent.isVersioned && { version: 1 }) }, null, 2)}\n`;
  if (!text?.trim()) return text === undefined ? fresh : `${text}\n${fresh}`;
  const json = new JsonText(name, text, agent.allowsComments);
  const { root, events, list } = containersIn(json, agent);
  if (agent.isVersioned && !propertyOf(root, "version"))
    json.refuse(0, 'the agent ignores this file without "version": 1. Add that.');
  if (!events) return json.append(root, "hooks", hooks);
  if (!list) return json.append(events, agent.event, [entry]);
  const own = childrenOf(list).flatMap(hooksIn).find(isOwn);
  if (!own) return json.append(list, undefined, entry);
  // Only the command is brought up to date, so the user's own matcher and timeout stay.
  const wanted = Object(entry).hooks?.[0] ?? entry;
  for (const [key, command] of commandsOf(own)) {
    if (key in wanted && json.valueOf(command) !== wanted[key])
      return withHook(name, json.replace(command, wanted[key]), agent, entry);
  }
  return text;
}

/** Gives the settings without the hook, or nothing if the file was made for it. */
export function withoutHook(name: string, text: string, agent: AgentSettings): string | undefined {
  if (!text.trim()) return text;
  const json = new JsonText(name, text, agent.allowsComments);
  const { root, events, list } = containersIn(json, agent);
  const entry = list && childrenOf(list).find((one) => hooksIn(one).some(isOwn));
  if (!events || !list || !entry) return text;
  const hooks = propertyOf(root, "hooks") as Node;
  const steps: Step[] = [
    [list, entry],
    [events, propertyOf(events, agent.event) as Node],
    [root, hooks],
  ];
  const siblings = hooksIn(entry);
  const inGroup: Step | undefined =
    siblings.length > 1 ? [propertyOf(entry, "hooks")?.value as Container, siblings.find(isOwn) as Node] : undefined;
  const step = inGroup ?? steps.find(([container, child]) => !json.wasMadeFor(container, child));
  const blank = /^(\s*)\n\{/.exec(text)?.[1];
  if (!step) return /^\s*\{[\s\S]*\}\s*$/.test(text) ? blank : json.remove(root, hooks);
  const rest = json.remove(...step);
  const wasMade = step[1] === hooks && childrenOf(root)[0] === hooks && /^\s*\{\s*"version": 1\s*\}\s*$/.test(rest);
  return wasMade ? blank : withoutHook(name, rest, agent);
}

function containersIn(
  json: JsonText,
  { event }: AgentSettings,
): { root: Container; events?: Container; list?: Container } {
  const expect = (node: Node | undefined, type: Container["type"], what: string): Container | undefined => {
    if (!node || node.type === type) return node as Container | undefined;
    return json.refuse(node.start ?? 0, `${what} must be ${type === "ArrayExpression" ? "a list" : "an object"}.`);
  };
  const root = expect(json.root, "ObjectExpression", "the settings") as Container;
  const events = expect(propertyOf(root, "hooks")?.value, "ObjectExpression", '"hooks"');
  return { root, events, list: expect(events && propertyOf(events, event)?.value, "ArrayExpression", `"${event}"`) };
}

/** An entry is one hook, or a group of them under one matcher. */
function hooksIn(entry: Node): Node[] {
  const group = propertyOf(entry, "hooks")?.value;
  return group?.type === "ArrayExpression" ? childrenOf(group) : [entry];
}

function commandsOf(hook: Node): [key: string, command: Node][] {
  return ["command", "bash", "powershell"].flatMap((key) => {
    const value = propertyOf(hook, key)?.value;
    return value?.type === "StringLiteral" && OWN_COMMAND.test(value.value) ? [[key, value] as [string, Node]] : [];
  });
}

function isOwn(hook: Node): boolean {
  return commandsOf(hook).length > 0;
}
