import type { Settings } from "../../src/guide/options.js";
import type { Exchange, Provider } from "../../src/guide/provider.js";
import type { Additions, RequestTraits } from "../providers/steerer.js";
import type { Helper } from "./helpers.js";

/** An exchange, less its request. */
export interface Wire<Chunk> extends Omit<Exchange<Chunk>, "chunks"> {
  /** What a retry sends in place of the caller's parameters, if the provider has kept this attempt. */
  sequel?(): object | undefined;
}

/** All that differs between one SDK method and another. */
export interface Dialect<Params, Chunk, Whole> {
  /** A copy that later changes to the caller's arrays cannot reach. */
  snapshot(params: Params): Params;
  /** The request for an attempt. It never changes `params`. */
  request(params: Params, additions: Additions): Params;
  traits(params: Params): RequestTraits;
  /** How the attempts at this request may be delivered. It throws if they cannot be guarded. */
  limits(params: Params, mode: Settings["mode"]): Pick<Provider<Chunk>, "whole" | "unabortable" | "structured">;
  /** Whether its reply holds no answer to judge. `limits` is asked first. */
  answersLater?(params: Params): boolean;
  /** Fields of the client that switch off what hard mode cannot guard. */
  hardModeOverrides?: object;
  /** Called once a turn; what it returns is called once an attempt. */
  streamed(): () => Wire<Chunk>;
  unstreamed(): () => Wire<Whole>;
  /** Adjusts one call of the SDK's helper, and the chunks that it reads. */
  forHelper?(): { chunk(chunk: Chunk): Chunk; helper(helper: Helper): void };
  /** A chunk as the server-sent event that `asResponse()` gives. */
  frame(chunk: Chunk): string;
  lastFrame: string;
  /** Whether the SDK's stream throws the reason given to `controller.abort(reason)`. */
  throwsAbortReason: boolean;
}
