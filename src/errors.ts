/** Why Guiderail could not do its job. */
export type GuideErrorKind =
  /** An option, config, schema, rule or style model is wrong. */
  | "config"
  /** A file to check or to train on cannot be read. */
  | "input"
  /** A rule could not give its answer: a plugin failed, or a regex ran out of time. */
  | "rule"
  /** Some input is larger than a stated limit. */
  | "limit"
  /** The provider's stream ended before the answer did. */
  | "incomplete";

/** Guiderail could not judge the code, so the code has not passed. The message names the cause and the cure. */
export class GuideError extends Error {
  override readonly name: string = "GuideError";

  constructor(
    readonly kind: GuideErrorKind,
    message: string,
    options?: ErrorOptions,
  ) {
    super(message, options);
  }
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}
