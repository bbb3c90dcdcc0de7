// What guideFetch does at the level of HTTP. The conformance suite runs it through the SDKs.
import { gzipSync } from "node:zlib";
import { createGuide } from "guiderail";
import { guideFetch } from "guiderail/fetch";
import OpenAI from "openai";
import { describe, expect, test } from "vitest";
import { BAD, CANARY, fenced, GOOD } from "./support/answers.js";
import { completion, eventsIn, recordingServer } from "./support/http.js";
import { project } from "./support/project.js";
import { guide, serve } from "./support/streams.js";

const messages = [{ role: "user", content: "Write a parser." }];
const ASK = { model: "scripted", max_tokens: 100, messages, input: messages };
const post = (params = {}, init = {}) => ({ method: "POST", body: JSON.stringify({ ...ASK, ...params }), ...init });
const streamOf = (text) => async () => new Response(text, { headers: { "content-type": "text/event-stream" } });
const CHAT = "http://127.0.0.1:9/v1/chat/completions";

describe("a rejection", () => {
  const rejected = async (path, params) =>
    guideFetch(guide, { maxAttempts: 1 })((await serve([BAD])).baseURL + path, post(params));

  test.each(["/chat/completions", "/responses", "/messages"])("of a whole reply from %s is a 400", async (path) => {
    const response = await rejected(path);
    expect(response.status).toBe(400);
    expect(response.headers.get("x-should-retry")).toBe("false");
    expect((await response.json()).error).toEqual({
      type: "invalid_request_error",
      code: "guiderail_blocked",
      message: "Guiderail: The code was still blocked after 1 attempt: no-eval",
    });
  });

  const final = { type: "invalid_request_error", message: expect.stringContaining("no-eval") };
  const failed = { ...final, code: "invalid_prompt" };
  test.each([
    ["/chat/completions", { error: { ...final, message: expect.stringMatching(/^invalid_request_error: .*no-eval/) } }],
    ["/responses", { type: "response.failed", error: failed, response: { status: "failed", error: failed } }],
    ["/messages", { type: "error", error: final }],
  ])("ends a stream from %s in that API's final error, before any fence", async (path, last) => {
    const text = await (await rejected(path, { stream: true })).text();
    expect(eventsIn(text).at(-1)).toMatchObject(last);
    expect(text).not.toMatch(/`|\[DONE\]/);
  });

  test("is not tried again by an SDK", async () => {
    const provider = await serve([BAD]);
    const client = new OpenAI({ ...provider, apiKey: "none", fetch: guideFetch(guide, { maxAttempts: 1 }) });
    await expect(client.chat.completions.create({ model: "scripted", messages })).rejects.toMatchObject({
      status: 400,
      code: "guiderail_blocked",
    });
    expect(provider.requests).toHaveLength(1);
  });

  test("holds no number that a client would take for a status to retry on", async () => {
    const cwd = project({
      ".gate_schema.yaml": "schema: recommended\nrule_overrides: { no-500-or-429: { enabled: true } }",
      "rules/no-500-or-429.yaml":
        "check: { type: pattern_exists, pattern: one, expect: absent }\nerror: { message: No. }",
    });
    const fetch = async () => new Response(completion(fenced("one = 1")));
    const response = await guideFetch(await createGuide({ cwd, maxAttempts: 1 }), { fetch })(CHAT, post());
    const { message } = (await response.json()).error;
    expect(message).not.toMatch(/500|429/);
    expect(message.replaceAll("\u2060", "")).toContain("no-500-or-429");
  });
});

describe("what is not an answer", () => {
  test.each([
    ["another route", "/v1/embeddings", post()],
    ["a GET", "/v1/chat/completions", {}],
    ["a count of tokens", "/v1/messages/count_tokens", post()],
    ["another service's JSON", "/channels/1/messages", { method: "POST", body: '{"content":"Hello"}' }],
    ["another service's list", "/queue/messages", { method: "POST", body: "[1, 2]" }],
    ["another service's text", "/survey/responses", { method: "POST", body: "Yes" }],
    ["another service's form", "/v3/messages", { method: "POST", body: new URLSearchParams({ to: "x" }) }],
  ])("passes through: %s", async (_, path, init) => {
    const server = await recordingServer((reply) => reply.writeHead(201).end(completion(BAD)));
    const response = await guideFetch(guide)(server.url + path, init);
    expect({ status: response.status, text: await response.text() }).toEqual({ status: 201, text: completion(BAD) });
    expect(server.requests.map(({ body }) => body)).toEqual([String(init.body ?? "")]);
  });

  test("is refused if it might be one that cannot be read", async () => {
    const server = await recordingServer((reply) => reply.end(completion(BAD)));
    const body = Buffer.from(JSON.stringify(ASK), "utf16le");
    expect((await guideFetch(guide)(`${server.url}/chat/completions`, post({}, { body }))).status).toBe(400);
    expect(server.requests).toEqual([]);
  });
});

test.each([
  ["a Request", (url) => [new Request(url, post())]],
  ["a URL with a query", (url) => [new URL(`${url}?api-version=1`), post()]],
  ["a path spelled loosely", (url) => [`${url.replace("chat/completions", "Chat//%63ompletions")}/`, post()]],
  ["a Blob", (url) => [url, post({}, { body: new Blob([JSON.stringify(ASK)]) })]],
  ["a byte-order mark", (url) => [url, post({}, { body: Buffer.from(`\uFEFF${JSON.stringify(ASK)}`) })]],
  ["gzip", (url) => [url, post({}, { body: gzipSync(JSON.stringify(ASK)), headers: { "content-encoding": "gzip" } })]],
])("a request as %s is guided", async (_, argumentsFor) => {
  const server = await recordingServer((reply, __, number) => reply.end(completion(number === 1 ? BAD : GOOD)));
  const response = await guideFetch(guide, { repairs: ["retry"] })(...argumentsFor(`${server.url}/chat/completions`));
  expect((await response.json()).choices[0].message.content).toBe(GOOD);
  expect(JSON.parse(server.requests[1].body).model).toBe("scripted");
  expect(server.requests[1].headers["content-encoding"]).toBeUndefined();
});

describe("the provider's own bytes", () => {
  test("go both ways unchanged when the answer passes", async () => {
    const body = '{ "model":"m", "messages":[], "stream":true, "seed":9007199254740993 }';
    const frames = [
      ": processing\n\n",
      'data: {"choices":[{"index":0,"delta":{"content":"Hello"}}], "trace":9007199254740993}\n\n',
      'data: {"choices":[{"index":0,"delta":{},"finish_reason":"stop"}]}\n\n',
      "data: [DONE]\n\n",
    ].join("");
    const server = await recordingServer((reply) => reply.end(frames));
    const response = await guideFetch(guide)(`${server.url}/chat/completions`, { method: "POST", body });
    expect(await response.text()).toBe(frames);
    expect(server.requests[0].body).toBe(body);
  });

  test("of an error in a stream are passed on", async () => {
    const frame =
      'event: error\ndata: {"type":"error","error":{"type":"overloaded_error","message":"Busy"},"id":7}\n\n';
    const response = await guideFetch(guide, { fetch: streamOf(frame) })("/v1/messages", post({ stream: true }));
    expect(await response.text()).toBe(frame);
  });

  test.each([
    ["/responses", { type: "response.failed", response: { error: { message: "Lost" }, output: [{ text: CANARY }] } }],
    ["/chat/completions", { error: { message: "Lost" }, choices: [{ delta: { content: CANARY } }] }],
  ])("of an error from %s lose the answer that it holds, which has not passed", async (path, event) => {
    const fetch = streamOf(`data: ${JSON.stringify(event)}\n\n`);
    const text = await (await guideFetch(guide, { fetch })(path, post({ stream: true }))).text();
    expect(text).toContain("Lost");
    expect(text).not.toContain(CANARY);
  });
});

test("a provider that cannot be reached, and an abort, reject as they do from fetch", async () => {
  const lost = new TypeError("fetch failed");
  const guided = guideFetch(guide, { fetch: () => Promise.reject(lost) });
  await expect(guided(CHAT, post())).rejects.toBe(lost);
  await expect(guided(CHAT, post({}, { signal: AbortSignal.abort("left") }))).rejects.toBe("left");
});

test("a stream that is held is kept alive by events of its own format", async () => {
  const provider = await serve([fenced("first = 1\nsecond = 2")], { delayMs: 10 });
  const response = await guideFetch(guide, { keepAliveMs: 5 })(`${provider.baseURL}/responses`, post({ stream: true }));
  const events = eventsIn(await response.text());
  const numbers = events.map((event) => event.sequence_number);
  expect(events.filter(({ type }) => type === "response.in_progress").length).toBeGreaterThan(1);
  expect(numbers).toEqual([...new Set(numbers)].sort((a, b) => a - b));
});
