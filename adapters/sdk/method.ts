import type { HttpFormat } from "../wire/format.js";
import type { Helper } from "./helpers.js";

/** One `create` method of an SDK: the format that it speaks, and the habits of the SDK's own classes around it. */
export interface SdkMethod<Params, Chunk, Whole> {
  format: HttpFormat<Params, Chunk, Whole>;
  /** Whether the SDK's stream throws the reason given to `controller.abort(reason)`. */
  throwsAbortReason: boolean;
  /** Whether the SDK's stream leaves out the events named `ping`. */
  dropsPings?: boolean;
  /** Whether the SDK does nothing with an ordinary event but parse it, so that `quickEvents` may do that in its place. */
  hasPlainEvents?: boolean;
  /** Whether this client's helpers throw on a `ping` that comes before the stream's first event. */
  refusesEarlyPings?(client: object): boolean;
  /** Fields of the client that switch off what hard mode cannot guard. */
  hardModeOverrides?: object;
  /** Adjusts one call of a helper such as `.stream()`, and the chunks that the helper reads. */
  forHelper?(): { chunk(chunk: Chunk): Chunk; helper(helper: Helper): void };
}
