import type { Guide } from "../../src/guide/guide.js";
import { Outlet } from "../../src/guide/outlet.js";
import { wholeReply } from "../../src/guide/regenerate.js";
import { Turn } from "../../src/guide/turn.js";
import { Endpoint } from "../providers/endpoint.js";
import { type ClientOptions, readClientOptions } from "../providers/options.js";
import { tooOldError } from "../sdk/too-old.js";
import { type ChunkOf, createProvider, type Received, type Send } from "../wire/create-provider.js";
import { withTextByLine } from "../wire/text-by-line.js";
import { StreamEnding } from "./ending.js";
import { partsFormat } from "./format.js";
import { chunksOf } from "./parts.js";
import { providerOf, withoutIdempotencyKey } from "./request.js";
import type { Generated, Middleware, Model, Params, Part, Streamed } from "./types.js";

export type { ClientOptions };

/**
 * Middleware for the Vercel AI SDK that gates what a model returns, and regenerates what is blocked.
 *
 * @example
 * const model = wrapLanguageModel({ model: openai("gpt-4.1"), middleware: guideMiddleware(await createGuide()) });
 */
export function guideMiddleware(guide: Guide, options: ClientOptions = {}): Middleware {
  const [settings, providerOptions] = readClientOptions("guideMiddleware", guide, options);
  if (settings.mode === "off") return { specificationVersion: "v3" };
  const splices = settings.mode === "hard" && settings.delivery !== "answer";
  const endpoints = new Map<string, Endpoint>();

  /** Starts a turn. The caller must call `end` when the turn is over. */
  function start<Streams extends boolean>(
    { params, model }: { params: Params; model: Model },
    streams: Streams,
    send: Send<Params, ChunkOf<Streams, Part[], Generated>>,
  ): { turn: Turn<ChunkOf<Streams, Part[], Generated>>; end(): void } {
    if (String(model.specificationVersion) === "v1") throw tooOldError("guideMiddleware", "ai 5", "createOpenAI");
    const format = partsFormat(model, splices);
    if (settings.mode === "hard") format.checkHardMode?.(params);
    const endpoint = endpoints.get(model.provider) ?? new Endpoint("", providerOptions, undefined, providerOf(model));
    endpoints.set(model.provider, endpoint);
    let requests = 0;
    const sendAnew: typeof send = (body, signal) => send(requests++ === 0 ? body : withoutIdempotencyKey(body), signal);
    const provider = createProvider({ format, params, streams, endpoint, send: sendAnew });
    const controller = new AbortController();
    const { abortSignal } = params;
    const abort = (): void => controller.abort(abortSignal?.reason);
    if (abortSignal?.aborted) abort();
    abortSignal?.addEventListener("abort", abort, { once: true });
    return {
      turn: new Turn(provider, withTextByLine(settings), controller.signal),
      end() {
        abortSignal?.removeEventListener("abort", abort);
        controller.abort();
      },
    };
  }

  return {
    specificationVersion: "v3",

    async wrapGenerate(call) {
      const send = async (params: Params, abortSignal: AbortSignal): Promise<Received<Generated>> => {
        const result = await call.model.doGenerate({ ...params, abortSignal });
        return { chunks: [result], server: result.response?.headers?.server };
      };
      const { turn, end } = start(call, false, send);
      return wholeReply(turn).finally(end);
    },

    async wrapStream(call) {
      let first: Streamed | undefined;
      const send = async (params: Params, abortSignal: AbortSignal): Promise<Received<Part[]>> => {
        const result = await call.model.doStream({ ...params, abortSignal });
        first ??= result;
        return { chunks: chunksOf(result.stream, abortSignal), server: result.response?.headers?.server };
      };
      const { turn, end } = start(call, true, send);
      const fail = (error: unknown): never => {
        end();
        throw error;
      };
      await turn.opened.catch(fail);
      const chunks = new Outlet(turn);
      const ending = new StreamEnding(call.model);
      const pull = async (controller: ReadableStreamDefaultController<Part>): Promise<void> => {
        let last: Part[];
        try {
          for (let step = await chunks.next(); !step.done; step = await chunks.next()) {
            const parts = step.value.filter((part) => ending.passes(part));
            if (parts.length > 0) return parts.forEach((part) => void controller.enqueue(part));
          }
          last = ending.afterSuccess();
        } catch (error) {
          // The AI SDK knows an abort by the broken stream. Any other failure would skip `onError` that way.
          last = turn.isAborted ? fail(error) : ending.afterFailure(error);
        }
        end();
        for (const part of last) controller.enqueue(part);
        controller.close();
      };
      return { ...first, stream: new ReadableStream<Part>({ pull, cancel: end }, { highWaterMark: 0 }) };
    },
  };
}
