import Anthropic from "@anthropic-ai/sdk";
import { guideAnthropic } from "guiderail/anthropic";
import { guideOpenAI } from "guiderail/openai";
import OpenAI from "openai";

export const connection = ({ baseURL }) => ({ baseURL, apiKey: "none", maxRetries: 0 });
const messages = Object.freeze([Object.freeze({ role: "user", content: "Write a parser." })]);

const chat = {
  name: "OpenAI chat",
  Sdk: OpenAI,
  wrap: guideOpenAI,
  resource: (client) => client.chat.completions,
  params: Object.freeze({ model: "scripted", messages }),
  afterTool: {
    messages: [
      ...messages,
      {
        role: "assistant",
        tool_calls: [{ id: "a", type: "function", function: { name: "read_file", arguments: "{}" } }],
      },
      { role: "tool", tool_call_id: "a", content: "Empty." },
    ],
  },
  streamParams: { stream_options: { include_usage: true } },
  sent: (body) => body.messages,
  resumes: true,
  textOf: (chunk) => chunk.choices[0]?.delta.content ?? "",
  final: (helper) => helper.finalChatCompletion(),
  finalText: (completion) => completion.choices[0].message.content,
  finalCalls: (completion) => (completion.choices[0].message.tool_calls ?? []).map((call) => call.function.arguments),
  wasCutOff: (completion) => completion.choices[0].finish_reason === "length",
  outputTokens: (completion) => completion.usage.completion_tokens,
  isStart: (chunk) => chunk.choices[0]?.delta.role !== undefined,
  isFinish: (chunk) => Boolean(chunk.choices[0]?.finish_reason),
};

const anthropic = {
  name: "Anthropic messages",
  Sdk: Anthropic,
  wrap: guideAnthropic,
  resource: (client) => client.messages,
  params: Object.freeze({ model: "scripted", max_tokens: 1000, messages }),
  afterTool: {
    messages: [
      ...messages,
      { role: "assistant", content: [{ type: "tool_use", id: "a", name: "read_file", input: {} }] },
      { role: "user", content: [{ type: "tool_result", tool_use_id: "a", content: "Empty." }] },
    ],
  },
  sent: (body) => body.messages,
  resumes: true,
  textOf: (event) => event.delta?.text ?? "",
  final: (helper) => helper.finalMessage(),
  finalText: (message) => message.content.map((block) => block.text ?? "").join(""),
  finalCalls: (message) =>
    message.content.filter(({ type }) => type === "tool_use").map(({ input }) => JSON.stringify(input)),
  wasCutOff: (message) => message.stop_reason === "max_tokens",
  outputTokens: (message) => message.usage.output_tokens,
  isStart: (event) => event.type === "message_start",
  isFinish: (event) => event.type === "message_stop",
};

const responses = {
  name: "OpenAI Responses",
  Sdk: OpenAI,
  wrap: guideOpenAI,
  resource: (client) => client.responses,
  params: Object.freeze({ model: "scripted", input: messages }),
  afterTool: {
    input: [
      ...messages,
      { type: "function_call", call_id: "a", name: "read_file", arguments: "{}" },
      { type: "function_call_output", call_id: "a", output: "Empty." },
    ],
  },
  sent: (body) => body.input,
  // The API cannot continue a partial answer.
  resumes: false,
  textOf: (event) => (event.type === "response.output_text.delta" ? event.delta : ""),
  final: (helper) => helper.finalResponse(),
  finalText: ({ output }) => output.flatMap(({ content = [] }) => content.map(({ text = "" }) => text)).join(""),
  finalCalls: ({ output }) => output.flatMap((item) => item.arguments ?? []),
  wasCutOff: (response) => response.status === "incomplete",
  outputTokens: (response) => response.usage.output_tokens,
  isStart: (event) => event.type === "response.created",
  isFinish: (event) => event.type === "response.completed",
};

/** How a user drives each SDK method, and reads what comes back. */
export const SDK_ROUTES = [
  chat,
  responses,
  anthropic,
  { ...anthropic, name: "Anthropic beta messages", resource: (client) => client.beta.messages },
];
