// A repair that goes wrong must never look like a short answer, or like a good one.
import { GuideBlockedError } from "guiderail";
import { describe, expect, test } from "vitest";
import { BAD, BAD_CODE, fenced, GOOD, GOOD_CODE, SPLICED } from "./support/answers.js";
import { connection, SDK_ROUTES } from "./support/routes.js";
import { retryingGuide as guide, randomChunks, seededRandom, serve } from "./support/streams.js";

async function generate(replies, options = {}) {
  const given = [];
  const random = seededRandom(1);
  const run = guide.generate(
    (attempt) => randomChunks(replies[given.push(attempt) - 1] ?? replies.at(-1), random),
    options,
  );
  return { ...(await run.result.catch((error) => ({ error }))), given };
}

describe("a retry that loses the code", () => {
  const write = (content) => ({ toolCalls: [{ name: "write_file", arguments: { path: "a.py", content } }] });

  test.each(["", "  \n", "Done.", "I have fixed it, as you asked."])("%j is asked again", async (reply) => {
    const { text, attempts, given } = await generate([BAD, reply, GOOD]);
    expect(text).toBe(SPLICED);
    expect(attempts.map(({ verdict }) => verdict.status)).toEqual(["rejected", "rejected", "passed"]);
    expect(given[2].feedback).toMatch(/no-eval[\s\S]*held no code/);
  });

  test.each(["blocks", "answer"])("ends in an error under %s delivery", async (delivery) => {
    expect((await generate([BAD, "Done."], { delivery })).error).toBeInstanceOf(GuideBlockedError);
  });

  test("is no answer if it only repeats what the consumer has", async () => {
    const first = fenced("import os");
    expect((await generate([first + BAD, `${first}That is all.`])).error).toBeInstanceOf(GuideBlockedError);
  });

  test("is never the best attempt", async () => {
    expect(await generate([BAD, ""], { onExhausted: "best" })).toMatchObject({ text: BAD });
  });

  test.each(SDK_ROUTES)("$name: a rejected call is not answered by words alone", async (route) => {
    const provider = await serve([write(BAD_CODE), "Done.", write(GOOD_CODE)]);
    const api = route.resource(route.wrap(new route.Sdk(connection(provider)), guide));
    const final = await route.final(api.stream(route.params));
    expect(route.finalCalls(final).map((call) => JSON.parse(call).content)).toEqual([GOOD_CODE]);
    expect(route.finalText(final) ?? "").toBe("");
  });
});

describe("a resume that starts the block over", () => {
  const first = fenced("import os\nvalue = eval(os.name)");

  test.each(["blocks", "statements"])("%s: an exact repeat is cut off", async (delivery) => {
    const again = fenced("import os\nvalue = os.name");
    expect(await generate([`Hi\n${first}`, again], { continues: true, delivery })).toMatchObject({
      text: `Hi\n${again}`,
    });
  });

  test.each(["", "# Once more:\n"])("any other, after %j, gives way to feedback", async (start) => {
    const again = fenced("import sys\nvalue = sys.platform");
    const { text, given } = await generate([first, start + again, again], { continues: true });
    expect(text).toBe(again);
    expect(given.map(({ prefix }) => prefix)).toEqual(["", "```python\nimport os\n", ""]);
  });

  test("statement delivery does not take a function to continue", async () => {
    const { text, given } = await generate([BAD, GOOD], { delivery: "statements" });
    expect({ text, prefix: given[1].prefix }).toEqual({ text: SPLICED, prefix: "" });
  });
});

describe("the best attempt is delivered", () => {
  const options = { onExhausted: "best", maxAttempts: 1, maxResumes: 1 };

  test("if the last resume adds nothing", async () => {
    const { text, verdict } = await generate([BAD, ""], { ...options, continues: true });
    expect({ text, status: verdict.status }).toEqual({ text: BAD, status: "rejected" });
  });

  test.each(SDK_ROUTES.filter(({ resumes }) => resumes))("$name: if the last resume is refused", async (route) => {
    const provider = await serve([BAD, { status: 400, text: "This model does not support prefill" }]);
    const capabilities = { continuation: "assistant" };
    const api = route.resource(route.wrap(new route.Sdk(connection(provider)), guide, { ...options, capabilities }));
    expect(route.finalText(await route.final(api.stream(route.params)))).toBe(BAD);
  });
});

describe.each([
  ["Python", fenced("import os")],
  ["a shell command", fenced("pip install rich", "sh")],
])("a block of %s that a retry repeats after the corrected one", (_, block) => {
  const replies = [block + fenced(BAD_CODE), `${fenced(GOOD_CODE)}\n${block}Done.`];
  const expected = `${block}${fenced(GOOD_CODE)}\nDone.`;

  test("is delivered once", async () => {
    const { text, blocks } = await generate(replies);
    expect({ text, blocks: blocks.length }).toEqual({ text: expected, blocks: 2 });
  });

  test.each(SDK_ROUTES)("is delivered once by $name", async (route) => {
    const api = route.resource(route.wrap(new route.Sdk(connection(await serve(replies))), guide));
    expect(route.finalText(await route.final(api.stream(route.params)))).toBe(expected);
  });
});

test("the result can be awaited inside the loop over the events", async () => {
  const run = guide.generate(() => GOOD.split(""));
  const { result } = run;
  const texts = new Set();
  for await (const _ of run) texts.add((await result).text);
  expect([...texts]).toEqual([GOOD]);
  await expect(result.finally(() => {})).resolves.toMatchObject({ text: GOOD });
});
