import type { LanguageModelMiddleware } from "ai";
import { GuideError } from "../../src/errors.js";
import type { Guide } from "../../src/guide/guide.js";
import type { Provider } from "../../src/guide/provider.js";
import { regenerate } from "../../src/guide/regenerate.js";
import { Turn } from "../../src/guide/turn.js";
import { Endpoint } from "../providers/endpoint.js";
import { type ClientOptions, readClientOptions } from "../providers/options.js";
import { Steerer } from "../providers/steerer.js";
import { textByLine } from "../sdk/by-line.js";
import type { Wire } from "../sdk/dialect.js";
import { chunksOf, streamed } from "./parts.js";
import { isClaude, providerOf, traitsOf, withAdditions } from "./request.js";
import { unstreamed } from "./result.js";
import type { Generated, Model, Params, Part, Streamed } from "./types.js";

export type { ClientOptions };

/**
 * Middleware for the Vercel AI SDK that gates what a model returns, and regenerates what is blocked.
 *
 * @example
 * const model = wrapLanguageModel({ model: openai("gpt-4.1"), middleware: guideMiddleware(await createGuide()) });
 */
export function guideMiddleware(guide: Guide, options: ClientOptions = {}): LanguageModelMiddleware {
  const [settings, provider] = readClientOptions("guideMiddleware", guide, options);
  if (settings.mode === "off") return { specificationVersion: "v3" };
  const splices = settings.mode === "hard" && settings.delivery !== "answer";
  const endpoints = new Map<string, Endpoint>();

  /** `send` makes one request. `end` must be called when the turn is over. */
  function start<Chunk>(
    { params, model }: { params: Params; model: Model },
    wires: (boundReasoning: boolean) => () => Wire<Chunk>,
    send: (params: Params, signal: AbortSignal) => Promise<{ chunks: AsyncIterable<Chunk> | Chunk[]; server?: string }>,
    whole: boolean,
  ): { turn: Turn<Chunk>; end(): void } {
    if (settings.mode === "hard" && Object.values(params.providerOptions ?? {}).some((own) => own?.conversation)) {
      throw new GuideError(
        "config",
        'A stored conversation would keep a blocked answer. Drop "conversation", or use guideOpenAI, which can answer for it.',
      );
    }
    const endpoint = endpoints.get(model.provider) ?? new Endpoint("", provider, undefined, providerOf(model));
    endpoints.set(model.provider, endpoint);
    const steerer = new Steerer(endpoint, traitsOf(params, model));
    const wire = wires(isClaude(model));
    const format = params.responseFormat;
    const route: Provider<Chunk> = {
      whole,
      structured: format?.type === "json" ? (format.name ?? "output") : undefined,
      continues: () => steerer.continues,
      async open(attempt) {
        const { signal } = attempt;
        const sent = await steerer.send(attempt, (additions) =>
          send({ ...withAdditions(params, additions), abortSignal: signal }, signal),
        );
        if (!sent) return undefined;
        const { reply, ...steered } = sent;
        endpoint.server = reply.server;
        return { chunks: reply.chunks, prefill: steerer.prefill, ...steered, ...wire() };
      },
    };
    const controller = new AbortController();
    const { abortSignal } = params;
    const abort = (): void => controller.abort(abortSignal?.reason);
    if (abortSignal?.aborted) abort();
    abortSignal?.addEventListener("abort", abort, { once: true });
    const onEvent = settings.onEvent && textByLine(settings.onEvent);
    return {
      turn: new Turn(route, { ...settings, onEvent }, controller.signal),
      end() {
        abortSignal?.removeEventListener("abort", abort);
        controller.abort();
      },
    };
  }

  return {
    specificationVersion: "v3",

    async wrapGenerate(call) {
      const send = async (params: Params): Promise<{ chunks: Generated[]; server?: string }> => {
        const result = await call.model.doGenerate(params);
        return { chunks: [result], server: result.response?.headers?.server };
      };
      const { turn, end } = start(call, unstreamed, send, true);
      let accepted: Generated | undefined;
      try {
        for await (accepted of regenerate(turn));
        return accepted as Generated;
      } finally {
        end();
      }
    },

    async wrapStream(call) {
      let first: Streamed | undefined;
      const send = async (
        params: Params,
        signal: AbortSignal,
      ): Promise<{ chunks: AsyncIterable<Part[]>; server?: string }> => {
        const result = await call.model.doStream(params);
        first ??= result;
        return { chunks: chunksOf(result.stream, signal), server: result.response?.headers?.server };
      };
      const { turn, end } = start(call, (bound) => streamed(bound, splices), send, false);
      const fail = (error: unknown): never => {
        end();
        throw error;
      };
      await turn.opened.catch(fail);
      const chunks = regenerate(turn);
      // A failure breaks the stream. As an `error` part it would let `textStream` end like a short answer.
      const pull = async (controller: ReadableStreamDefaultController<Part>): Promise<void> => {
        let step = await chunks.next().catch(fail);
        while (!step.done && step.value.length === 0) step = await chunks.next().catch(fail);
        if (!step.done) return step.value.forEach((part) => void controller.enqueue(part));
        end();
        controller.close();
      };
      return { ...first, stream: new ReadableStream<Part>({ pull, cancel: end }, { highWaterMark: 0 }) };
    },
  };
}
