import { setTimeout as sleep } from "node:timers/promises";
import { GuideBlockedError } from "guiderail";
import { describe, expect, test } from "vitest";
import { ADAPTERS } from "./support/adapters.js";
import { BAD, BAD_CODE, CANARY, GOOD, GOOD_CODE, SPLICED } from "./support/answers.js";
import { guide, serve } from "./support/streams.js";
import { IS_AI_5, IS_OPENAI_5 } from "./support/versions.js";

const write = (content, path = "parse.py") => ({ name: "write_file", arguments: { path, content } });
const SIBLING = { name: "read_file", arguments: { path: "notes.txt" } };
const jsonOf = (...calls) => calls.map((call) => JSON.stringify(call.arguments));
const HALF = `Here:\n\`\`\`python\n${CANARY} = 1\n`;
/** What the error says for each fault of the provider. Each SDK has its own words for a connection that is cut. */
const FAULT_MESSAGES = {
  error: /Scripted error/,
  cut: /terminated|other side closed|socket hang up|UND_ERR_SOCKET|Connection error|its end\. aborted|Failed to process successful response/,
  "no-finish": /stream ended before the answer did/,
};

// A case about something that an adapter does not have, such as a stream or tools, is not made for that adapter.
describe.each(ADAPTERS)("$name", (adapter) => {
  /** Every run also searches all that the consumer could see for the blocked text. */
  async function run(replies, { each, signal, chunkSize, bare, afterTool, ...options } = {}) {
    const provider = await serve(replies, { chunkSize, strictRoles: true });
    const seen = [];
    let streamed = "";
    const see = (item, text) => {
      seen.push(structuredClone(item));
      streamed += text;
      return each?.(streamed);
    };
    const outcome = await adapter
      .read(provider, bare ? undefined : guide, options, { see, signal, afterTool })
      .catch((error) => ({ error }));
    if (!bare)
      expect(JSON.stringify([seen, streamed, outcome.final, outcome.calls, outcome.error?.message])).not.toContain(
        CANARY,
      );
    return { ...outcome, streamed, requests: provider.requests };
  }
  const fixed = adapter.streams ? SPLICED : GOOD;
  /** Over HTTP a rejection is an error of the API, which the SDK throws as its own. */
  const isRejection = (error) =>
    adapter.overHttp
      ? /Guiderail: The code was still blocked .*no-eval/.test(error?.message)
      : error instanceof GuideBlockedError;

  test.for([
    ["clean code", { text: GOOD, reasoning: "I could eval(x)." }],
    ["no code", { text: "No code.\nx is small" }],
    ["a refusal", { refusal: "I will not." }],
    ["a token limit", { text: "```python\ndef f(x,", cutOff: true }],
    ["clean tool calls", { text: "Writing.", toolCalls: [SIBLING, write(GOOD_CODE)] }],
  ])("%s comes through as on the bare SDK", async ([, reply], { skip }) => {
    skip(
      IS_AI_5 && "refusal" in reply && adapter.name === "AI SDK responses, generateText",
      "ai 5.0 cannot parse a refusal",
    );
    skip(
      IS_OPENAI_5 && "cutOff" in reply && /^OpenAI Responses.*streamed/.test(adapter.name),
      "openai 5.0's helper misses it",
    );
    const { error, final, text, cutOff, requests } = await run([reply]);
    expect({ error, requests: requests.length }).toEqual({ error: undefined, requests: 1 });
    if (reply.text) expect({ text, cutOff }).toEqual({ text: reply.text, cutOff: reply.cutOff === true });
    if (adapter.tools) expect(final).toEqual((await run([reply], { bare: true })).final);
  });

  test.each([1, 23, 1000])("blocked, then fixed, in chunks of %i", async (chunkSize) => {
    const replies = [BAD, GOOD].map((text) => ({ text, reasoning: "Hm." }));
    const { error, text, streamed } = await run(replies, { chunkSize });
    expect({ error, text, streamed }).toEqual({
      error: undefined,
      text: fixed,
      streamed: adapter.streams ? fixed : "",
    });
  });

  if (adapter.resumes)
    test.each(["blocks", "statements"])("resumed, under %s delivery", async (delivery) => {
      const bad = `Here:\n\`\`\`python\ndef parse(text):\n    return eval(${CANARY})\n\`\`\`\n`;
      const { error, text } = await run([bad, "    return 1\n```"], {
        delivery,
        repairs: ["resume"],
        capabilities: { continuation: "assistant" },
      });
      expect({ error, text }).toEqual({
        error: undefined,
        text: "Here:\n```python\ndef parse(text):\n    return 1\n```",
      });
    });

  test.each(["blocks", "answer", "statements"])("mended, under %s delivery", async (delivery) => {
    const answer = (call) => `Here:\n\`\`\`python\ndef parse(text):\n    return ${call}\n\`\`\`\nDone.`;
    const { error, text } = await run([answer(`eval(${CANARY})`), "```python\nreturn int(text)\n```"], { delivery });
    expect({ error, text }).toEqual({ error: undefined, text: answer("int(text)") });
  });

  const UNFIXED = "try:\n    one = int(text)\nexcept:\n    one = None\n";
  const FIXED = UNFIXED.replace("except", "except Exception");

  test("fixed, with no second request", async () => {
    const { error, text, requests } = await run([`\`\`\`python\n${UNFIXED}\`\`\``]);
    expect({ error, text, requests: requests.length }).toEqual({ text: `\`\`\`python\n${FIXED}\`\`\``, requests: 1 });
  });

  test("blocked for good", async () => {
    const { error, requests } = await run([BAD], { maxAttempts: 2 });
    expect(error).toSatisfy(isRejection);
    expect(requests).toHaveLength(2);
  });

  test("a violation before the token limit still blocks", async () => {
    expect((await run([{ text: `\`\`\`python\neval(${CANARY}, `, cutOff: true }], { maxAttempts: 1 })).error).toSatisfy(
      isRejection,
    );
  });

  test.each(Object.keys(FAULT_MESSAGES))("%s is an error, never a short answer", async (fault) => {
    const { error, requests } = await run([{ text: HALF, fault }]);
    // The AI SDK fails to read a whole reply with nothing in it, before Guiderail sees that reply.
    if (fault === "no-finish" && adapter.name.endsWith("generateText"))
      expect(error.message).toBe((await run([{ text: HALF, fault }], { bare: true })).error.message);
    // ai 5.0 reports the Responses API's error event as the plain object that it is.
    else if (IS_AI_5 && !(error instanceof Error)) expect(JSON.stringify(error)).toMatch(FAULT_MESSAGES[fault]);
    else expect(error?.message).toMatch(FAULT_MESSAGES[fault]);
    expect(error).not.toSatisfy(isRejection);
    expect(requests).toHaveLength(1);
  });

  test("an error on the retry is the SDK's own", async () => {
    const { error } = await run([BAD, { status: 429 }]);
    // A stream over HTTP has had its status, so it can only carry the provider's words.
    if (adapter.tools && !(adapter.overHttp && adapter.streams))
      expect(error.constructor).toBe((await run([{ status: 429 }], { bare: true })).error.constructor);
    else expect(error.message).toContain("429");
  });

  test("an abort closes the request", async () => {
    const controller = new AbortController();
    const reply = () => {
      setTimeout(() => controller.abort(), 30);
      return { text: HALF, fault: "stall" };
    };
    const { error, requests } = await run(reply, { signal: controller.signal });
    expect(error?.message).toMatch(/^(?:Request|This operation) was aborted/);
    expect(await requests[0].aborted, "the request was closed").toBe(true);
  });

  if (adapter.streams)
    test("a slow consumer loses neither text nor an error", async () => {
      const slow = { each: () => sleep(2), chunkSize: 12 };
      expect((await run([BAD, GOOD], slow)).streamed).toBe(SPLICED);
      expect((await run([BAD], slow)).error).toSatisfy(isRejection);
    });

  if (adapter.streams)
    test("a consumer that leaves early closes the request", async () => {
      const { requests } = await run([{ text: "One two three four five.", fault: "stall" }], {
        each: (text) => text !== "",
      });
      expect(await requests[0].aborted).toBe(true);
    });

  if (adapter.tools)
    describe("tool calls", () => {
      test.each([
        [1, "Writing."],
        [1000, "Writing."],
        [5, undefined],
      ])("a blocked call is never delivered, and its siblings come once (%i, %s)", async (chunkSize, text) => {
        const replies = [
          { text, reasoning: "Hm.", toolCalls: [SIBLING, write(BAD_CODE), write("one = 1", "b.py")] },
          { text, reasoning: "Hm.", toolCalls: [SIBLING, write(GOOD_CODE), write("one = 1", "b.py")] },
        ];
        const outcome = await run(replies, { chunkSize });
        expect({ error: outcome.error, text: outcome.text, calls: outcome.calls }).toEqual({
          error: undefined,
          text: text ?? "",
          calls: jsonOf(...replies[1].toolCalls),
        });
        const retried = await run(replies, { chunkSize, repairs: ["retry"] });
        expect(retried.calls).toEqual(outcome.calls);
        expect(JSON.stringify(retried.requests[1].body)).toContain("None of your tool calls was run");
      });

      test("a retry after a tool's result keeps the history as it is, and the roles in turn", async () => {
        const { error, text, requests } = await run([BAD, GOOD], { afterTool: true });
        expect({ error, text }).toEqual({ error: undefined, text: fixed });
        const [first, retry] = requests.map(({ body }) => body.messages ?? body.input);
        expect(first).toHaveLength(3);
        expect(retry).toMatchObject([...first, { role: "assistant" }, { role: "user" }]);
      });

      test("a blocked fence takes the calls after it along", async () => {
        const { text, calls } = await run([BAD, GOOD].map((answer) => ({ text: answer, toolCalls: [SIBLING] })));
        expect({ text, calls }).toEqual({ text: fixed, calls: jsonOf(SIBLING) });
      });

      test("fixed, with no second request", async () => {
        const { error, calls, requests } = await run([{ toolCalls: [SIBLING, write(UNFIXED)] }]);
        expect({ error, calls, requests: requests.length }).toEqual({
          calls: jsonOf(SIBLING, write(FIXED)),
          requests: 1,
        });
      });

      test("blocked for good", async () => {
        expect((await run([{ toolCalls: [SIBLING, write(BAD_CODE)] }])).error).toSatisfy(isRejection);
      });
    });
});
