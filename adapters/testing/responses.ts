import type { PreparedReply, ReplyWriter, ServerEvent } from "./reply.js";

type Event = { type: string } & Record<string, unknown>;

/** An output item, as it starts and as it ends, and the events between the two. */
interface Item {
  start: object;
  whole: { id: string };
  events: Event[];
}

function messageOf({ reply, number, split }: PreparedReply): Item[] {
  const text = reply.text ?? reply.refusal;
  if (!text) return [];
  const [kind, field] = reply.text ? ["output_text", "text"] : ["refusal", "refusal"];
  const part = (value: string): object => ({ type: kind, [field]: value, ...(reply.text && { annotations: [] }) });
  const start = { id: `msg_${number}`, type: "message", role: "assistant", status: "in_progress", content: [] };
  const whole = { ...start, status: reply.cutOff ? "incomplete" : "completed", content: [part(text)] };
  const events = [
    { type: "response.content_part.added", part: part("") },
    ...split(text).map((delta) => ({ type: `response.${kind}.delta`, delta, logprobs: [] })),
    { type: `response.${kind}.done`, [field]: text, logprobs: [] },
    { type: "response.content_part.done", part: part(text) },
  ];
  return [{ start, whole, events: events.map((event) => ({ ...event, content_index: 0 })) }];
}

function reasoningOf({ reply: { reasoning: text }, number, split }: PreparedReply): Item[] {
  if (!text) return [];
  const start = { id: `rs_${number}`, type: "reasoning", summary: [] };
  const whole = { ...start, summary: [{ type: "summary_text", text }] };
  const events = [
    { type: "response.reasoning_summary_part.added", part: { type: "summary_text", text: "" } },
    ...split(text).map((delta) => ({ type: "response.reasoning_summary_text.delta", delta })),
    { type: "response.reasoning_summary_text.done", text },
    { type: "response.reasoning_summary_part.done", part: whole.summary[0] },
  ];
  return [{ start, whole, events: events.map((event) => ({ ...event, summary_index: 0 })) }];
}

const CALLS = {
  function: { prefix: "fc", type: "function_call", field: "arguments" },
  custom: { prefix: "ctc", type: "custom_tool_call", field: "input" },
};

function itemsOf(prepared: PreparedReply): Item[] {
  const calls = prepared.calls.map(({ id, name, arguments: text }, index): Item => {
    const { prefix, type, field } = CALLS[prepared.reply.toolCalls?.[index]?.custom ? "custom" : "function"];
    const start = { id: `${prefix}_${id}`, type, call_id: id, name, [field]: "", status: "in_progress" };
    const whole = { ...start, [field]: text, status: "completed" };
    const deltas = prepared.split(text).map((delta) => ({ type: `response.${type}_${field}.delta`, delta }));
    return { start, whole, events: [...deltas, { type: `response.${type}_${field}.done`, name, [field]: text }] };
  });
  return [...reasoningOf(prepared), ...messageOf(prepared), ...calls];
}

function response(prepared: PreparedReply, items?: readonly Item[]): { status: string } & Record<string, unknown> {
  const { number, request, reply, usage } = prepared;
  const tokens = { input_tokens: usage.input, output_tokens: usage.output, total_tokens: usage.input + usage.output };
  return {
    id: `resp_${number}`,
    object: "response",
    created_at: 1_700_000_000 + number,
    model: request.model,
    status: !items ? "in_progress" : reply.cutOff ? "incomplete" : "completed",
    error: null,
    incomplete_details: items && reply.cutOff ? { reason: "max_output_tokens" } : null,
    ...(typeof request.conversation === "string" && { conversation: { id: request.conversation } }),
    output: items?.map(({ whole }) => whole) ?? [],
    usage: items ? tokens : null,
  };
}

export const responsesWriter: ReplyWriter = {
  stream(prepared) {
    const items = itemsOf(prepared);
    const final = response(prepared, items);
    const events = [
      { type: "response.created", response: response(prepared) },
      { type: "response.in_progress", response: response(prepared) },
      ...items.flatMap(({ start, whole, events: inner }, output_index) => [
        { type: "response.output_item.added", output_index, item: start },
        ...inner.map((event) => ({ ...event, item_id: whole.id, output_index })),
        { type: "response.output_item.done", output_index, item: whole },
      ]),
      { type: `response.${final.status}`, response: final },
    ].map((event, sequence_number): ServerEvent => ({ name: event.type, data: { ...event, sequence_number } }));
    const end = Math.max(2, events.findLastIndex(({ name }) => name?.endsWith(".delta")) + 1);
    return { body: events.slice(0, end), ending: events.slice(end) };
  },
  whole: (prepared) => response(prepared, itemsOf(prepared)),
  error: (message) => ({
    name: "error",
    data: {
      type: "error",
      sequence_number: 0,
      error: { type: "scripted_error", code: "scripted_error", message, param: null },
    },
  }),
};
