import type { Response, ResponseCreatedEvent, ResponseStreamEvent } from "openai/resources/responses/responses";
import type { FormatFiller } from "../format.js";

type Event = ResponseStreamEvent;

interface Part {
  text?: string;
  refusal?: string;
}

/** The fields of an output item that events fill in one by one. */
interface Item {
  content?: Part[];
  summary?: Part[];
}

const STARTS = /^response\.(?:created|queued|in_progress)$/;

/**
 * Fills a silence with `response.in_progress`. A client replaces its snapshot with that event's response, and goes on
 * adding to it, so the response has to hold all the output that the consumer has had.
 */
export function responsesFiller(): FormatFiller<Event> {
  const output: Item[] = [];
  /** The first `response.created` that has arrived, and the response that the consumer knows. */
  let created: ResponseCreatedEvent | undefined;
  let response: Response | undefined;
  /** The response was opened from here, because nothing may come before its `response.created`. */
  let hasOpened = false;
  let sequence = -1;

  function pass(event: Event): Event | undefined {
    if ("response" in event && STARTS.test(event.type)) {
      if (hasOpened && (event.type === "response.created" || event.response.id !== response?.id)) return undefined;
      response = event.response;
    } else accumulate(output, event);
    if (typeof event.sequence_number !== "number") return event;
    sequence = Math.max(sequence + 1, event.sequence_number);
    return sequence === event.sequence_number ? event : { ...event, sequence_number: sequence };
  }

  return {
    isPing: ({ type }) => (type as string) === "keepalive" || (type as string) === "ping",
    see(event) {
      if (!created && event.type === "response.created") created = event;
    },
    pass,
    fill(ping) {
      const events: Event[] = [];
      if (!response && created) {
        events.push(pass({ ...created, response: { ...created.response, output: [] } }) as Event);
        hasOpened = true;
      }
      if (ping) return [...events, pass(ping) as Event];
      if (!response) return [];
      const snapshot = { ...response, status: "in_progress", output: structuredClone(output) } as Response;
      return [...events, { type: "response.in_progress", response: snapshot, sequence_number: ++sequence }];
    },
  };
}

/** What is still open is copied, so that the consumer's events are never changed. */
function accumulate(output: Item[], event: Event): void {
  if (!("output_index" in event)) return;
  const item = output[event.output_index];
  switch (event.type) {
    case "response.output_text.delta":
    case "response.reasoning_text.delta":
      append(item?.content?.[event.content_index], "text", event.delta);
      break;
    case "response.refusal.delta":
      append(item?.content?.[event.content_index], "refusal", event.delta);
      break;
    case "response.reasoning_summary_text.delta":
      append(item?.summary?.[event.summary_index], "text", event.delta);
      break;
    case "response.output_item.added":
    case "response.output_item.done":
      output[event.output_index] = structuredClone(event.item) as Item;
      break;
    case "response.content_part.added":
    case "response.content_part.done":
      if (item) item.content = Object.assign(item.content ?? [], { [event.content_index]: { ...event.part } });
      break;
    case "response.reasoning_summary_part.added":
    case "response.reasoning_summary_part.done":
      if (item) item.summary = Object.assign(item.summary ?? [], { [event.summary_index]: { ...event.part } });
  }
}

function append(part: Part | undefined, field: keyof Part, delta: string): void {
  if (part) part[field] = (part[field] ?? "") + delta;
}
