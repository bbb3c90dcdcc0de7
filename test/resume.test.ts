import { createGuide, GuideBlockedError } from "guiderail";
import { describe, expect, test } from "vitest";
import { BAD, CANARY, fenced, GOOD, SPLICED } from "./support/answers.js";
import { project } from "./support/project.js";
import { connection, SDK_ROUTES } from "./support/routes.js";
import {
  collect,
  retryingGuide as guide,
  NEW_ATTEMPTS,
  ofType,
  randomChunks,
  seededRandom,
  serve,
} from "./support/streams.js";

const strict = await createGuide({ schema: "strict", ...NEW_ATTEMPTS });

/** Runs scripted replies through `generate`, and keeps what each attempt was given. */
async function resume(using, replies, options = {}) {
  const given = [];
  const events = [];
  const run = using.generate((attempt) => replies[given.push(attempt) - 1] ?? replies.at(-1), {
    ...NEW_ATTEMPTS,
    continues: true,
    onEvent: (event) => events.push(event),
    ...options,
  });
  const outcome = await run.result.catch((error) => ({ error }));
  const seen = ofType(events, "text").map(({ text }) => text);
  return { ...outcome, given, events, seen: seen.join(""), prefixes: given.slice(1).map(({ prefix }) => prefix) };
}

const OPEN = "```python\n";
const HEAD = 'def total(items: list) -> int:\n    """Add up."""\n';

describe("a rule steers past its violation", () => {
  test.each([
    ["a parameter", "def f(x, y=1):\n", "def f(x:"],
    ["a return value", "def f(x: int):\n", "def f(x: int) ->"],
    ["a docstring", "def f() -> int:\n\treturn 1\n", 'def f() -> int:\n\t"""Return'],
    ["a procedure's docstring", "def f() -> None: run()\n", 'def f() -> None:\n    """'],
    ["an empty function", `${HEAD}    pass\n`, `${HEAD}    # First,`],
    ["a mutable default", "def f(x: list = []) -> int:\n", "def f(x: list = None"],
    ["a bare except", "try:\n    run()\nexcept:\n", "try:\n    run()\nexcept ("],
    ["a loop variable", `${HEAD}    for i in items:\n`, `${HEAD}    for index in items:\n`],
    [
      "names in a comprehension",
      `${HEAD}    item = [f"{x}" + y.x\n        for x, y in items]\n`,
      `${HEAD}    item = [f"{element}" + other_item.x\n        for element, other_item in items]\n`,
    ],
    ["a print in a function", `${HEAD}    # Show it.\n    print(items)\n`, `${HEAD}    # Show it.\n`],
    ["a demo", `${HEAD}    return 1\n\n# Test\nprint(total([]))\n`, `${HEAD}    return 1\n\`\`\`\n`],
    [
      "a demo under a guard",
      `${HEAD}    return 1\nif __name__ == "__main__":\n    try:\n        run()\n        print(total([]))\n`,
      `${HEAD}    return 1\n\`\`\`\n`,
    ],
    ["a print that is no demo", `${HEAD}    return 1\nprint("Starting")\n`, `${HEAD}    return 1\n`],
    ["a syntax error", "value = 1\nother = (2,\n  3]\n", "value = 1\n"],
  ])("%s", async (_, code, prefix) => {
    const { prefixes } = await resume(strict, [`${OPEN}${code}\`\`\`\n`], { maxResumes: 1, maxAttempts: 1 });
    expect(prefixes).toEqual([OPEN + prefix]);
  });

  test("tokens are suppressed, and words are added only where the prefix does not lead on", async () => {
    const { given } = await resume(strict, [
      `${OPEN}from typing import List\ndef f(x):\n`,
      ' int) -> int:\n    """Do."""\n    print(x)\n',
      "    return x\n```",
    ]);
    expect(given[1].feedback).toBeUndefined();
    expect(given[1].advice.bias).toMatchObject({ Dict: -100, Optional: -100 });
    expect(given[1].advice.bias).not.toHaveProperty("List");
    expect(given[2].feedback).toContain("[no-print]");
    expect(given[2].advice.bias).toEqual({ print: -100 });
  });

  test("a user's rule can say how", async () => {
    const cwd = project({
      ".gate_schema.yaml": "schema: own\n",
      "schemas/own.yaml": "rules: [no-requests]\n",
      "rules/no-requests.yaml":
        "check: {type: pattern_exists, pattern: requests, location: anywhere, expect: absent}\nerror: {message: No}\nsteer: {at: start, continue_with: httpx, suppress: [requests]}\n",
    });
    const { text, given } = await resume(await createGuide({ cwd }), [`${OPEN}import requests\n`, "\n```"]);
    expect({ text, bias: given[1].advice.bias }).toEqual({
      text: `${OPEN}import httpx\n\`\`\``,
      bias: { requests: -100 },
    });
  });

  test("a block in a list item keeps its margin", async () => {
    const start = "1. Run:\r\n   ```python\r\n   def f() -> int:";
    const { prefixes } = await resume(strict, [
      `${start}\r\n       return 1\r\n`,
      ' one."""\n       return 1\n   ```\n',
    ]);
    expect(prefixes).toEqual([`${start}\n       """Return`]);
  });
});

