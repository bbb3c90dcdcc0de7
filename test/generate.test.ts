import { createGuide, GuideBlockedError } from "guiderail";
import { expect, test } from "vitest";
import { BAD, BAD_CODE, CANARY, fenced, GOOD, GOOD_CODE, SPLICED } from "./support/answers.js";
import { chunksOf, collect, guide, NEW_ATTEMPTS, ofType, rulesOf } from "./support/streams.js";

function model(...answers) {
  const attempts = [];
  const call = (attempt) => {
    attempts.push(attempt);
    return chunksOf(answers[attempt.number - 1] ?? answers.at(-1), 3);
  };
  return Object.assign(call, { attempts });
}

test("a blocked block is replaced in place, and the retry is told what to fix", async () => {
  const call = model(BAD, GOOD);
  const run = guide.generate(call);
  const events = await collect(run);
  const result = await run.result;

  expect(
    ofType(events, "text")
      .map(({ text }) => text)
      .join(""),
  ).toBe(SPLICED);
  expect(result).toMatchObject({ text: SPLICED, verdict: { status: "passed" }, blocks: [{ code: `${GOOD_CODE}\n` }] });
  expect(result.attempts.map(({ verdict }) => verdict.status)).toEqual(["rejected", "passed"]);
  expect(call.attempts[0]).toMatchObject({ number: 1, feedback: undefined, prefix: "", signal: { aborted: true } });
  expect(call.attempts[1].feedback).toMatch(/Line 2 \[no-eval\].*\n {2}Code: return eval.*\n {2}Fix: /);
  expect(call.attempts[1].advice.next.length).toBeGreaterThan(0);
  expect(
    events
      .filter(({ type }) => type !== "text")
      .map(({ type }) => type)
      .join(" "),
  ).toBe(
    "statement score advice statement score advice violation verdict retry statement score advice statement score advice verdict done",
  );
});

test("a block that was delivered is not delivered again, and its names stay defined", async () => {
  const first = `Set up:\n${fenced("import ast")}Then:\n`;
  const fixed = fenced("ast.literal_eval('1')");
  const { text, verdict } = await guide.generate(model(first + fenced("eval('1')"), `${first}${fixed}End`)).result;
  expect(text).toBe(`${first}${fixed}End`);
  expect(verdict.violations).toEqual([]);
});

test("answer delivery gives only the answer that passed, and reports every block's faults", async () => {
  const call = model(`${BAD}\n${fenced("def f(a=[]): ...")}`, GOOD);
  const events = await collect(guide.generate(call, { delivery: "answer", ...NEW_ATTEMPTS }));
  expect(ofType(events, "text")).toEqual([{ type: "text", text: GOOD }]);
  expect(call.attempts[1].feedback).toMatch(/no-eval[\s\S]*no-mutable-default/);
});

test("feedback recalls what earlier attempts got wrong", async () => {
  const call = model(BAD, fenced("def f(a=[]): ..."), GOOD);
  await guide.generate(call, NEW_ATTEMPTS).result;
  expect(call.attempts[2].feedback).toMatch(/no-mutable-default[\s\S]*Earlier attempts.*\n- \[no-eval\]/);
});

test("out of attempts, the error has every attempt and quotes no code", async () => {
  const error = await guide.generate(model(BAD), { maxAttempts: 2 }).result.catch((caught) => caught);
  expect(error).toBeInstanceOf(GuideBlockedError);
  expect(error.attempts.map(({ number, verdict }) => [number, rulesOf(verdict)])).toEqual([
    [1, ["no-eval"]],
    [2, ["no-eval"]],
  ]);
  expect(error.message).toBe("The code was still blocked after 2 attempts: no-eval");
  await expect(collect(guide.generate(model(BAD)))).rejects.toThrow(GuideBlockedError);
});

test.each(["blocks", "answer"])(
  "onExhausted: best delivers the least bad attempt, whole, under %s",
  async (delivery) => {
    const worse = `Go:\n${fenced("eval('1')\nexec('2')")}`;
    const best = `Go:\n${fenced("eval('1')")}The end.`;
    const result = await guide.generate(model(worse, best, worse), { onExhausted: "best", delivery, ...NEW_ATTEMPTS })
      .result;
    expect(result).toMatchObject({ text: best, verdict: { status: "rejected", summary: { blocking: 1 } } });
  },
);

