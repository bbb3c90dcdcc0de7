/** A tool call that a model has written in its answer's text. */
export interface TextCall {
  name: string;
  arguments: unknown;
}

export interface ReadCalls {
  calls: TextCall[];
  /** The text that is neither a call nor the markup around one. */
  unread: string;
}