describe("the loop", () => {
  const FIRST = `Sum:\n${OPEN}def total(items):\n    return ${CANARY}\n\`\`\``;
  const REPLIES = [FIRST, " list):\n", " int:\n    return 1\n", ' the sum."""\n    return sum(items)\n```\nDone.'];
  const WHOLE = `Sum:\n${fenced('def total(items: list) -> int:\n    """Return the sum."""\n    return sum(items)')}Done.`;

  test.each(["blocks", "statements"])(
    "%s: any chunks give one text, and resumes use up no attempt",
    async (delivery) => {
      const random = seededRandom(6);
      for (let round = 0; round < 20; round++) {
        const replies = REPLIES.map((reply) => randomChunks(reply, random));
        const { text, seen, attempts, verdict } = await resume(strict, replies, { delivery, maxAttempts: 1 });
        expect({ text, seen, lastAttempt: attempts.at(-1).text, status: verdict.status }).toEqual({
          text: WHOLE,
          seen: WHOLE,
          lastAttempt: WHOLE,
          status: "passed",
        });
        expect(attempts.map(({ resumed }) => resumed)).toEqual([false, true, true, true]);
      }
    },
  );

  test("what was kept is not told of twice, and blocks keep their numbers", async () => {
    const { events, blocks } = await resume(guide, [
      `${fenced("one = 1")}${OPEN}two = 2\neval(two)\n`,
      "int(two)\n```",
    ]);
    const told = ofType(events, "statement").map(({ block, text }) => `${block} ${text}`);
    expect(told).toEqual(["1 one = 1", "2 two = 2", "2 eval(two)", "2 int(two)"]);
    expect(blocks.map(({ code }) => code)).toEqual(["one = 1\n", "two = 2\nint(two)\n"]);
  });

  test("a place that fails again is stepped back from, and then left to feedback", async () => {
    const code = "aa = 1\nbb = 2\ncc = 3\neval(cc)\n";
    const replies = [OPEN + code, code.slice(21), code.slice(14), code.slice(7), GOOD];
    const { prefixes, given, verdict } = await resume(guide, replies);
    expect(prefixes).toEqual([OPEN + code.slice(0, 21), OPEN + code.slice(0, 14), OPEN + code.slice(0, 7), ""]);
    expect({ quotesCode: given[4].feedback.includes("The rejected code"), status: verdict.status }).toEqual({
      quotesCode: true,
      status: "passed",
    });
  });

  test("a fix that lies earlier in the file gets feedback", async () => {
    const { given } = await resume(await createGuide({ schema: "production" }), [fenced("import os")], {
      maxAttempts: 2,
    });
    expect(given.map(({ prefix, feedback }) => [prefix, Boolean(feedback)])).toEqual([
      ["", false],
      ["", true],
    ]);
  });

  test.each([{ maxResumes: 0 }, { continues: false }, { delivery: "answer" }])("%o never resumes", async (options) => {
    expect((await resume(guide, [BAD, GOOD], options)).prefixes).toEqual([""]);
  });

  test("a feedback retry can be resumed, after what the consumer has", async () => {
    const cut = "Here is a parser:\n\n```python\ndef parse(text):\n";
    const retried = `Sorry.\n${fenced("def parse(text):\n    return eval(text)")}`;
    const cwd = project({
      ".gate_schema.yaml": "schema: recommended\nrule_overrides: {no-undefined-names: {severity: block}}",
    });
    const replies = [`Here is a parser:\n\n${fenced("missing()")}`, retried, SPLICED.slice(cut.length)];
    expect(await resume(await createGuide({ cwd }), replies)).toMatchObject({ text: SPLICED, prefixes: ["", cut] });
  });

  test("the best attempt can be a resumed one", async () => {
    const options = { onExhausted: "best", maxResumes: 1, maxAttempts: 1 };
    const { text, verdict } = await resume(guide, [`${OPEN}aa = 1\neval(aa)\n`, "exec(aa)\n```\nEnd."], options);
    expect({ text, status: verdict.status }).toEqual({ text: `${fenced("aa = 1\nexec(aa)")}End.`, status: "rejected" });
  });
});

