// The order of turns that the strictest chat templates and APIs ask for, in all three dialects.

interface Turn {
  role: string;
  /** The ids of the tool calls that it makes, and of those that it answers. */
  calls: unknown[];
  results: unknown[];
}

type Fields = Record<string, unknown>;

function listOf(value: unknown): Fields[] {
  return Array.isArray(value) ? value.map((item) => Object(item)) : [];
}

function turnsOf(body: Fields): Turn[] {
  const turns: Turn[] = [];
  for (const item of listOf(body.messages ?? body.input)) {
    const type = String(item.type);
    const parts = listOf(item.content);
    const calls = [...listOf(item.tool_calls), ...parts.filter((part) => part.type === "tool_use")].map(({ id }) => id);
    const results = parts.filter((part) => part.type === "tool_result").map((part) => part.tool_use_id);
    if (item.role === "tool") results.push(item.tool_call_id);
    if (type.endsWith("_call_output")) results.push(item.call_id);
    const last = turns.at(-1);
    // In the Responses API each call is an item of its own.
    if (type.endsWith("_call") && item.call_id) {
      if (last?.role === "assistant") last.calls.push(item.call_id);
      else turns.push({ role: "assistant", calls: [item.call_id], results });
    } else if (results.length > 0) turns.push({ role: "tool", calls, results });
    else if (typeof item.role === "string") turns.push({ role: item.role, calls, results });
  }
  return turns.filter(({ role }) => role !== "system" && role !== "developer");
}

/** Says what is wrong with the order of a request's turns, if anything is. */
export function roleFault(body: Fields): string | undefined {
  // The calls that a stored history ends with are out of sight.
  const isStored = Boolean(body.conversation ?? body.previous_response_id);
  const pending = new Set<unknown>();
  const unanswered = (): string => `No result follows the tool call ${[...pending].join(", ")}.`;
  let previous: string | undefined;
  for (const { role, calls, results } of turnsOf(body)) {
    for (const id of results)
      if (!pending.delete(id) && !isStored) return `No tool call comes before the result for ${id}.`;
    if (role !== "tool" && pending.size > 0) return unanswered();
    const isOutOfTurn =
      role === "user" ? previous === "user" || previous === "tool" : role === "assistant" && previous === role;
    if (isOutOfTurn && !(isStored && previous === "tool"))
      return `Roles must alternate, but "${role}" follows "${previous}".`;
    for (const id of calls) pending.add(id);
    previous = role;
  }
  return pending.size > 0 ? unanswered() : undefined;
}
