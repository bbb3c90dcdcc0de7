// What real clients send or insist on, as test/clients/ has shown. These tests need none of them.
import { createGuide } from "guiderail";
import { guideFetch } from "guiderail/fetch";
import { scriptedProvider } from "guiderail/testing";
import { describe, expect, onTestFinished, test } from "vitest";

const GOOD = "Here:\n```python\nprint(int(input()))\n```\n";
const BAD = GOOD.replace("int(input", "eval(input");
const write = (content) => ({ toolCalls: [{ name: "write_file", arguments: { path: "a.py", content } }] });

/** `ask` streams a request to the Responses API, and gives its events. */
async function responsesApi(replies, { providerOptions, fetch, ...options } = {}) {
  const provider = await scriptedProvider(replies, providerOptions);
  onTestFinished(() => provider.close());
  const guided = guideFetch(await createGuide({ schema: "guarded", ...options }), { fetch });
  async function ask(fields = {}) {
    const body = JSON.stringify({ model: "scripted", input: "Go.", stream: true, ...fields });
    const response = await guided(`${provider.baseURL}/v1/responses`, { method: "POST", body });
    return [...(await response.text()).matchAll(/^data: (.*)/gm)].map(([, data]) => JSON.parse(data));
  }
  return { ask, requests: provider.requests };
}

const idsIn = (events) => [...new Set(events.flatMap(({ response }) => response?.id ?? []))];

describe("a retried stream of the Responses API has one id", () => {
  const repairs = ["retry"];

  test.each([
    ["text", [BAD, GOOD], "response.completed"],
    ["a tool call", [write("eval(input())\n"), write("int(input())\n")], "response.completed"],
    ["two retries", [BAD, BAD, GOOD], "response.completed"],
    ["a retry that is cut off", [BAD, { text: `${GOOD}And`, cutOff: true }], "response.incomplete"],
    ["attempts that run out", [BAD], "response.failed"],
  ])("with %s", async (_, replies, ending) => {
    const { ask, requests } = await responsesApi(replies, { repairs });
    const events = await ask();
    expect(requests.length).toBeGreaterThan(1);
    expect(idsIn(events)).toHaveLength(1);
    expect(events.at(-1).type).toBe(ending);
  });

  test("when a keep-alive has opened it", async () => {
    const options = { repairs, delivery: "answer", keepAliveMs: 1, providerOptions: { delayMs: 3 } };
    const { ask } = await responsesApi([BAD, GOOD], options);
    expect(idsIn(await ask())).toEqual(["resp_1"]);
  });

  test("when the provider fails the retry", async () => {
    const failed = { type: "response.failed", response: { id: "resp_2", output: [], error: { message: "Busy." } } };
    const send = async (url, init) =>
      init.body.includes("no-eval") ? new Response(`data: ${JSON.stringify(failed)}\n\n`) : fetch(url, init);
    const { ask } = await responsesApi([BAD], { repairs, fetch: send });
    expect((await ask()).at(-1).response).toEqual({ ...failed.response, id: "resp_1" });
  });

  test("and the next request goes on from the attempt that passed", async () => {
    const { ask, requests } = await responsesApi([BAD, GOOD], { repairs });
    expect((await ask()).at(-1).response).toMatchObject({ id: "resp_1", guiderail_stored_id: "resp_2" });
    const { response } = (await ask({ previous_response_id: "resp_1" })).at(-1);
    expect(response).not.toHaveProperty("guiderail_stored_id");
    await ask({ previous_response_id: response.id });
    await ask({ previous_response_id: "resp_1", stream: false });
    expect(requests.slice(2).map(({ body }) => body.previous_response_id)).toEqual(["resp_2", "resp_3", "resp_2"]);
  });
});

describe("Codex's custom tool", () => {
  const patch = (line) => `*** Begin Patch\n*** Add File: a.py\n+${line}\n*** End Patch\n`;
  const script = (line) => `await tools.apply_patch(${JSON.stringify(patch(line))});`;
  const replies = [
    { toolCalls: [{ name: "exec", arguments: script("print(eval(input()))"), custom: true }] },
    "```python\nprint(int(input()))\n```",
  ];

  test("is scripted as plain input, and mended", async () => {
    const events = await (await responsesApi(replies)).ask();
    const input = script("print(int(input()))");
    const deltas = events.filter(({ type }) => type === "response.custom_tool_call_input.delta");
    expect(deltas.map(({ delta }) => delta).join("")).toBe(input);
    expect(events.at(-1).response.output).toMatchObject([{ type: "custom_tool_call", name: "exec", input }]);
  });

  test.each(["additional_tools", "tool_search_output"])("cannot be called in a mend, if %s lists it", async (type) => {
    const { ask, requests } = await responsesApi(replies);
    const input = [
      { type, tools: [{ type: "custom", name: "exec" }] },
      { role: "user", content: "Go." },
    ];
    await ask({ input, tool_choice: "auto" });
    expect(requests.map(({ body }) => body.tool_choice)).toEqual(["auto", "none"]);
  });
});
