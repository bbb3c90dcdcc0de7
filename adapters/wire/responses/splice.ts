import type {
  Response,
  ResponseOutputItem,
  ResponseOutputMessage,
  ResponseOutputText,
  ResponseReasoningItem,
  ResponseStreamEvent,
} from "openai/resources/responses/responses";

type Event = ResponseStreamEvent;
/** An event before it has its sequence number. */
type Unnumbered = { type: string } & Record<string, unknown>;

/** The message that the consumer has open, and the text that it has had of its open part. */
interface OpenMessage {
  index: number;
  item: ResponseOutputMessage;
  parts: ResponseOutputMessage["content"];
  text: string | undefined;
}

/** The one response that the consumer sees. Its first attempt's events pass as they are. */
export class ResponseSplice {
  #sequence = -1;
  #items = 0;
  #started = false;
  #open: OpenMessage | undefined;
  /** The messages that the consumer has had whole. */
  readonly #messages: ResponseOutputMessage[] = [];

  readonly #summaries: ResponseReasoningItem["summary"][] = [];

  /** Passes an event on, and notes what the consumer then has. */
  pass(event: Event, out: Event[]): void {
    out.push(event);
    this.#sequence = event.sequence_number ?? this.#sequence;
    const open = this.#open;
    if (event.type === "response.created") this.#started = true;
    else if (event.type === "response.output_item.added") {
      this.#items = event.output_index + 1;
      if (event.item.type === "message")
        this.#open = { index: event.output_index, item: event.item, parts: [], text: undefined };
    } else if (event.type === "response.output_item.done" && event.item.type === "message") {
      this.#messages.push(event.item);
      this.#open = undefined;
    } else if (event.type === "response.output_item.done" && event.item.type === "reasoning") {
      this.#summaries.push(event.item.summary);
    } else if (!open || !("output_index" in event) || event.output_index !== open.index) return;
    else if (event.type === "response.content_part.added" && event.part.type === "output_text") open.text = "";
    else if (event.type === "response.output_text.delta") open.text += event.delta;
    else if (event.type === "response.content_part.done" && event.part.type !== "reasoning_text") {
      open.parts.push(event.part);
      open.text = undefined;
    }
  }

  /** Makes the writer for a later attempt, whose first events may be skipped. `added` has its items by their own index. */
  join(added: ReadonlyMap<number, ResponseOutputItem>): (event: Event, out: Event[]) => void {
    const indexes = new Map<number, number>();
    return (event, out) => {
      const item = "output_index" in event ? added.get(event.output_index) : undefined;
      if (event.type === "response.completed" || event.type === "response.incomplete") {
        this.#close(out);
        this.#emit({ ...event, response: this.#withSeenText(event.response) }, out);
      } else if (!item || !("output_index" in event)) {
        if (!(this.#started && "response" in event)) this.#emit({ ...event }, out);
      } else if (item.type === "message") {
        this.#message(event, item, out);
      } else {
        if (event.type === "response.output_item.added") {
          this.#close(out);
          indexes.set(event.output_index, this.#items);
        }
        if (indexes.has(event.output_index))
          this.#emit({ ...event, output_index: indexes.get(event.output_index) }, out);
      }
    };
  }

  /** The events that repeat a message's text are made anew, from what the consumer has had of it. */
  #message(event: Event, item: ResponseOutputMessage, out: Event[]): void {
    if (event.type === "response.output_text.delta") {
      const at = this.#place(item, out);
      if (this.#open?.text === undefined)
        this.#emit({ type: "response.content_part.added", ...at, part: textPart("") }, out);
      this.#emit({ ...event, ...at }, out);
    } else if (event.type === "response.content_part.done" && event.part.type === "refusal") {
      this.#closePart(out);
      const at = this.#place(item, out);
      this.#emit({ type: "response.content_part.added", ...at, part: { ...event.part, refusal: "" } }, out);
      this.#emit({ type: "response.refusal.delta", ...at, delta: event.part.refusal }, out);
      this.#emit({ ...event, ...at }, out);
    } else if (event.type === "response.output_item.done" && event.item.type === "message") {
      this.#close(out, event.item.status);
    }
  }

  #place(item: ResponseOutputMessage, out: Event[]): object {
    if (!this.#open)
      this.#emit(
        { type: "response.output_item.added", output_index: this.#items, item: { ...item, content: [] } },
        out,
      );
    const open = this.#open as OpenMessage;
    return { item_id: open.item.id, output_index: open.index, content_index: open.parts.length };
  }

  #closePart(out: Event[]): void {
    if (this.#open?.text === undefined) return;
    const { item, text } = this.#open;
    const at = this.#place(item, out);
    this.#emit({ type: "response.output_text.done", ...at, text, logprobs: [] }, out);
    this.#emit({ type: "response.content_part.done", ...at, part: textPart(text) }, out);
  }

  #close(out: Event[], status = "completed"): void {
    this.#closePart(out);
    if (!this.#open) return;
    const { index, item, parts } = this.#open;
    this.#emit(
      { type: "response.output_item.done", output_index: index, item: { ...item, status, content: parts } },
      out,
    );
  }

  #emit(event: Unnumbered, out: Event[]): void {
    this.pass({ ...event, sequence_number: this.#sequence + 1 } as Event, out);
  }

  /**
   * The last attempt's own id and items, which are the ones that the provider has stored and will take back as history,
   * with the text that the consumer has had.
   */
  #withSeenText(response: Response): Response {
    const content = this.#messages.flatMap((message) => message.content);
    // A server that sends no deltas has had nothing spliced.
    if (content.length === 0 && response.output.every((item) => item.type === "message" || item.type === "reasoning"))
      return response;
    const messages = response.output.filter((item) => item.type === "message");
    const homeOf = ({ phase }: ResponseOutputMessage): unknown =>
      messages.find((item) => item.phase === phase) ?? messages.at(-1);
    const output = response.output.map((item) => {
      if (item.type === "reasoning") return { ...item, summary: this.#summaries.shift() ?? [] };
      if (item.type !== "message") return item;
      const own = this.#messages.filter((seen) => homeOf(seen) === item).flatMap((seen) => seen.content);
      return { ...item, content: own.length > 0 ? own : [textPart("")] };
    });
    if (messages.length === 0 && content.length > 0) {
      // The message's id is dropped, since it belongs to a response that was never stored.
      const { id: _id, ...message } = this.#messages[0] as ResponseOutputMessage;
      output.unshift({ ...message, content } as ResponseOutputMessage);
    }
    const text = content.map((part) => (part.type === "output_text" ? part.text : "")).join("");
    return { ...response, output, ...("output_text" in response && { output_text: text }) };
  }
}

function textPart(text: string): ResponseOutputText {
  return { type: "output_text", text, annotations: [] };
}
