import type {
  Response,
  ResponseCreateParams,
  ResponseInputItem,
  ResponseOutputItem,
  ResponseStreamEvent,
} from "openai/resources/responses/responses";
import { GuideError } from "../../../src/errors.js";
import type { HttpFormat, ReplyHandler } from "../format.js";
import { appended, STAND_IN } from "../history.js";
import { withoutFields } from "../mend.js";
import { UsageLedger } from "../usage.js";
import { responsesFiller } from "./filler.js";
import { ResponseReader } from "./reader.js";
import { ResponseRewriter } from "./rewrite.js";
import { ResponseSplice } from "./splice.js";

type Event = ResponseStreamEvent;

/** OpenAI's Responses API. It cannot continue a partial answer. */
export const responses: HttpFormat<ResponseCreateParams, Event, Response> = {
  snapshot: (params) => (Array.isArray(params.input) ? { ...params, input: [...params.input] } : params),
  request(params, { feedback, briefing, temperature, mend }) {
    return {
      ...(mend ? forMend(params, mend.dropsTools) : params),
      ...(feedback !== undefined && { input: withFeedback(params, feedback, !mend) }),
      ...(briefing && { instructions: appended(params.instructions, briefing) }),
      ...(temperature !== undefined && { temperature }),
    };
  },
  traits: (params) => ({
    model: String(params.model),
    reasoning: params.reasoning?.effort ? params.reasoning.effort !== "none" : undefined,
    nucleus: typeof params.top_p === "number",
    hasTemperature: typeof params.temperature === "number",
    bias: undefined,
    prefill: prefillOf(params.input) ?? "",
    takesPrefix: false,
    // A conversation would keep the question and its answer, and is locked while a response is being written.
    takesQuestion: !params.conversation,
  }),
  checkHardMode({ background }) {
    if (background) {
      throw new GuideError(
        "config",
        'A background response is fetched later, out of the gate\'s sight. Drop "background", or use the bare client and guide.check.',
      );
    }
  },
  limits({ conversation, text }) {
    const format = text?.format;
    return {
      // Whether a conversation keeps an aborted attempt is a race, so none is aborted.
      unabortable: Boolean(conversation),
      structured:
        format?.type === "json_schema"
          ? (format.name ?? "output")
          : format?.type === "json_object"
            ? "output"
            : undefined,
    };
  },
  answersLater: ({ background, stream }) => Boolean(background) && !stream,
  streamed,
  filler: responsesFiller,
  unstreamed,
  frame: (event) => `event: ${event.type}\ndata: ${JSON.stringify(event)}\n\n`,
  lastFrame: "",
};

/** Gives the text of a last message from the assistant. One with an id is a stored answer, and so is history. */
function prefillOf(input: ResponseCreateParams["input"]): string | undefined {
  const { role, id, content } = Object(Array.isArray(input) && input.at(-1));
  if (role !== "assistant" || id) return undefined;
  return Array.isArray(content) ? content.map((part) => part?.text ?? "").join("") : String(content ?? "");
}

/** Leaves the model no way to answer but in plain text. A stored `prompt` may bring tools and a format of its own. */
function forMend(given: ResponseCreateParams, dropsTools: boolean): ResponseCreateParams {
  const params = withoutFields(given, "tool_choice", ...(dropsTools ? ["tools"] : []));
  // Codex has no `tools` field, and lists its tools in an item of the input.
  const hasToolsInInput = Array.isArray(params.input) && params.input.some((item) => Object(item).tools?.length);
  if (params.tools?.length || params.prompt || hasToolsInInput) params.tool_choice = "none";
  if (params.text?.format || params.prompt) params.text = { ...params.text, format: { type: "text" } };
  return params;
}

/**
 * With `keepsStart`, the caller's own start of the answer stays last. A conversation holds the rejected answer, and
 * needs no stand-in.
 */
function withFeedback(
  { input = [], conversation }: ResponseCreateParams,
  feedback: string,
  keepsStart: boolean,
): ResponseInputItem[] {
  const items: ResponseInputItem[] = typeof input === "string" ? [{ role: "user", content: input }] : [...input];
  const start = keepsStart && prefillOf(items) !== undefined ? items.splice(-1) : [];
  if (!conversation && items.length > 0 && Object(items.at(-1)).role !== "assistant")
    items.push({ role: "assistant", content: STAND_IN });
  return [...items, { role: "user", content: feedback }, ...start];
}

function streamed(): () => ReplyHandler<Event> {
  const ledger = new UsageLedger();
  const splice = new ResponseSplice();
  let first: object | undefined;

  return () => {
    const account = ledger.open();
    const reader = new ResponseReader();
    const rewriter = new ResponseRewriter(reader.repeats);
    const added = new Map<number, ResponseOutputItem>();
    const join = splice.join(added);
    const write = (event: Event, out: Event[]): void => {
      first ??= reader;
      const usage = "response" in event ? account.total(event.response.usage) : undefined;
      const summed =
        "response" in event && usage !== event.response.usage
          ? { ...event, response: { ...event.response, usage } }
          : event;
      if (first === reader) splice.pass(summed, out);
      else join(summed, out);
    };
    return {
      read(event, sink) {
        reader.event(event, sink);
        if (event.type === "response.output_item.added") added.set(event.output_index, event.item);
        if ("response" in event) account.record(event.response.usage);
      },
      slice: (event, from, to) =>
        event.type === "response.output_text.delta"
          ? { ...event, delta: event.delta.slice(from, to), logprobs: [] }
          : reader.skipAdded(event, from),
      rewrite: (event, change, changeCall) => rewriter.event(event, change, changeCall),
      lead: () => undefined,
      write(event, out) {
        if (rewriter.previews) for (const ready of rewriter.previews.take(event)) write(ready, out);
        else write(event, out);
      },
      retryParams: () => retryParamsAfter(reader.final),
    };
  };
}

function unstreamed(): () => ReplyHandler<Response> {
  const ledger = new UsageLedger();
  return () => {
    const account = ledger.open();
    const reader = new ResponseReader();
    const rewriter = new ResponseRewriter(reader.repeats);
    return {
      read(response, sink) {
        account.record(response?.usage);
        reader.response(response, sink);
      },
      slice: (response) => response,
      rewrite: (response, change, changeCall) => rewriter.response(response, change, changeCall),
      lead: () => undefined,
      write(response, out) {
        if (response.usage) response.usage = account.total(response.usage);
        out.push(response);
      },
      retryParams: () => retryParamsAfter(reader.final),
    };
  };
}

const NOT_RUN = "Not run.";

/** A conversation has kept the input and the blocked answer, and now wants an output for each of its calls. */
function retryParamsAfter(response: Response | undefined): object | undefined {
  if (!response?.conversation) return undefined;
  const input = response.output.flatMap((item): ResponseInputItem[] => {
    if (item.type === "apply_patch_call")
      return [{ type: "apply_patch_call_output", call_id: item.call_id, status: "failed", output: NOT_RUN }];
    if (item.type === "shell_call") {
      const output = [{ stdout: "", stderr: NOT_RUN, outcome: { type: "exit" as const, exit_code: 1 } }];
      return [{ type: "shell_call_output", call_id: item.call_id, output }];
    }
    if (item.type !== "function_call" && item.type !== "custom_tool_call") return [];
    return [{ type: `${item.type}_output`, call_id: item.call_id, output: NOT_RUN }];
  });
  return { input };
}
