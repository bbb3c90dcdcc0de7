import { guideFetch } from "guiderail/fetch";
import { scriptedHandlers } from "guiderail/testing";
import { http, passthrough } from "msw";
import { describe, expect, test, vi } from "vitest";
import { BAD, GOOD, SPLICED } from "./support/answers.js";
import { intercept, network, unhandled } from "./support/network.js";
import { connection, SDK_ROUTES } from "./support/routes.js";
import { collect, guide, serve } from "./support/streams.js";
import { IS_MSW_3 } from "./support/versions.js";

const post = (url, body = {}, signal = undefined) => fetch(url, { method: "POST", body: JSON.stringify(body), signal });

test("a request with no handler is an error, and is not sent", async () => {
  const { baseURL, requests } = await serve(["Hi"]);
  await expect(post(`${baseURL}/messages`)).rejects.toThrow();
  expect(unhandled.splice(0)).toEqual([`${baseURL}/messages`]);
  expect(requests).toEqual([]);
});

describe.each(SDK_ROUTES)("$name", (route) => {
  test("a client that keeps its own address gets a repair", async () => {
    const { handlers, requests } = scriptedHandlers(http, [BAD, GOOD]);
    network.use(...handlers);
    const client = route.wrap(new route.Sdk({ apiKey: "none", baseURL: null }), guide);
    const helper = route.resource(client).stream(route.params, { headers: { "X-Own": "1" } });
    expect(route.finalText(await route.final(helper))).toBe(SPLICED);
    const sent = {
      url: expect.stringMatching(/^https:\/\/api\.(?:openai|anthropic)\.com\/v1\//),
      headers: { "x-own": "1" },
    };
    expect(requests).toMatchObject([sent, sent]);
  });

  test("guideFetch is answered too", async () => {
    const client = new route.Sdk({ ...connection(intercept([BAD, GOOD])), fetch: guideFetch(guide) });
    expect(route.finalText(await route.resource(client).create(route.params))).toBe(GOOD);
  });

  test("a consumer can leave early", async () => {
    const provider = intercept([{ text: GOOD, fault: "stall" }]);
    const api = route.resource(route.wrap(new route.Sdk(connection(provider)), guide));
    for await (const chunk of await api.create({ ...route.params, stream: true })) if (route.textOf(chunk)) break;
    expect(await provider.requests[0].aborted).toBe(true);
  });

  test("an error event reaches the caller", async () => {
    const api = route.resource(route.wrap(new route.Sdk(connection(intercept([{ fault: "error" }]))), guide));
    await expect(api.create({ ...route.params, stream: true }).then(collect)).rejects.toThrow("Scripted error");
  });

  test("a stream that stalls is closed when its block is rejected", async () => {
    const provider = intercept([{ text: BAD, fault: "stall" }, GOOD], { delayMs: 1, chunkSize: 20 });
    const api = route.resource(route.wrap(new route.Sdk(connection(provider)), guide));
    const chunks = await collect(await api.create({ ...route.params, stream: true }));
    expect(chunks.map(route.textOf).join("")).toBe(SPLICED);
    expect(await provider.requests[0].aborted).toBe(true);
  });
});

describe.each(["/chat/completions", "/responses", "/messages"])("%s", (path) => {
  /** All that a client can tell of a response. */
  async function outcome({ baseURL, requests }, stream) {
    const seen = { text: "" };
    try {
      const response = await post(baseURL + path, { stream, model: "m" });
      seen.status = response.status;
      for (const name of ["content-type", "request-id", "retry-after-ms"]) seen[name] = response.headers.get(name);
      for await (const bytes of response.body) seen.text += Buffer.from(bytes);
    } catch (error) {
      seen.error = error.name;
    }
    // The server ends a stream that it cuts with an empty comment.
    return { ...seen, text: seen.text.replace(/:\n\n$/, ""), aborted: await requests[0].aborted };
  }

  test.for([
    { text: "Hello there", reasoning: "Hm.", toolCalls: [{ name: "f", arguments: { a: 1 } }] },
    { status: 429 },
    ...["cut", "error", "no-finish"].map((fault) => ({ text: "Hello there", fault })),
  ])("%j comes as it does from scriptedProvider", async (reply, { skip }) => {
    skip(IS_MSW_3 && reply.fault === "cut", "msw 3 ends a body that fails as if it were whole");
    for (const stream of [true, false]) {
      const server = await serve([reply], { delayMs: 1, chunkSize: 9 });
      network.use(http.post(server.baseURL + path, passthrough));
      const expected = await outcome(server, stream);
      expect(await outcome(intercept([reply], { chunkSize: 9 }), stream)).toEqual(expected);
    }
  });
});

test.each([true, false])("a stalled reply ends when the client aborts (stream: %s)", async (stream) => {
  const { baseURL, requests } = intercept([{ text: "Hello", fault: "stall" }]);
  const controller = new AbortController();
  const reading = post(`${baseURL}/messages`, { stream }, controller.signal).then((response) => response.text());
  await vi.waitUntil(() => requests.length > 0, 30_000);
  controller.abort();
  await expect(reading).rejects.toMatchObject({ name: "AbortError" });
  expect(await requests[0].aborted).toBe(true);
});

test("a rejected stream from a user's own handler, which no abort ends, is left for the retry", async () => {
  const [chat] = SDK_ROUTES;
  const provider = intercept([GOOD]);
  const frame = `data: ${JSON.stringify({ choices: [{ index: 0, delta: { role: "assistant", content: BAD } }] })}\n\n`;
  const endless = new ReadableStream({ start: (controller) => controller.enqueue(Buffer.from(frame)) });
  network.use(http.post(`${provider.baseURL}/chat/completions`, () => new Response(endless), { once: true }));
  const api = chat.resource(chat.wrap(new chat.Sdk(connection(provider)), guide));
  expect((await collect(await api.create({ ...chat.params, stream: true }))).map(chat.textOf).join("")).toBe(SPLICED);
});

test("baseURL leaves other addresses to other handlers", async () => {
  const { requests } = intercept(["Hi"], { baseURL: "http://own.test:8080/llm/" });
  const ours = ["http://own.test:8080/llm/messages", "http://own.test:8080/llm/v1/messages?beta=true"];
  const others = [
    "http://own.test:8080/messages",
    "http://own.test:8080/llm2/messages",
    "http://own.test/llm/messages",
  ];
  for (const url of [...ours, ...others]) await post(url).catch(() => {});
  expect(requests.map(({ url }) => url)).toEqual(ours);
  expect(unhandled.splice(0)).toEqual(others);
});

test("a script that throws gives a 400 with its message", async () => {
  const { baseURL } = intercept(() => JSON.parse("{"));
  const response = await post(`${baseURL}/messages`);
  expect(response.status).toBe(400);
  expect(await response.text()).toContain("The script failed");
});

test("wrong arguments are refused with the cure", () => {
  expect(() => scriptedHandlers(["Hi"])).toThrow('pass `http` from "msw" first');
  expect(() => scriptedHandlers(http, [], { baseURL: "localhost:8080" })).toThrow("must start with http://");
});
