import type { ResponseOutputItem, ResponseStreamEvent } from "openai/resources/responses/responses";

type Event = ResponseStreamEvent;

/** An event that shows a part of a patch or a shell command. Only some versions of the SDK have types for these. */
interface Preview {
  type: string;
  output_index: number;
  command_index?: number;
  delta?: string;
  diff?: string;
  command?: string;
}

const PREVIEW = /^response\.(?:apply_patch_call_operation_diff|shell_call_command)\./;
const END = /^response\.(?:completed|incomplete)$/;

/**
 * A patch or a shell call is judged and rewritten as a whole item, but events before that item preview its text. They
 * wait here for the end of the response, which is released in the same step, and then show the item's new text.
 */
export class CallPreviews {
  #waiting: Event[] = [];
  readonly #changed = new Map<number, ResponseOutputItem>();

  /** Notes the new form of a finished item. The first report counts, since a gateway may shift items in the last event. */
  change(index: number, item: ResponseOutputItem): void {
    if (!this.#changed.has(index)) this.#changed.set(index, item);
  }

  /** Takes a rewritten event, and gives those that can be written now. */
  take(event: Event): Event[] {
    if (this.#waiting.length === 0 && !PREVIEW.test(event.type)) return [event];
    this.#waiting.push(event);
    if (!END.test(event.type)) return [];
    const shown = new Set<string>();
    return this.#waiting
      .splice(0)
      .map((one) => (PREVIEW.test(one.type) ? this.#renew(one as Preview, shown) : one) as Event);
  }

  /** The first event that had a piece of the text gets all of the new text, and `shown` notes that. */
  #renew(event: Preview, shown: Set<string>): Preview {
    const item = this.#changed.get(event.output_index);
    if (!item) return event;
    const { operation, action } = Object(item);
    const text: string = operation?.diff ?? action?.commands?.[event.command_index ?? 0] ?? "";
    const field = (["delta", "diff", "command"] as const).find((name) => event[name]);
    if (!field) return event;
    const key = `${event.output_index} ${event.command_index}`;
    const isRepeat = shown.has(key) && !event.type.endsWith(".done");
    shown.add(key);
    return { ...event, [field]: isRepeat ? "" : text };
  }
}
