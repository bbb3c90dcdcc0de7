import { GuideBlockedError, GuideError } from "guiderail";
import { describe, expect, test } from "vitest";
import { BAD, CANARY, GOOD, SPLICED } from "./support/answers.js";
import { connection, SDK_ROUTES } from "./support/routes.js";
import { collect, guide, serve } from "./support/streams.js";

describe.each(SDK_ROUTES)("$name", (route) => {
  const { Sdk, params, textOf } = route;
  const streaming = { ...params, ...route.streamParams, stream: true };
  const text = (chunks) => chunks.map(textOf).join("");

  async function setUp(replies, options = {}, script = {}) {
    const provider = await serve(replies, { strictRoles: true, ...script });
    const bare = new Sdk(connection(provider));
    const client = route.wrap(bare, guide, options);
    return { provider, bare, client, api: route.resource(client) };
  }
  const bareApi = async (replies, script) => route.resource((await setUp(replies, {}, script)).bare);

  /** Reads until the stream ends or fails. */
  async function attempt(stream, each = () => {}) {
    const seen = [];
    try {
      for await (const chunk of await stream) await each(seen[seen.push(chunk) - 1]);
      return { seen };
    } catch (error) {
      return { seen, error };
    }
  }

  describe("when nothing is blocked", () => {
    const REPLIES = {
      code: { text: GOOD, reasoning: "I could eval(x)." },
      prose: { text: "No code.\nx is small" },
      refusal: { refusal: "I will not." },
      "a token limit": { text: "```python\ndef f(x,", cutOff: true },
    };

    test.each(Object.entries(REPLIES))("%s gives what the bare client gives", async (_, reply) => {
      for (const use of [
        (api) => route.final(api.stream({ ...params, ...route.streamParams })),
        (api) => api.create(params),
        async (api) => text(await collect(await api.create(streaming))),
      ]) {
        const { api, provider } = await setUp([reply]);
        expect(await use(api)).toEqual(await use(await bareApi([reply])));
        expect(provider.requests).toHaveLength(1);
      }
    });

    test.each([
      ["answer", 7],
      ["blocks", 1],
    ])("%s delivery leaves the chunks and the request untouched", async (delivery, chunkSize) => {
      const { api, provider } = await setUp([REPLIES.code], { delivery }, { chunkSize });
      const bare = await bareApi([REPLIES.code], { chunkSize });
      expect(await collect(await api.create(streaming))).toEqual(await collect(await bare.create(streaming)));
      expect(provider.requests[0].body).toEqual(streaming);
    });

    test("the events do not depend on the chunks", async () => {
      const runs = [];
      for (const chunkSize of [1, 4, 1000]) {
        const events = [];
        const { api } = await setUp([BAD, GOOD], { onEvent: (event) => events.push(event) }, { chunkSize });
        await collect(await api.create(streaming));
        runs.push(events);
      }
      expect(runs[0].at(-1)).toMatchObject({ type: "done", text: SPLICED });
      expect(runs).toEqual([runs[0], runs[0], runs[0]]);
    });
  });

  describe("when code is blocked", () => {
    test.each([1, 4, 23, 1000])("the retry continues one coherent stream, in chunks of %i", async (chunkSize) => {
      const { api, provider } = await setUp(
        [
          { text: BAD, reasoning: "First." },
          { text: GOOD, reasoning: "Second." },
        ],
        {},
        { chunkSize },
      );
      const helper = api.stream({ ...params, ...route.streamParams });
      const seen = await collect(helper);
      const final = await route.final(helper);
      expect({ streamed: text(seen), final: route.finalText(final) }).toEqual({ streamed: SPLICED, final: SPLICED });
      expect({ starts: seen.filter(route.isStart).length, finishes: seen.filter(route.isFinish).length }).toEqual({
        starts: 1,
        finishes: 1,
      });
      expect(JSON.stringify([seen, final])).not.toMatch(new RegExp(`${CANARY}|Second`));
      const [asked, standIn, feedback] = route.sent(provider.requests[1].body);
      expect({ asked, standInRole: standIn.role, feedbackRole: feedback.role }).toEqual({
        asked: route.sent(params)[0],
        standInRole: "assistant",
        feedbackRole: "user",
      });
      expect(feedback.content).toContain("no-eval");
    });

    test("the blocked request is closed at the block's end", async () => {
      const { api, provider } = await setUp([{ text: BAD, fault: "stall" }, GOOD]);
      expect(text(await collect(await api.create(streaming)))).toBe(SPLICED);
      expect(await provider.requests[0].aborted).toBe(true);
    });

    test("a whole answer is regenerated, streamed or not, and usage adds up", async () => {
      const tokens = Math.ceil(BAD.length / 4) + Math.ceil(GOOD.length / 4);
      const { api } = await setUp([BAD, GOOD, BAD, GOOD], { delivery: "answer" });
      for (const final of [
        await route.final(api.stream({ ...params, ...route.streamParams })),
        await api.create(params),
      ]) {
        expect({ text: route.finalText(final), outputTokens: route.outputTokens(final) }).toEqual({
          text: GOOD,
          outputTokens: tokens,
        });
      }
    });

    test("no way of reading shows it", async () => {
      const ways = [
        async (api) => (await api.create(streaming).asResponse()).text(),
        async (api) => (await api.create(params).asResponse()).text(),
        async (api) => collect((await api.create(streaming).withResponse()).data),
        async (api) => Promise.all((await api.create(streaming)).tee().map(collect)),
        async (api) => new Response((await api.create(streaming)).toReadableStream()).text(),
        // The early releases of the Anthropic SDK have no `parse`.
        async (api) => (api.parse ? api.parse(params) : api.create(params)),
        async (_, client) => route.resource(client.withOptions({ timeout: 9000 })).create(params),
      ];
      for (const way of ways) {
        const { api, client } = await setUp([BAD, GOOD], {}, { chunkSize: 1000 });
        const seen = JSON.stringify(await way(api, client));
        expect(seen).toContain("int(text)");
        expect(seen).not.toContain(CANARY);
      }
    });

    test("blocked for good is a GuideBlockedError, even for a slow reader of the helper", async () => {
      const { api, provider } = await setUp([BAD], { maxAttempts: 2 }, { chunkSize: 10 });
      const slowly = () => new Promise((resolve) => setTimeout(resolve, 30));
      for (const { seen, error } of [await attempt(api.create(streaming)), await attempt(api.stream(params), slowly)]) {
        expect(error).toBeInstanceOf(GuideBlockedError);
        expect(text(seen)).toBe("Here is a parser:\n\n");
      }
      // LangChain tries a call again unless its error has such a status.
      await expect(api.create(params)).rejects.toMatchObject({ name: "GuideBlockedError", status: 400 });
      expect(provider.requests).toHaveLength(6);
    });

    test("onExhausted: best gives a whole message", async () => {
      const { api } = await setUp([BAD], { onExhausted: "best" });
      expect(route.finalText(await route.final(api.stream(params)))).toBe(BAD);
    });

    test.each(["soft", "off"])("%s mode passes it", async (mode) => {
      const { api } = await setUp([BAD, GOOD], { mode });
      expect(await collect(await api.create(streaming))).toEqual(
        await collect(await (await bareApi([BAD])).create(streaming)),
      );
    });

    test("a provider's error on the retry is the SDK's own", async () => {
      const { api } = await setUp([BAD, { status: 429 }]);
      expect((await attempt(api.create(streaming))).error).toBeInstanceOf(Sdk.RateLimitError);
    });
  });

  describe("when the stream fails", () => {
    const HALF = `Here:\n\`\`\`python\n${CANARY} = 1\n`;

    test.each(["cut", "error"])("a %s gives the bare client's error, and no held code", async (fault) => {
      const { api } = await setUp([{ text: HALF, fault }]);
      const { seen, error } = await attempt(api.create(streaming));
      const bare = await attempt((await bareApi([{ text: HALF, fault }])).create(streaming));
      // The bare OpenAI SDK hands an error event of the Responses API on as a chunk, and throws nothing.
      if (bare.error) expect(error.constructor).toBe(bare.error.constructor);
      expect(error.message).toBe(bare.error?.message ?? "Scripted error");
      expect("Here:\n").toContain(text(seen));
    });

    test.each(["hard", "soft"])("no finish is an error in %s mode", async (mode) => {
      const { api } = await setUp([{ text: HALF, fault: "no-finish" }], { mode });
      const { error } = await attempt(api.create(streaming));
      expect(error).toBeInstanceOf(GuideError);
      expect(error.kind).toBe("incomplete");
    });

    test("a refused request rejects create() itself", async () => {
      const { api } = await setUp([{ status: 400 }]);
      await expect(api.create(streaming)).rejects.toThrow(Sdk.BadRequestError);
      await expect(api.create(params)).rejects.toThrow(Sdk.BadRequestError);
    });
  });

  describe("as a drop-in", () => {
    const STALLED = [{ text: "One two three four five.", fault: "stall" }];

    test("it keeps the SDK's classes and fields, and leaves the bare client alone", async () => {
      const { api, client, bare, provider } = await setUp([GOOD, GOOD, BAD]);
      expect(client).toBeInstanceOf(Sdk);
      expect(client.buildURL("/x", {})).toBe(`${provider.baseURL}/x`);
      const { data, response, request_id } = await api.create(params).withResponse();
      expect({ request_id, _request_id: data._request_id, status: response.status }).toEqual({
        request_id: "req_1",
        _request_id: "req_1",
        status: 200,
      });
      const promise = api.create(streaming);
      const stream = await promise;
      await collect(stream);
      await expect(collect(stream)).rejects.toThrow("consumed stream");
      const barePromise = route.resource(bare).create(streaming);
      expect({ promiseClass: promise.constructor, streamClass: stream.constructor }).toEqual({
        promiseClass: barePromise.constructor,
        streamClass: (await barePromise).constructor,
      });
      expect(text(await collect(await barePromise))).toBe(BAD);
    });

    test("leaving early closes the request", async () => {
      const { api, provider } = await setUp(STALLED);
      const stream = await api.create(streaming);
      for await (const chunk of stream) if (textOf(chunk)) break;
      expect({
        requestAborted: await provider.requests[0].aborted,
        signalAborted: stream.controller.signal.aborted,
      }).toEqual({ requestAborted: true, signalAborted: true });
    });

    test("an abort ends the stream as it ends the bare one", async () => {
      const ways = [
        (api, controller) => attempt(api.create(streaming, { signal: controller.signal }), () => controller.abort()),
        (api, controller) => attempt(api.stream(params, { signal: controller.signal }), () => controller.abort()),
        async (api) => {
          const stream = await api.create(streaming);
          return attempt(stream, () => stream.controller.abort());
        },
        (api) => attempt(api.create(streaming, { signal: AbortSignal.abort() })),
        (api) => attempt(api.create(params, { signal: AbortSignal.timeout(50) })),
      ];
      for (const [index, way] of ways.entries()) {
        const { api, provider } = await setUp(STALLED);
        const { error } = await way(api, new AbortController());
        const bare = await way(await bareApi(STALLED), new AbortController());
        // The bare helper's iterator can lose its error.
        expect(error?.constructor).toBe(index === 1 ? Sdk.APIUserAbortError : bare.error?.constructor);
        for (const request of provider.requests) expect(await request.aborted).toBe(true);
      }
    });

    test("an abort reaches the retry", async () => {
      const { api, provider } = await setUp([BAD, { text: GOOD, fault: "stall" }]);
      const stream = await api.create(streaming);
      const { error } = await attempt(stream, (chunk) => textOf(chunk).includes("ger") && stream.controller.abort());
      expect({ error, aborted: await provider.requests[1].aborted }).toEqual({ error: undefined, aborted: true });
    });
  });
});