test("stop: early reads no further than the first violation", async () => {
  const answer = fenced("eval('1')\nexec('2')");
  const faults = async (stop) =>
    (await guide.generate(model(answer, GOOD), { stop }).result).attempts[0].verdict.summary.blocking;
  expect({ early: await faults("early"), block: await faults("block") }).toEqual({ early: 1, block: 2 });
});

test("soft mode passes everything and reports; off reports nothing", async () => {
  expect(await guide.generate(model(BAD, GOOD), { mode: "soft" }).result).toMatchObject({
    text: BAD,
    verdict: { status: "rejected" },
  });
  const off = await collect(guide.generate(model(BAD), { mode: "off" }));
  expect(new Set(off.map(({ type }) => type))).toEqual(new Set(["text", "done"]));
  expect(off.at(-1)).toMatchObject({ text: BAD, verdict: { status: "unchecked" } });
});

test("watch leaves out a blocked block and reads on", async () => {
  const { text, verdict } = await guide.watch(chunksOf(BAD, 2)).result;
  expect({ text, status: verdict.status }).toEqual({
    text: "Here is a parser:\n\n\nIt is unsafe.",
    status: "rejected",
  });
});

function* cutOff(text) {
  yield text;
  return { cutOff: true };
}

test.each(["def f(x):\n    return g(x,", 'def f():\n    """Doc', "try:\n    a = 1\nexcept", "if 1:", "x = 1\n``"])(
  "code cut off at %j is reported, not retried",
  async (code) => {
    const answer = `\`\`\`python\n${code}`;
    const result = await guide.generate(() => cutOff(answer)).result;
    expect(result).toMatchObject({ text: answer, cutOff: true, verdict: { status: "unchecked", reason: "cut-off" } });
    expect(result.attempts).toHaveLength(1);
  },
);

test.each([`${BAD_CODE}\ndef g(`, `x = f(1,\n  eval(${CANARY}), key=`, "try: a\nexcept Exception:\n  pass\n"])(
  "a fault in code that was cut off still blocks: %j",
  async (code) => {
    await expect(guide.generate(() => cutOff(`\`\`\`python\n${code}`)).result).rejects.toThrow(GuideBlockedError);
  },
);

test("a source that fails is an error, and its held code is not delivered", async () => {
  const seen = [];
  async function* failing() {
    yield "Here:\n```python\nx = 1\n";
    throw new Error("socket closed");
  }
  await expect(guide.generate(failing, { onEvent: (event) => seen.push(event) }).result).rejects.toThrow(
    "socket closed",
  );
  expect(
    ofType(seen, "text")
      .map(({ text }) => text)
      .join(""),
  ).toBe("Here:\n");
});

test("an abort ends a run whose source ignores the signal", async () => {
  const controller = new AbortController();
  const run = guide.generate(() => new Promise(() => {}), { signal: controller.signal });
  controller.abort(new Error("enough"));
  await expect(run.result).rejects.toThrow("enough");
});

test("a reader sets the pace, and closes the source by leaving", async () => {
  let pulled = 0;
  let close;
  const closed = new Promise((resolve) => {
    close = resolve;
  });
  async function* endless() {
    try {
      for (;;) yield `Line number ${++pulled}.\n`;
    } finally {
      close();
    }
  }
  for await (const _ of guide.watch(endless())) {
    await new Promise((resolve) => setTimeout(resolve, 20));
    break;
  }
  await closed;
  expect(pulled).toBeLessThan(4);
});

test.each([
  [{ mode: "hrad" }, 'Did you mean "hard"?'],
  [{ maxAttempt: 2 }, 'unknown option "maxAttempt". Did you mean "maxAttempts"?'],
  [{ maxAttempts: 0 }, '"maxAttempts" must be at least 1'],
  [{ schema: "recomended" }, 'unknown schema "recomended". Did you mean "recommended"?'],
  [{ styleModel: "missing.json" }, "missing.json: no such file"],
])("createGuide(%j) says what is wrong", async (options, message) => {
  await expect(createGuide(options)).rejects.toThrow(message);
});

test("chunks that are not text are refused", async () => {
  await expect(guide.watch([{ choices: [] }]).result).rejects.toThrow("must yield strings");
  await expect(guide.generate(() => undefined).result).rejects.toThrow("not undefined");
});
