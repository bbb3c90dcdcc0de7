// Fixes and mends through `generate`, which shows each request plainly. test/repair-routes.test.ts has the SDKs.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { createGuide, GuideBlockedError } from "guiderail";
import { guideOpenAI } from "guiderail/openai";
import { scriptedProvider } from "guiderail/testing";
import OpenAI from "openai";
import { describe, expect, test } from "vitest";
import { BAD, fenced, GOOD, SPLICED } from "./support/answers.js";
import { cli, jsonLines, project } from "./support/project.js";
import { guide, joinText, ofType, randomChunks, seededRandom } from "./support/streams.js";

const strict = await createGuide({ schema: "strict" });

async function run(replies, { using = guide, seed = 1, ...options } = {}) {
  const [given, events, random] = [[], [], seededRandom(seed)];
  const reply = (attempt) =>
    typeof replies === "function" ? replies(attempt) : (replies[attempt.number - 1] ?? replies.at(-1));
  const generate = (attempt) => given.push(attempt) && randomChunks(reply(attempt), random);
  const outcome = await using
    .generate(generate, { onEvent: (event) => events.push(event), ...options })
    .result.catch((error) => ({ error }));
  const seen = ofType(events, "text").map(({ text }) => text);
  return { ...outcome, given, events, seen: seen.join("") };
}

const answer = (code, label) => `Here:\n\n${fenced(code, label)}\nThat is all.`;
const LOAD = "def load(raw):\n    text = raw.strip()\n    value = eval(text)\n    return value";
const LOADED = LOAD.replace("eval", "int");