describe("statement delivery", () => {
  const released = async (using, code) => {
    const seen = [];
    const lines = `${OPEN}${code}`.split(/(?<=\n)/);
    let text = "";
    function* source() {
      for (const line of lines) {
        yield line;
        seen.push(text.split("\n").length - 1);
      }
    }
    const onEvent = (event) => {
      if (event.type === "text") text += event.text;
    };
    await using.generate(source, { delivery: "statements", continues: true, onEvent }).result;
    return seen;
  };

  test("a statement goes out when nothing can block it any more", async () => {
    const code = "aa = (1,\n  2)\ntry:\n    run()\nexcept Exception:\n    pass\n    log()\n```\n";
    expect(await released(guide, code)).toEqual([0, 0, 3, 3, 5, 5, 5, 8, 9]);
    expect(await released(strict, `${HEAD}    return 1\n\`\`\`\n`)).toEqual([0, 0, 0, 4, 5]);
  });

  test("a blocking rule that needs all the code holds all of it", async () => {
    const cwd = project({
      ".gate_schema.yaml": "schema: recommended\nrule_overrides: {max-file-length: {enabled: true}}",
    });
    expect(await released(await createGuide({ cwd }), "aa = 1\nbb = 2\n```\n")).toEqual([0, 0, 0, 4]);
  });

  test("released text is never stepped back over, and a block that cannot be finished is an error", async () => {
    const bad = `eval(${CANARY})\n`;
    const { error, seen, prefixes } = await resume(guide, [`${OPEN}aa = 1\n${bad}`, bad], {
      delivery: "statements",
      maxResumes: 4,
    });
    expect(error).toBeInstanceOf(GuideBlockedError);
    expect(error.message).toContain("1 attempt and 4 resumes");
    expect([seen, ...prefixes]).toEqual(Array(5).fill(`${OPEN}aa = 1\n`));
  });
});

