import type { Exchange } from "../../src/guide/route.js";
import type { Additions, RequestTraits } from "../providers/steerer.js";

/** An exchange, less its request. */
export type Wire<Chunk> = Omit<Exchange<Chunk>, "chunks">;

/** All that differs between one SDK method and another. */
export interface Dialect<Params, Chunk, Whole> {
  /** A copy that later changes to the caller's arrays cannot reach. */
  snapshot(params: Params): Params;
  /** The request for an attempt. It never changes `params`. */
  request(params: Params, additions: Additions): Params;
  traits(params: Params): RequestTraits;
  /** Whether attempts at this request cannot be spliced into one stream. */
  isWhole(params: Params): boolean;
  /** Called once a turn; what it returns is called once an attempt. */
  streamed(): () => Wire<Chunk>;
  unstreamed(): () => Wire<Whole>;
  /** A chunk as the server-sent event that `asResponse()` gives. */
  frame(chunk: Chunk): string;
  lastFrame: string;
  /** Whether the SDK's stream throws the reason given to `controller.abort(reason)`. */
  throwsAbortReason: boolean;
}
