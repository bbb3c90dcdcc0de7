import type { Response, ResponseOutputItem, ResponseStreamEvent } from "openai/resources/responses/responses";
import type { ChangeCall, ChangeText } from "../../../src/guide/provider.js";
import { CallPreviews } from "./call-previews.js";
import { callOf, partKey, type Repeat } from "./reader.js";

type Event = ResponseStreamEvent;
type MapText = (text: string) => string;
type MapItem = (item: ResponseOutputItem, index: number) => ResponseOutputItem;

/**
 * Rewrites one attempt, and keeps the events that repeat a part's text in step with its deltas. Rewriting
 * may begin in the middle of a part, but then goes on to its end, so what has been rewritten is always the part's tail.
 */
export class ResponseRewriter {
  /** Once an event has been rewritten, every event must pass through this before it is written. */
  previews: CallPreviews | undefined;
  /** For each part, the length of its tail as the provider sent it, and the text that takes the tail's place. */
  readonly #tails = new Map<string, { length: number; text: string }>();

  /** `repeats` is what the reader noted of the event or response. */
  constructor(private readonly repeats: WeakMap<object, readonly Repeat[]>) {}

  event(event: Event, change: ChangeText, changeCall: ChangeCall): Event {
    this.previews ??= new CallPreviews();
    if (event.type === "response.output_text.delta") {
      const delta = this.#change(partKey(event.output_index, event.content_index), event.delta, change);
      return delta === event.delta ? event : withoutLogprobs({ ...event, delta });
    }
    const map = this.#mapperFor(event, change);
    switch (event.type) {
      case "response.function_call_arguments.delta":
      case "response.custom_tool_call_input.delta":
        return { ...event, delta: changeCall(String(event.output_index), { text: event.delta }, 0) };
      case "response.function_call_arguments.done":
        if (event.arguments === undefined) return event;
        return { ...event, arguments: changeCall(String(event.output_index), { whole: event.arguments }, 0) };
      case "response.custom_tool_call_input.done":
        if (event.input === undefined) return event;
        return { ...event, input: changeCall(String(event.output_index), { whole: event.input }, 0) };
      case "response.output_text.done":
        return mapPart(event, map);
      case "response.content_part.added":
      case "response.content_part.done":
        return event.part.type === "output_text" ? { ...event, part: mapPart(event.part, map) } : event;
      case "response.output_item.added":
      case "response.output_item.done":
        return {
          ...event,
          item: this.#itemMapper(
            map,
            changeCall,
            event.type === "response.output_item.done",
          )(event.item, event.output_index),
        };
      case "response.completed":
      case "response.incomplete":
        return { ...event, response: mapResponse({ ...event.response }, this.#itemMapper(map, changeCall, true)) };
      default:
        return event;
    }
  }

  /** A whole response is changed in place, to keep hidden fields such as an SDK's `_request_id`. */
  response(response: Response, change: ChangeText, changeCall: ChangeCall): Response {
    return mapResponse(response, this.#itemMapper(this.#mapperFor(response, change), changeCall, true));
  }

  #itemMapper(map: MapText, changeCall: ChangeCall, done: boolean): MapItem {
    return (item, index) => {
      const call = callOf(item, done);
      if (call?.part.whole === undefined) return mapMessage(item, map);
      const { part, field } = call;
      const whole = changeCall(String(index), part, 0);
      if (whole === part.whole) return item;
      const changed = { ...item, [field]: field === "operation" || field === "action" ? JSON.parse(whole) : whole };
      if (done) this.previews?.change(index, changed);
      return changed;
    };
  }

  /** The function that it returns must be given the chunk's texts in the order in which the reader met them. */
  #mapperFor(chunk: object, change: ChangeText): MapText {
    const repeats = (this.repeats.get(chunk) ?? []).values();
    return (text) => {
      const repeat: Repeat | undefined = repeats.next().value;
      if (!repeat) return text;
      if (repeat.added) this.#change(repeat.part, repeat.added, change);
      const tail = this.#tails.get(repeat.part);
      return text && tail ? text.slice(0, text.length - tail.length) + tail.text : text;
    };
  }

  #change(part: string, piece: string, change: ChangeText): string {
    const changed = change(piece, 0);
    const { length, text } = this.#tails.get(part) ?? { length: 0, text: "" };
    this.#tails.set(part, { length: length + piece.length, text: text + changed });
    return changed;
  }
}

function mapResponse(response: Response, mapItem: MapItem): Response {
  if (!Array.isArray(response?.output)) return response;
  const before = outputText(response);
  response.output = response.output.map(mapItem);
  const after = outputText(response);
  if ("output_text" in response && after !== before) response.output_text = after;
  return response;
}

function outputText({ output }: Response): string {
  return output
    .flatMap((item) => (item.type === "message" ? (item.content ?? []) : []))
    .map((part) => (part.type === "output_text" ? part.text : ""))
    .join("");
}

function mapMessage(item: ResponseOutputItem, map: MapText): ResponseOutputItem {
  if (item.type !== "message" || !item.content) return item;
  return { ...item, content: item.content.map((part) => (part.type === "output_text" ? mapPart(part, map) : part)) };
}

function mapPart<Part extends { text: string; logprobs?: unknown }>(part: Part, map: MapText): Part {
  const text = map(part.text);
  return text === part.text ? part : withoutLogprobs({ ...part, text });
}

/** Log probabilities spell out the tokens that they describe. */
function withoutLogprobs<Holder extends { logprobs?: unknown }>(holder: Holder): Holder {
  return holder.logprobs ? { ...holder, logprobs: [] } : holder;
}
