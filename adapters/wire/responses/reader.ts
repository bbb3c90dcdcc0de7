import type { Response, ResponseOutputItem, ResponseStreamEvent } from "openai/resources/responses/responses";
import { GuideError } from "../../../src/errors.js";
import type { CallPart, ChunkSink } from "../../../src/guide/provider.js";
import { isCutOff } from "../finish-reasons.js";

/** A place where an event or a response gives the whole text so far of a part. */
export interface Repeat {
  /** The key of the part whose text it is. */
  part: string;
  /** The end of that text which nothing had carried before, and which was therefore reported. It is usually empty. */
  added: string;
}

export function partKey(outputIndex: number, contentIndex: number): string {
  return `${outputIndex} ${contentIndex}`;
}

/** Gives the call that an item is, if it has arguments, and the item's field for them. `done` tells that it has ended. */
export function callOf(
  item: ResponseOutputItem,
  done: boolean,
): { part: CallPart; field: "arguments" | "input" | "operation" | "action" } | undefined {
  if (item.type === "function_call") return { field: "arguments", part: { name: item.name, whole: item.arguments } };
  if (item.type === "custom_tool_call")
    return { field: "input", part: { name: item.name, whole: item.input, form: "text" } };
  if (item.type === "apply_patch_call") {
    const settled = done || Reflect.get(item.operation ?? {}, "diff");
    return { field: "operation", part: { name: "apply_patch", whole: settled ? JSON.stringify(item.operation) : "" } };
  }
  if (item.type !== "shell_call" && item.type !== "local_shell_call") return undefined;
  const commands = item.type === "shell_call" ? item.action?.commands : item.action?.command;
  const settled = done || commands?.some(Boolean);
  return { field: "action", part: { name: item.type, whole: settled ? JSON.stringify(item.action ?? {}) : "" } };
}

/**
 * Reads one attempt. Later events repeat the text of earlier ones, and whatever they add to it is judged too.
 * It adds up the deltas, so it must see each event only once. That holds because this API takes no prefix.
 */
export class ResponseReader {
  /** The response as it ended. */
  final: Response | undefined;
  /** The repeats in each chunk that has any, in their order. Rewriting needs them, and comes later than reading. */
  readonly repeats = new WeakMap<object, Repeat[]>();
  /** The text so far of each part, by its output and content index. */
  readonly #texts = new Map<string, string>();
  /** The output index of the last text. */
  #message: number | undefined;

  event(event: ResponseStreamEvent, sink: ChunkSink): void {
    switch (event.type) {
      case "response.output_text.delta": {
        const key = partKey(event.output_index, event.content_index);
        this.#texts.set(key, (this.#texts.get(key) ?? "") + event.delta);
        this.#text(event.output_index, event.delta, sink);
        break;
      }
      case "response.output_text.done":
        this.#repeated(event, event.output_index, event.content_index, event.text, sink);
        break;
      case "response.content_part.added":
      case "response.content_part.done":
        if (event.part.type === "output_text")
          this.#repeated(event, event.output_index, event.content_index, event.part.text, sink);
        break;
      case "response.function_call_arguments.delta":
      case "response.custom_tool_call_input.delta":
        sink.call(String(event.output_index), { text: event.delta });
        break;
      case "response.function_call_arguments.done":
        sink.call(String(event.output_index), { whole: event.arguments });
        break;
      case "response.custom_tool_call_input.done":
        sink.call(String(event.output_index), { whole: event.input });
        break;
      case "response.output_item.added":
      case "response.output_item.done":
        this.#item(event, event.item, event.output_index, event.type === "response.output_item.done", sink);
        break;
      case "response.completed":
      case "response.incomplete":
      case "response.failed":
        this.response(event.response, sink, event);
        break;
      case "error":
        throw failure(event.message, event);
    }
  }

  /** `chunk` is the event that carries the response, if there is one. */
  response(response: Response, sink: ChunkSink, chunk: object = response): void {
    if (response?.status === "failed") throw failure(response.error?.message, response.error);
    if (!Array.isArray(response?.output) || /^(?:queued|in_progress|cancelled)$/.test(response.status ?? "")) return;
    for (const [index, item] of response.output.entries()) this.#item(chunk, item, index, true, sink);
    this.final = response;
    sink.finish(isCutOff(response.status) || isCutOff(response.incomplete_details?.reason));
  }

  /** An event that repeats text cannot be cut. Its copy is whole, but counts as having added only the text after `from`. */
  skipAdded(event: ResponseStreamEvent, from: number): ResponseStreamEvent {
    let offset = 0;
    const repeats = (this.repeats.get(event) ?? []).map(({ part, added }) => {
      const kept = added.slice(Math.max(0, from - offset));
      offset += added.length;
      return { part, added: kept };
    });
    const copy = { ...event };
    this.repeats.set(copy, repeats);
    return copy;
  }

  #item(chunk: object, item: ResponseOutputItem, index: number, done: boolean, sink: ChunkSink): void {
    const key = String(index);
    const call = callOf(item, done);
    if (item.type === "message") {
      for (const [at, part] of (item.content ?? []).entries())
        if (part.type === "output_text") this.#repeated(chunk, index, at, part.text, sink);
    } else if (call) {
      sink.call(key, call.part);
    } else if (RUN_BY_CALLER.has(item.type) || (item.type === "tool_search_call" && item.execution === "client")) {
      sink.call(key, { name: item.type });
    }
  }

  #repeated(chunk: object, output: number, content: number, text: string | undefined, sink: ChunkSink): void {
    const key = partKey(output, content);
    const known = this.#texts.get(key) ?? "";
    const repeat = { part: key, added: "" };
    this.repeats.set(chunk, [...(this.repeats.get(chunk) ?? []), repeat]);
    if (!text || text === known) return;
    // Some gateways leave items out of the last event, which shifts the others.
    const shifted = [...this.#texts].find(([, other]) => other === text);
    if (shifted) {
      repeat.part = shifted[0];
      return;
    }
    if (!text.startsWith(known)) throw failure("its final text differs from the deltas that it sent");
    this.#texts.set(key, text);
    repeat.added = text.slice(known.length);
    sink.hold();
    this.#text(output, repeat.added, sink);
  }

  #text(output: number, text: string, sink: ChunkSink): void {
    if (output !== (this.#message ?? output)) sink.gap();
    this.#message = output;
    sink.text(text);
  }
}

/** These calls hold no code that is checked, but they wait for their siblings, so that a retry cannot deliver one twice. */
const RUN_BY_CALLER: ReadonlySet<string> = new Set(["computer_call", "mcp_approval_request"]);

function failure(message = "it gave no reason", cause?: unknown): GuideError {
  return new GuideError("incomplete", `The provider failed the response: ${message}. Try the request again.`, {
    cause,
  });
}
