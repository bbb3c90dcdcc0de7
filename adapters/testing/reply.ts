/** What the scripted provider answers to one request. A string is short for `{ text }`. */
export interface ScriptedReply {
  text?: string;
  /** Sent before the text, in the API's own field for it. */
  reasoning?: string;
  /**
   * Sent after the text. Give `arguments` as a string to send malformed JSON. With `custom`, the Responses API sends
   * them as the plain input of a custom tool.
   */
  toolCalls?: readonly { name: string; arguments: object | string; custom?: boolean }[];
  /** The model declines, in these words. */
  refusal?: string;
  /** The answer ends at the token limit. */
  cutOff?: boolean;
  /**
   * What happens in place of the finish: the socket is `cut`, an `error` event arrives, the server `stall`s, or the
   * stream closes cleanly with `no-finish`.
   */
  fault?: "cut" | "error" | "stall" | "no-finish";
  /** The request fails with this HTTP status, such as 429. `text` is then the error's message. */
  status?: number;
}

export interface ScriptedRequest {
  /** The whole address, with its query. */
  url: string;
  path: string;
  /** The names are in lower case. */
  headers: Readonly<Record<string, string>>;
  body: Record<string, unknown>;
  /** Settles when the response is over. It is `true` if the client hung up first. */
  aborted: Promise<boolean>;
}

/** A reply, ready to be put into an API's shapes. */
export interface PreparedReply {
  reply: ScriptedReply;
  request: Record<string, unknown>;
  /** The request's number, from 1, which makes ids differ between attempts. */
  number: number;
  calls: { id: string; name: string; arguments: string }[];
  /** A quarter of the characters, for lack of a tokenizer. */
  usage: { input: number; output: number };
  split(text: string | undefined): string[];
}

export interface ServerEvent {
  name?: string;
  data: object | string;
}

/** How one API writes a reply. */
export interface ReplyWriter {
  /** The events up to where a fault strikes, and those that finish the stream. */
  stream(prepared: PreparedReply): { body: ServerEvent[]; ending: ServerEvent[] };
  whole(prepared: PreparedReply): object;
  error(message: string): ServerEvent & { data: object };
}