describe.each(SDK_ROUTES.filter(({ resumes }) => resumes))("$name", (route) => {
  const KEPT = `Here:\n${OPEN}def parse(text):\n`;
  const REST = "    return int(text)\n```\nDone.";
  const FIRST = `${KEPT}    return eval(${CANARY})\n\`\`\`\nNo.`;
  const lastSent = (provider, index) => route.sent(provider.requests[index].body).at(-1);

  async function setUp(replies, options, chunkSize = 3) {
    const provider = await serve(replies, { chunkSize });
    return { provider, api: route.resource(route.wrap(new route.Sdk(connection(provider)), guide, options)) };
  }

  test.each([
    ["goes straight on", "assistant", KEPT, REST],
    ["repeats the prefix", "assistant", KEPT, KEPT + REST],
    ["takes no trailing white space", "assistant-trimmed", KEPT.trimEnd(), `\n${REST}`],
  ])("the seam is exact if the provider %s", async (_, continuation, sent, reply) => {
    for (const [delivery, chunkSize] of [
      ["blocks", 1],
      ["blocks", 1000],
      ["statements", 3],
      ["statements", 1000],
    ]) {
      for (const use of [(api) => route.final(api.stream(route.params)), (api) => api.create(route.params)]) {
        const { api, provider } = await setUp([FIRST, reply], { delivery, capabilities: { continuation } }, chunkSize);
        const final = await use(api);
        expect(route.finalText(final)).toBe(KEPT + REST);
        expect(final.content?.length ?? 1).toBe(1);
        expect(lastSent(provider, 1)).toEqual({ role: "assistant", content: sent });
      }
    }
  });

  test("a prefix that needs no more text is delivered", async () => {
    const code = `${HEAD}    return 1\n`;
    const provider = await serve([`${OPEN}${code}print(total([]))\n`, ""]);
    const client = route.wrap(new route.Sdk(connection(provider)), strict, {
      capabilities: { continuation: "assistant" },
    });
    expect(route.finalText(await route.final(route.resource(client).stream(route.params)))).toBe(
      `${OPEN}${code}\`\`\`\n`,
    );
  });

  test("a refused prefix gives way to feedback, and is not tried again", async () => {
    const refusal = { status: 400, text: "This model does not support assistant message prefill" };
    const { api, provider } = await setUp([BAD, refusal, GOOD, BAD, GOOD], {
      capabilities: { continuation: "assistant" },
    });
    for (const _ of [1, 2]) {
      expect((await collect(await api.create({ ...route.params, stream: true }))).map(route.textOf).join("")).toBe(
        SPLICED,
      );
    }
    expect([1, 2, 4].map((index) => lastSent(provider, index).role)).toEqual(["assistant", "user", "user"]);
  });

  test("the caller's own prefill is judged with the answer, and stays last", async () => {
    const params = { ...route.params, messages: [...route.params.messages, { role: "assistant", content: KEPT }] };
    for (const maxResumes of [0, 1]) {
      const { api, provider } = await setUp([FIRST.slice(KEPT.length), REST], {
        maxResumes,
        capabilities: { continuation: "assistant" },
      });
      expect(route.finalText(await route.final(api.stream(params)))).toBe(REST);
      expect(route.sent(provider.requests[1].body).map(({ role }) => role)).toEqual([
        "user",
        "assistant",
        "user",
        "assistant",
      ]);
      expect(lastSent(provider, 1).content).toBe(KEPT);
    }
  });

  test("statement delivery falls back to blocks, and says so, if the provider cannot continue", async () => {
    const events = [];
    const { api } = await setUp([BAD, GOOD], { delivery: "statements", onEvent: (event) => events.push(event) });
    expect(route.finalText(await route.final(api.stream(route.params)))).toBe(SPLICED);
    expect(events.at(-1).attempts[0].unapplied.prefix).toContain("whole blocks");
  });
});

test("a resume that adds nothing is no answer", async () => {
  const replies = [`Hi\n${OPEN}one = 1\ntwo = eval(one)\n\`\`\``, "", fenced("two = 2")];
  const { text, attempts, given } = await resume(guide, replies);
  expect(text).toBe(`Hi\n${fenced("two = 2")}`);
  expect(attempts.map(({ verdict }) => verdict.status)).toEqual(["rejected", "rejected", "passed"]);
  expect(given[2].feedback).toContain("no-eval");
  expect((await resume(guide, replies, { delivery: "statements" })).error).toBeInstanceOf(GuideBlockedError);
});
