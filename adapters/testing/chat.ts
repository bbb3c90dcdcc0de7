import type { PreparedReply, ReplyWriter, ServerEvent } from "./reply.js";

function envelope({ number, request }: PreparedReply, object: string): object {
  return { id: `chatcmpl-${number}`, object, created: 1_700_000_000 + number, model: request.model };
}

function finishReason({ reply, calls }: PreparedReply): string {
  return reply.cutOff ? "length" : calls.length > 0 ? "tool_calls" : "stop";
}

function usageOf({ usage }: PreparedReply): object {
  return { prompt_tokens: usage.input, completion_tokens: usage.output, total_tokens: usage.input + usage.output };
}

export const chatWriter: ReplyWriter = {
  stream(prepared) {
    const { reply, calls, split, request } = prepared;
    const head = envelope(prepared, "chat.completion.chunk");
    const chunk = (delta: object, reason: string | null = null): ServerEvent => ({
      data: { ...head, choices: [{ index: 0, delta, logprobs: null, finish_reason: reason }] },
    });
    const deltas = [
      { role: "assistant", content: "" },
      ...split(reply.reasoning).map((reasoning_content) => ({ reasoning_content })),
      ...split(reply.text).map((content) => ({ content })),
      ...split(reply.refusal).map((refusal) => ({ refusal })),
      ...calls.flatMap(({ id, name, arguments: json }, index) => [
        { tool_calls: [{ index, id, type: "function", function: { name, arguments: "" } }] },
        ...split(json).map((part) => ({ tool_calls: [{ index, function: { arguments: part } }] })),
      ]),
    ];
    const wantsUsage = (request.stream_options as { include_usage?: boolean } | undefined)?.include_usage;
    const usage = wantsUsage ? [{ data: { ...head, choices: [], usage: usageOf(prepared) } }] : [];
    return {
      body: deltas.map((delta) => chunk(delta)),
      ending: [chunk({}, finishReason(prepared)), ...usage, { data: "[DONE]" }],
    };
  },

  whole(prepared) {
    const { reply, calls } = prepared;
    const message = {
      role: "assistant",
      content: reply.text ?? null,
      refusal: reply.refusal ?? null,
      ...(reply.reasoning && { reasoning_content: reply.reasoning }),
      ...(calls.length > 0 && {
        tool_calls: calls.map(({ id, ...call }) => ({ id, type: "function", function: call })),
      }),
    };
    const choices = [{ index: 0, message, logprobs: null, finish_reason: finishReason(prepared) }];
    return { ...envelope(prepared, "chat.completion"), choices, usage: usageOf(prepared) };
  },

  error: (message) => ({ data: { error: { message, type: "scripted_error", param: null, code: null } } }),
};
