import type { Response, ResponseOutputItem, ResponseStreamEvent } from "openai/resources/responses/responses";
import { GuideError } from "../../src/errors.js";
import type { ChunkSink } from "../../src/guide/provider.js";

/** Reads one attempt. Later events repeat the text of earlier ones, and whatever they add to it is judged too. */
export class ResponseReader {
  /** The response as it ended. */
  final: Response | undefined;
  /** The text so far of each part, by its output and content index. */
  readonly #texts = new Map<string, string>();
  /** The output index of the last text. */
  #message: number | undefined;

  event(event: ResponseStreamEvent, sink: ChunkSink): void {
    switch (event.type) {
      case "response.output_text.delta": {
        const key = `${event.output_index} ${event.content_index}`;
        this.#texts.set(key, (this.#texts.get(key) ?? "") + event.delta);
        this.#text(event.output_index, event.delta, sink);
        break;
      }
      case "response.output_text.done":
        this.#repeated(event.output_index, event.content_index, event.text, sink);
        break;
      case "response.content_part.added":
      case "response.content_part.done":
        if (event.part.type === "output_text")
          this.#repeated(event.output_index, event.content_index, event.part.text, sink);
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
        this.#item(event.item, event.output_index, event.type === "response.output_item.done", sink);
        break;
      case "response.completed":
      case "response.incomplete":
      case "response.failed":
        this.response(event.response, sink);
        break;
      case "error":
        throw failure(event.message, event);
    }
  }

  response(response: Response, sink: ChunkSink): void {
    if (response?.status === "failed") throw failure(response.error?.message, response.error);
    if (!Array.isArray(response?.output) || /^(?:queued|in_progress|cancelled)$/.test(response.status ?? "")) return;
    for (const [index, item] of response.output.entries()) this.#item(item, index, true, sink);
    this.final = response;
    sink.finish(response.status === "incomplete");
  }

  #item(item: ResponseOutputItem, index: number, done: boolean, sink: ChunkSink): void {
    const key = String(index);
    if (item.type === "message") {
      for (const [at, part] of (item.content ?? []).entries())
        if (part.type === "output_text") this.#repeated(index, at, part.text, sink);
    } else if (item.type === "function_call") {
      sink.call(key, { name: item.name, whole: item.arguments });
    } else if (item.type === "custom_tool_call") {
      sink.call(key, { name: item.name, whole: item.input, form: "text" });
    } else if (item.type === "apply_patch_call") {
      const settled = done || Reflect.get(item.operation ?? {}, "diff");
      sink.call(key, { name: "apply_patch", whole: settled ? JSON.stringify(item.operation) : "" });
    } else if (RUN_BY_CALLER.has(item.type) || (item.type === "tool_search_call" && item.execution === "client")) {
      sink.call(key, { name: item.type });
    }
  }

  #repeated(output: number, content: number, text: string | undefined, sink: ChunkSink): void {
    const key = `${output} ${content}`;
    const known = this.#texts.get(key) ?? "";
    // Some gateways leave items out of the last event, which shifts the others.
    if (!text || text === known || [...this.#texts.values()].includes(text)) return;
    if (!text.startsWith(known)) throw failure("its final text differs from the deltas that it sent");
    this.#texts.set(key, text);
    sink.hold();
    this.#text(output, text.slice(known.length), sink);
  }

  #text(output: number, text: string, sink: ChunkSink): void {
    if (output !== (this.#message ?? output)) sink.gap();
    this.#message = output;
    sink.text(text);
  }
}

/** They hold no code that is checked, but they wait for their siblings, so that a retry cannot deliver one twice. */
const RUN_BY_CALLER: ReadonlySet<string> = new Set([
  "shell_call",
  "local_shell_call",
  "computer_call",
  "mcp_approval_request",
]);

function failure(message = "it gave no reason", cause?: unknown): GuideError {
  return new GuideError("incomplete", `The provider failed the response: ${message}. Try the request again.`, {
    cause,
  });
}
