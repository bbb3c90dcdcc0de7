import type { PreparedReply, ReplyWriter, ServerEvent } from "./reply.js";

interface Block {
  whole: object;
  start: object;
  deltas: object[];
}

function blocksOf({ reply, calls, split, number }: PreparedReply): Block[] {
  const blocks: Block[] = [];
  const text = reply.text ?? reply.refusal;
  if (reply.reasoning) {
    const signature = `signature-${number}`;
    blocks.push({
      whole: { type: "thinking", thinking: reply.reasoning, signature },
      start: { type: "thinking", thinking: "", signature: "" },
      deltas: [
        ...split(reply.reasoning).map((thinking) => ({ type: "thinking_delta", thinking })),
        { type: "signature_delta", signature },
      ],
    });
  }
  if (text) {
    const deltas = split(text).map((part) => ({ type: "text_delta", text: part }));
    blocks.push({ whole: { type: "text", text }, start: { type: "text", text: "" }, deltas });
  }
  for (const { id, name, arguments: json } of calls) {
    const start = { type: "tool_use", id, name, input: {} };
    const deltas = split(json).map((partial_json) => ({ type: "input_json_delta", partial_json }));
    blocks.push({ whole: { ...start, input: parseOrEmpty(json) }, start, deltas });
  }
  return blocks;
}

function parseOrEmpty(json: string): unknown {
  try {
    return JSON.parse(json);
  } catch {
    return {};
  }
}

function message({ number, request, usage }: PreparedReply, content: object[], reason: string | null): object {
  const tokens = { input_tokens: usage.input, output_tokens: reason ? usage.output : 1 };
  return {
    id: `msg_${number}`,
    type: "message",
    role: "assistant",
    model: request.model,
    content,
    stop_reason: reason,
    stop_sequence: null,
    usage: tokens,
  };
}

function stopReason({ reply, calls }: PreparedReply): string {
  return reply.cutOff ? "max_tokens" : reply.refusal ? "refusal" : calls.length > 0 ? "tool_use" : "end_turn";
}

function event(type: string, fields: object = {}): ServerEvent & { data: object } {
  return { name: type, data: { type, ...fields } };
}

export const messagesWriter: ReplyWriter = {
  stream(prepared) {
    const blocks = blocksOf(prepared).flatMap(({ start, deltas }, index) => [
      event("content_block_start", { index, content_block: start }),
      ...deltas.map((delta) => event("content_block_delta", { index, delta })),
      event("content_block_stop", { index }),
    ]);
    const delta = { stop_reason: stopReason(prepared), stop_sequence: null };
    return {
      body: [event("message_start", { message: message(prepared, [], null) }), event("ping"), ...blocks.slice(0, -1)],
      ending: [
        ...blocks.slice(-1),
        event("message_delta", { delta, usage: { output_tokens: prepared.usage.output } }),
        event("message_stop"),
      ],
    };
  },
  whole: (prepared) =>
    message(
      prepared,
      blocksOf(prepared).map((block) => block.whole),
      stopReason(prepared),
    ),
  error: (text) => event("error", { error: { type: "api_error", message: text } }),
};