describe("a fix", () => {
  const BARE = "try:\n    risky = int('x')\nexcept:\n    risky = None";
  const FIXED = BARE.replace("except", "except Exception");

  test("takes no request, and is told of between the block's two verdicts", async () => {
    const { text, given, events, repairs, verdict, attempts } = await run([answer(BARE)]);
    const repair = { attempt: 1, block: 1, step: "fix", rule: "no-bare-except", line: 3 };
    expect({ text, requests: given.length, status: verdict.status }).toEqual({
      text: answer(FIXED),
      requests: 1,
      status: "passed",
    });
    expect(repairs).toEqual([{ ...repair, before: "except:", after: "except Exception:" }]);
    expect(
      events.flatMap((event) =>
        event.type === "repair" ? "repair" : event.type === "verdict" ? event.verdict.status : [],
      ),
    ).toEqual(["rejected", "repair", "passed"]);
    expect(attempts[0].text).toBe(answer(BARE));
  });

  test.each([
    ["CRLF", (text) => text.replaceAll("\n", "\r\n")],
    ["a list item", (text) => `1. ${text.replaceAll("\n", "\n   ")}`],
    ["a quote", (text) => `> ${text.replaceAll("\n", "\n> ")}`],
    ["no fence", (text) => text.replace(/```\w*\n/g, "")],
    ["no closing fence", (text) => text.slice(0, text.lastIndexOf("```"))],
  ])("keeps the layout of %s", async (_, layout) => {
    const before = "def add(item, items=[]):\n    items.append(item)\n    return items";
    const after = before.replace("[]):", "None):\n    if items is None:\n        items = []");
    expect((await run([layout(answer(before))])).text).toBe(layout(answer(after)));
  });

  test("leaves a warning as it is", async () => {
    const text = answer("var total = 1;\nconsole.log(total);", "js");
    expect(await run([text])).toMatchObject({ text, repairs: [] });
  });

  test.each([{ repairs: ["retry"] }, { stop: "early" }])("is not made under %j", async (options) => {
    const { given, repairs } = await run([answer(BARE), fenced(FIXED)], options);
    expect({ mends: given.map(({ mend }) => mend), repairs }).toEqual({ mends: [false, false], repairs: [] });
  });

  test("is not made in soft mode, or by watch", async () => {
    expect((await run([answer(BARE)], { mode: "soft" })).text).toBe(answer(BARE));
    expect((await guide.watch(answer(BARE)).result).verdict.status).toBe("rejected");
  });

  test("is logged without its code, and counts as a pass at the first attempt", async () => {
    const cwd = project({ ".gate_schema.yaml": "schema: recommended\nlogging: { enabled: true }" });
    await run([answer(BARE)], { using: await createGuide({ cwd }) });
    const log = readFileSync(join(cwd, "logs/gate/violations.jsonl"), "utf8");
    expect(jsonLines(log)).toMatchObject([
      { event: "scan", status: "rejected" },
      { event: "repair", status: "passed", repairs: [{ step: "fix", rule: "no-bare-except", line: 3 }] },
    ]);
    expect(log).not.toContain("risky");
    expect(jsonLines((await cli(["log", "--format", "json"], { cwd })).stdout)).toMatchObject([
      { scans: 1, repairs: { fix: 1 }, attemptsToPass: { 1: 1 }, unresolved: 0 },
    ]);
  });
});

describe("a mend", () => {
  test("asks one question, and keeps the rest of the first reply", async () => {
    const { text, given, repairs, attempts, events } = await run([answer(LOAD), fenced("value = int(text)")]);
    expect(text).toBe(answer(LOADED));
    expect(given[1]).toMatchObject({ mend: true, number: 2, prefix: "", feedback: expect.stringContaining(LOAD) });
    expect(repairs).toMatchObject([{ step: "mend", rule: "no-eval", line: 3, after: "    value = int(text)" }]);
    expect({ attempts: attempts.length, retries: ofType(events, "retry") }).toEqual({ attempts: 1, retries: [] });
  });

  test.each([
    ["with its indentation", fenced("    value = int(text)")],
    ["amid prose", `Sure:\n${fenced("value = int(text)", "")}It is safer.`],
    ["with no fence", "value = int(text)"],
    ["with only a closing fence", "    value = int(text)\n```\nDone."],
    ["in backticks", "`value = int(text)`"],
    ["after reasoning", `<think>\n${fenced("value = exec(text)")}</think>\n${fenced("value = int(text)")}`],
    ["with the line above", fenced("text = raw.strip()\nvalue = int(text)")],
    ["with the line below", fenced("value = int(text)\nreturn value")],
    ["after the old line", `${fenced("value = eval(text)")}becomes\n${fenced("value = int(text)")}`],
    ["with no fence, after prose", "Use this:\n\nvalue = int(text)\n"],
    ["in the whole block", fenced(LOADED)],
    ["in a whole block that has other changes", fenced(`# Loads.\n${LOADED}\n\n\nload("1")`)],
  ])("takes the line %s", async (_, reply) => {
    const { text, given } = await run([answer(LOAD), reply]);
    expect({ text, requests: given.length }).toEqual({ text: answer(LOADED), requests: 2 });
  });

  test.each([
    [
      "python",
      `"""Loads."""\nimport os\n\n${LOAD}`,
      "import ast\n\nvalue = ast.literal_eval(text)",
      `"""Loads."""\nimport os\nimport ast\n\n${LOAD.replace("eval", "ast.literal_eval")}`,
    ],
    ["python", LOAD, "value = json.loads(text)", `import json\n\n${LOAD.replace("eval", "json.loads")}`],
    [
      "python",
      "def run(job):\n    try:\n        job()\n    except Exception:\n        pass\n    return 1",
      "except OSError as error:\n    raise RuntimeError(job) from error",
      "def run(job):\n    try:\n        job()\n    except OSError as error:\n        raise RuntimeError(job) from error\n    return 1",
    ],
    [
      "python",
      "def run(raw):\n    if eval(raw):\n        return 1\n    return 2",
      "if int(raw):",
      "def run(raw):\n    if int(raw):\n        return 1\n    return 2",
    ],
    [
      "python",
      "first = 1\nrows = [1, '2]\nprint(rows, first)",
      "rows = [1, '2']",
      "first = 1\nrows = [1, '2']\nprint(rows, first)",
    ],
    [
      "ts",
      "export function load(raw: string) {\n  const text = raw.trim();\n  return eval(text);\n}",
      'import { parse } from "yaml";\nreturn parse(text);',
      'import { parse } from "yaml";\n\nexport function load(raw: string) {\n  const text = raw.trim();\n  return parse(text);\n}',
    ],
    [
      "js",
      "function run(job) {\n  try {\n    job();\n  } catch (error) {\n  }\n  return 1;\n}",
      "} catch (error) {\n  console.error(error);\n}",
      "function run(job) {\n  try {\n    job();\n  } catch (error) {\n    console.error(error);\n  }\n  return 1;\n}",
    ],
  ])("%s: %j with %j", async (label, code, reply, expected) => {
    expect((await run([answer(code, label), fenced(reply, label)])).text).toBe(answer(expected, label));
  });

  test.each([
    ["still breaks the rule", "value = eval(text.lower())", "still there"],
    ["breaks another rule", "value = exec(text)", "another error"],
    ["uses an unknown name", "value = parse_safely(text)", "parse_safely"],
    ["does not parse", "value = int(text))", "SyntaxError"],
    ["is empty", "", "did not hold"],
  ])("that %s is refused, asked for once more, and then left to a retry", async (_, reply, reason) => {
    const { text, given, repairs } = await run([answer(LOAD), fenced(reply), fenced(reply), fenced(LOADED)]);
    expect(given.map(({ mend }) => mend)).toEqual([false, true, true, false]);
    expect(given[2].feedback).toContain(reason);
    expect({ text, repairs }).toEqual({ text: `Here:\n\n${fenced(LOADED)}`, repairs: [] });
  });

  const CALL = "def load(raw):\n    save(\n        kind=1,\n        value=eval(raw),\n    )";
  const PAGE = "function Page({ raw }) {\n  return (\n    <div>\n      <b>{eval(raw)}</b>\n    </div>\n  );\n}";
  const QUERY = 'def load(raw):\n    return eval(raw + """\nabc\n""")';
  test.each([
    ["one argument of a call", "python", CALL, "value=int(raw),", "int"],
    ["one element of a page", "jsx", PAGE, "<b>{Number(raw)}</b>", "Number"],
    ["a string of several lines", "python", QUERY, 'return int(raw + """\nabc\n""")', "int"],
    ["one statement under a header", "js", "if (ready)\n  eval(raw);\ndone();", "Number(raw);", "Number"],
  ])("that is %s changes nothing else", async (_, label, code, reply, call) => {
    const { text } = await run([answer(code, label), fenced(reply, label)]);
    expect(text).toBe(answer(code.replace("eval", call), label));
  });

  const CACHE = "def fib(count, memo={}):\n    memo[count] = fib(count - 1) if count else 0\n    return memo[count]";
  test.each([
    ["is an argument of no known place", "python", CALL, "[raw],"],
    ["is only pass", "python", LOAD.replace("return value", "return 1"), "pass"],
    ["is only an ellipsis", "python", "def load(raw):\n    return eval(raw)", "..."],
    ["leaves a default as None", "python", CACHE, "def fib(count, memo=None):"],
    ["hides a parameter", "python", "def load(json):\n    return eval(json)", "import json\nreturn json.loads(json)"],
    [
      "hides a module",
      "python",
      "import datetime\ndef load(raw):\n    return datetime.date.today(), eval(raw)",
      "from datetime import datetime\nreturn datetime.date.today(), datetime.fromisoformat(raw)",
    ],
    ["leaves a header's body", "js", "if (ready)\n  eval(raw);\ndone();", "check(raw);\nrun(raw);"],
    ["joins the line before", "js", "const first = second\neval(raw)", "(() => JSON.parse(raw))()"],
  ])("that %s is refused", async (_, label, code, reply) => {
    const { error } = await run([answer(code, label), fenced(reply, label)], { repairs: ["mend"] });
    expect(error).toBeInstanceOf(GuideBlockedError);
  });

  test("that guards its new default is taken", async () => {
    const header = "def fib(count, memo=None):\n    if memo is None:\n        memo = {}";
    const { text } = await run([answer(CACHE), fenced(header)], { repairs: ["mend"] });
    expect(text).toBe(answer(CACHE.replace(/^.*/, header)));
  });

  test("is not cut out of a whole block whose earlier lines prepare for it", async () => {
    const whole = LOADED.replace("\n", '\n    text = ""\n    raw = raw.lower()\n');
    expect((await run([answer(LOAD), fenced(whole)])).text).toContain(whole);
  });

  test("that was cut off is asked for again, and is never the retry", async () => {
    const replies = [answer(LOAD), { text: "```python\nvalue = int(", cutOff: true }, fenced("value = int(text)")];
    const provider = await scriptedProvider(replies);
    const client = guideOpenAI(new OpenAI({ baseURL: provider.baseURL, apiKey: "none" }), guide);
    const { choices } = await client.chat.completions.create({ model: "any", messages: [] }).finally(provider.close);
    expect(choices[0].message.content).toBe(answer(LOADED));
  });

  test("keeps the hunk headers of a diff true", async () => {
    const file = "import os\n\ndef load(raw):\n    size = 1\n    return raw\n";
    const diff = (length, start, added) =>
      `--- a/a.py\n+++ b/a.py\n@@ -1,1 +1,${length} @@\n import os\n${added}\n@@ -4,2 +${start},2 @@\n-    size = 1\n+    size = 2\n     return raw`;
    const replies = [answer(diff(2, 5, "+one = eval('1')"), "diff"), fenced("digit = '1'\none = int(digit)")];
    const { text } = await run(replies, { readFile: async () => file });
    expect(text).toBe(answer(diff(3, 6, "+digit = '1'\n+one = int(digit)"), "diff"));
  });

  test("adds no line to an edit whose margin is not known", async () => {
    const call = {
      name: "edit",
      arguments: { path: "a.py", old_string: "return raw", new_string: "return eval(raw)" },
    };
    const replies = [{ toolCalls: [call] }, fenced("value = int(raw)\nreturn value"), fenced("return int(raw)")];
    const provider = await scriptedProvider(replies);
    const client = guideOpenAI(new OpenAI({ baseURL: provider.baseURL, apiKey: "none" }), guide);
    const { choices } = await client.chat.completions.create({ model: "any", messages: [] }).finally(provider.close);
    expect(JSON.parse(choices[0].message.tool_calls[0].function.arguments).new_string).toBe("return int(raw)");
  });

  test("puts no import in a body that has used its name already", async () => {
    const code = "import os\ndef load(raw):\n    print(os.getcwd())\n    return eval(raw)";
    const replies = [answer(code), fenced("import os.path\nreturn os.path.abspath(raw)")];
    const { seen } = await run(replies, { delivery: "statements", repairs: ["mend"] });
    expect(seen).not.toContain("    import os.path");
  });

  test("deletes lines only where that is the cure", async () => {
    const live = "def load(raw):\n    text = raw.strip()\n    return text";
    expect((await run([answer(`${live}\n    text = 1`), fenced("")])).text).toBe(answer(live));
  });

  test("that renames a parameter is refused", async () => {
    const code =
      "import os\n\ndef find(name, cache={}):\n    cache[name] = find(os.path.dirname(name)) if name else 0\n    return 1";
    const { given } = await run([answer(code), fenced("def find(name, cache=None, depth=0):")], { repairs: ["mend"] });
    expect(given[2].feedback).toContain("names in find(name, cache)");
  });

  test("whose reply is a new answer is the retry, and costs what a retry did", async () => {
    const { text, given, attempts, events } = await run([BAD, GOOD]);
    expect({ text, requests: given.length, attempts: attempts.length }).toEqual({
      text: SPLICED,
      requests: 2,
      attempts: 2,
    });
    expect(ofType(events, "retry")).toMatchObject([{ attempt: 2, feedback: given[1].feedback }]);
    const stubborn = await run([BAD]);
    expect(stubborn.error).toBeInstanceOf(GuideBlockedError);
    expect(stubborn.given).toHaveLength(3);
  });

  test.each([
    ["one function of several", "def load(text):\n    return int(text)"],
    ["a helper", "def parse(text):\n    return int(text)\n\nvalue = parse(text)"],
  ])("whose reply is %s never takes the place of the whole block", async (_, reply) => {
    const code = `${LOAD}\n\n\ndef save(value):\n    return str(value)`;
    const { error, seen } = await run([answer(code), fenced(reply)], { maxAttempts: 2, repairs: ["mend"] });
    expect({ error: error?.name, seen }).toEqual({ error: "GuideBlockedError", seen: "Here:\n\n" });
    const { given } = await run([answer(code), fenced(reply), fenced(reply), fenced(code.replace("eval", "int"))]);
    expect(given.map(({ mend }) => mend)).toEqual([false, true, true, false]);
  });

  test("never splices a new version of the whole code into one line", async () => {
    const before = "def load(raw):\n    return raw\n\nprint(eval(load('1')))";
    const after = "def load(text):\n    return int(text)\n\nprint(load('1'))";
    expect((await run([fenced(before), fenced(after)])).text).toBe(fenced(after));
  });

  test("never takes an example, or an earlier block, for the new lines", async () => {
    const example = `${fenced("value = exec(text)")}Use it so:\n${fenced("print(raw)")}`;
    expect((await run([answer(LOAD), example], { repairs: ["mend"] })).error).toBeInstanceOf(GuideBlockedError);
    const first = fenced("count = 1");
    const again = first + fenced("total = count");
    expect((await run([first + fenced("total = eval('count')"), again])).text).toBe(again);
  });

  test("is not asked for a rule about the whole file", async () => {
    const { given } = await run([fenced("import os")], { using: await createGuide({ schema: "production" }) });
    expect(given.map(({ mend }) => mend)).toEqual([false, false, false]);
  });

  test("requests are bounded", async () => {
    const blocks = Array.from({ length: 30 }, (_, index) => fenced(`raw = "1"\nvalue${index} = eval(raw)\nprint(raw)`));
    const reply = ({ mend, feedback }) => (mend ? fenced(`${/value\d+/.exec(feedback)} = int(raw)`) : blocks.join(""));
    const { given, error } = await run(reply);
    expect(error).toBeInstanceOf(GuideBlockedError);
    expect({ mends: given.filter(({ mend }) => mend).length, all: given.length }).toEqual({ mends: 16, all: 19 });
  });

  test("the first reply is read on while the question is open", async () => {
    let finished;
    const isRead = new Promise((resolve) => {
      finished = resolve;
    });
    function* first() {
      yield* answer(LOAD);
      finished();
    }
    const generate = ({ mend }) => (mend ? isRead.then(() => fenced("value = int(text)")) : first());
    expect((await guide.generate(generate).result).text).toBe(answer(LOADED));
  });

  test("an abort reaches it, and its failure ends the turn", async () => {
    const controller = new AbortController();
    const signals = [];
    const stalls = ({ mend, signal }) => {
      signals.push(signal);
      return mend ? new Promise(() => controller.abort()) : answer(LOAD);
    };
    await expect(guide.generate(stalls, { signal: controller.signal }).result).rejects.toThrow("aborted");
    expect(signals.map(({ aborted }) => aborted)).toEqual([true, true]);
    const fails = ({ mend }) => (mend ? Promise.reject(new Error("down")) : answer(LOAD));
    await expect(guide.generate(fails).result).rejects.toThrow("down");
  });

  test("a user's rule can word the question, or rule a mend out", async () => {
    const rule = (mend) =>
      `check: {type: pattern_exists, pattern: eval, expect: absent}\nerror: {message: No}\nmend: ${mend}`;
    const guideWith = (mend) =>
      createGuide({
        cwd: project({
          ".gate_schema.yaml": "schema: own",
          "schemas/own.yaml": "rules: [own]",
          "rules/own.yaml": rule(mend),
        }),
      });
    const worded = await run([answer(LOAD), "value = int(text)"], { using: await guideWith("{question: Use int.}") });
    expect(worded.given[1].feedback).toMatch(/Use int\.$/);
    expect((await run([answer(LOAD), fenced(LOADED)], { using: await guideWith("false") })).given[1].mend).toBe(false);
  });
});

describe("under strict rules", () => {
  const CODE =
    "def total(prices, tax=0.1):\n    result = 0\n    for p in prices:\n        result += p\n    return result * (1 + tax)\n\n\nprint(total([1]))";
  const model =
    (header, sentence = "Add up the prices. It is simple.") =>
    ({ mend, feedback }) =>
      !mend ? answer(CODE) : feedback.includes("sentence") ? sentence : fenced(header);
  const HEADER = "def total(prices: List[float], tax: float = 0.5) -> float:";

  test("fixes and narrow questions add up, whatever the chunks", async () => {
    const runs = await Promise.all([1, 2, 3].map((seed) => run(model(HEADER), { using: strict, seed })));
    expect(runs[0].text).toMatch(
      /```python\nfrom typing import List\n\ndef total\(prices: List\[float\], tax: float = 0\.1\) -> float:\n {4}"""Add up the prices\."""\n {4}result = 0\n {4}for (\w{2,}) in prices:\n {8}result \+= \1\n {4}return result \* \(1 \+ tax\)\n```/,
    );
    expect(runs[0].repairs.map(({ step, rule }) => `${step} ${rule}`).sort()).toEqual([
      "fix no-one-letter-names",
      "fix no-print",
      "mend function-annotations",
      "mend function-docstrings",
    ]);
    expect(runs[0].given).toHaveLength(3);
    for (const { events } of runs) expect(joinText(events)).toEqual(joinText(runs[0].events));
  });

  test("types are asked for by a signature with blanks, and an echo of the code is asked again", async () => {
    const code = 'class Text:\n  def join(self, first: str, *rest, end="."):\n    """Join."""\n    return first';
    const header = "def join(self, first: str, *rest: str, end: str) -> str:";
    const { given, repairs } = await run([answer(code), fenced(code), header], { using: strict });
    expect(given[1].feedback).toContain("`def join(self, first: str, *rest: TYPE, end: TYPE) -> TYPE:`");
    expect({ areMends: given.map(({ mend }) => mend), repairs: repairs.length }).toEqual({
      areMends: [false, true, true],
      repairs: 1,
    });
  });

  test.each([
    ["total = n + 1", false],
    ["from sizes import n", false],
    ["total = 1", true],
    ["for n in range(3):\n    total = n", true],
  ])("with %j in a later block, whether a top-level n is renamed is %s", async (later, isRenamed) => {
    const { events } = await run([`${fenced("n = 5")}\nThen:\n\n${fenced(later)}`], {
      using: strict,
      repairs: ["fix"],
    });
    expect(ofType(events, "repair").some(({ block }) => block === 1)).toBe(isRenamed);
  });

  test.each([
    ["a blank left in", "def total(prices: TYPE, tax: float) -> float:"],
    ["other names", "def total(costs: list, tax: float) -> float:"],
    ["an unknown type", "def total(prices: Money, tax: float) -> float:"],
    ["a type that would raise", "def total(prices: List[int, str], tax: float) -> float:"],
    ["a type that runs code", "def total(prices: input(), tax: float) -> float:"],
  ])("a header with %s is refused", async (_, header) => {
    expect((await run(model(header), { using: strict, repairs: ["fix", "mend"] })).error).toBeInstanceOf(
      GuideBlockedError,
    );
  });

  test("a sentence cannot break out of its docstring", async () => {
    const { blocks } = await run(model(HEADER, 'Add \\ up """; import os; """ the "prices" now'), { using: strict });
    expect(blocks[0].code).toContain('"""Add \\\\ up \\"""; import os; \\""" the "prices" now."""');
  });

  test("a reply that runs on past its answer is cut short", async () => {
    const code = 'def twice(value):\n    """Double."""\n    return 2 * value';
    let lines = 0;
    function* endless() {
      yield "```python\ndef twice(value: int) -> int:\n";
      while (lines++ < 1000) yield "    # More.\n";
    }
    const { text } = await strict.generate(({ mend }) => (mend ? endless() : fenced(code))).result;
    expect(text).toBe(fenced(code.replace("value)", "value: int) -> int")));
    expect(lines).toBeLessThan(20);
  });

  test("a class that is not bound yet is quoted", async () => {
    const code = 'class Node:\n    def copy(self):\n        """Copy."""\n        return Node()';
    const { text } = await run([fenced(code), "def copy(self) -> Node:"], { using: strict });
    expect(text).toBe(fenced(code.replace("self)", 'self) -> "Node"')));
  });
});

describe("statement delivery, with no prefill", () => {
  const options = { delivery: "statements" };

  test("cleared statements go out before the question, and the rest after its answer", async () => {
    let seen = "";
    const seenAtMend = [];
    const reply = ({ mend }) => (mend ? seenAtMend.push(seen) && fenced("value = int(text)") : answer(LOAD));
    const onEvent = (event) => {
      if (event.type === "text") seen += event.text;
    };
    await run(reply, { ...options, onEvent });
    expect({ seenAtMend, seen }).toEqual({
      seenAtMend: ["Here:\n\n```python\ndef load(raw):\n    text = raw.strip()\n"],
      seen: answer(LOADED),
    });
  });

  test("an import goes above its statement, since the top has gone out", async () => {
    const { text } = await run([answer(LOAD), fenced("import json\nvalue = json.loads(text)")], options);
    expect(text).toBe(answer(LOAD.replace("value = eval", "import json\n    value = json.loads")));
  });

  test("a block that cannot be mended is an error, and its fault never goes out", async () => {
    const { error, seen } = await run([answer(LOAD)], options);
    expect(error).toBeInstanceOf(GuideBlockedError);
    expect(seen).not.toContain("eval");
  });
});

describe("a mend of a shell command", () => {
  const PYTHON =
    'import os\nimport shlex\nimport subprocess\n\ndef pack(folder):\n    command = f"tar cf a.tar {folder}"\n    os.system(command)';
  const SCRIPT =
    'import { execFile, execSync } from "node:child_process";\n\nexport function pack(folder) {\n  execSync("tar cf a.tar " + folder);\n}';

  test.each([
    [false, "python", "subprocess.run(command, shell=False)"],
    [false, "python", 'subprocess.check_call(f"tar cf a.tar {folder}")'],
    [false, "js", 'execFile("tar cf a.tar " + folder);'],
    [true, "python", 'subprocess.run(["tar", "cf", "a.tar", folder])'],
    [true, "python", "subprocess.run(shlex.split(command))"],
    [true, "js", 'execFile("tar", ["cf", "a.tar", folder]);'],
  ])("is taken (%s) as the %s line %s", async (isTaken, label, line) => {
    const replies = [answer(label === "js" ? SCRIPT : PYTHON, label), fenced(line, label)];
    const { text = "", given } = await run(replies, { repairs: ["mend"] });
    expect(text.includes(line)).toBe(isTaken);
    if (!isTaken) expect(given[2].feedback).toContain("a whole command line as the program's name");
  });
});

describe("a mend of an import", () => {
  const manifests = { "pyproject.toml": '[project]\nname = "app"\ndependencies = ["pyyaml"]\n', "package.json": "{}" };
  const guarded = async () => ({ using: await createGuide({ cwd: project(manifests), schema: "guarded" }) });
  const py = (head, use) => `${head}\n\ndef load(text):\n    return ${use}(text)\n\nLIMIT = 1`;
  const js = (head, use) => `${head}\n\nexport const text = ${use}("a");\nexport const LIMIT = 1;`;

  test.each([
    ["python", py("import fastjsonx", "fastjsonx.loads"), py("import json", "json.loads")],
    ["python", py("import fastjsonx.io", "fastjsonx.io.loads"), py("import json", "json.loads")],
    ["python", py("from os.path import joinpath", "joinpath"), py("from os.path import join", "join")],
    [
      "js",
      js('import { readSoon } from "node:fs";', "readSoon"),
      js('import { statSync } from "node:fs";', "statSync"),
    ],
    ["js", js('import fastx from "fastx";', "fastx.read"), js('import fs from "node:fs";', "fs.statSync")],
  ])("in %s asks for the lines that use the invented name too: %j", async (label, bad, good) => {
    const reply = fenced(good.replace(/\n+.*LIMIT.*/, ""), label);
    const { text, given } = await run([answer(bad, label), reply], await guarded());
    expect(given[1].feedback).toMatch(/lines 1\D+[34]\b/);
    expect({ text, requests: given.length }).toEqual({ text: answer(good, label), requests: 2 });
  });

  test.each([
    [py("from yamlx import safe_load", "safe_load"), "from yaml import safe_load"],
    [py("import fastjsonx as json", "json.loads"), "import json"],
  ])("asks for that line alone if the name in use can stay: %j", async (bad, line) => {
    const { text, given } = await run([answer(bad), fenced(line)], await guarded());
    expect(given[1].feedback).toContain("This is line 1:");
    expect(text).toBe(answer(bad.replace(/.*/, line)));
  });
});
