// Learning a project's conventions, and making code follow them. Each language's rewrites have a file of their own.
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { createGuide, train } from "guiderail";
import { describe, expect, test } from "vitest";
import { fenced } from "./support/answers.js";
import { cli, jsonLines, project } from "./support/project.js";
import { connection, SDK_ROUTES } from "./support/routes.js";
import { chunksOf, ofType, serve } from "./support/streams.js";

const times = (count, write) => Array.from({ length: count }, (_, index) => write(index)).join("\n\n");
const QUOTED = times(12, (index) => `NAME_${index} = "word"\n`);
const DOCUMENTED = times(
  12,
  (index) => `def step_${index}(size: int) -> str:\n    """\n    Take a step.\n    """\n    return "step" * size\n`,
);
const LEARNED =
  "schema: recommended\nrule_overrides:\n  style-conventions: { enabled: true, params: { model: style.json } }\n";

async function learned(code, files = {}, options = {}) {
  const cwd = project({ "src/own.py": code, ".gate_schema.yaml": LEARNED, ...files });
  await train(join(cwd, "src"), join(cwd, "style.json"), { workers: 1 });
  return { cwd, guide: await createGuide({ cwd, ...options }) };
}

async function ask(guide, reply, options = {}, size = 7) {
  const [requests, events] = [[], []];
  const generate = (attempt) => {
    requests.push(attempt);
    return chunksOf(typeof reply === "function" ? reply(attempt) : reply, size);
  };
  const result = await guide.generate(generate, { onEvent: (event) => events.push(event), ...options }).result;
  const warnings = result.verdict.violations.map(({ message }) => message);
  return { ...result, requests, events, warnings };
}

describe("a stream", () => {
  const answer = (quote) => `It's simple:\n\n${fenced(`word = ${quote}a${quote}\nsaid = 'a "b"'`)}\nThat's all.`;

  test.each([{}, { delivery: "statements" }, { delivery: "answer" }, { stop: "early" }])(
    "is fixed with no request, under %j and any chunking",
    async (options) => {
      const { guide } = await learned(QUOTED);
      for (const size of [1, 1000]) {
        const { text, requests, repairs, verdict, warnings } = await ask(guide, answer("'"), options, size);
        expect({ text, requests: requests.length, status: verdict.status, warnings }).toEqual({
          text: answer('"'),
          requests: 1,
          status: "passed",
          warnings: [],
        });
        expect(repairs).toMatchObject([{ step: "fix", rule: "style-conventions", after: 'word = "a"' }]);
      }
    },
  );

  test.each([{ mode: "soft" }, { repairs: ["retry"] }])("only warns under %j", async (options) => {
    const { text, warnings } = await ask((await learned(QUOTED)).guide, answer("'"), options);
    expect(text).toBe(answer("'"));
    expect(warnings).toEqual(["Convention python/quotes: this codebase uses double quotes, not single quotes"]);
  });

  test.each([
    ["eleven uses", times(11, (index) => `NAME_${index} = "word"\n`)],
    ["a share under nine in ten", `${QUOTED}\nONE = 'word'\nTWO = 'word'\n`],
  ])("is left alone if the project has %s", async (_, code) => {
    expect(await ask((await learned(code)).guide, answer("'"))).toMatchObject({ text: answer("'"), warnings: [] });
  });

  test("is mended where no rewrite can help, and what the mend adds conforms too", async () => {
    const reply = ({ number, feedback }) =>
      number === 1
        ? fenced("def shout(word):\n    return word + '!'")
        : feedback.includes("TYPE")
          ? "`def shout(word: str) -> str:`"
          : "Add an exclamation mark.";
    const { text, warnings, repairs } = await ask((await learned(DOCUMENTED)).guide, reply);
    expect(text).toBe(
      fenced('def shout(word: str) -> str:\n    """\n    Add an exclamation mark.\n    """\n    return word + "!"'),
    );
    expect(warnings).toEqual([]);
    expect(repairs.filter(({ step }) => step === "mend")).toHaveLength(2);
  });

  test.each([
    ["declines", () => "Sorry, I cannot."],
    ["writes another answer", () => fenced("def other():\n    return eval(input())")],
    [
      "fails",
      () => {
        throw new Error("rate limit");
      },
    ],
  ])("is delivered with warnings if the model %s when asked to mend it", async (_, later) => {
    const code = 'def shout(word):\n    return word + "!"';
    const { guide } = await learned(DOCUMENTED);
    const { text, verdict, attempts } = await ask(guide, ({ number }) => (number === 1 ? fenced(code) : later()));
    expect({ text, status: verdict.status, attempts: attempts.length }).toEqual({
      text: fenced(code),
      status: "passed",
      attempts: 1,
    });
    expect(verdict.summary.warnings).toBe(3);
  });

  test.each([
    ["List[int]", "from typing import List\n\n", "def wrap(size: int) -> List[int]:"],
    ["Money", "", "def wrap(size):"],
  ])("gets the type %s only with its import, though no rule asks for that", async (type, imports, header) => {
    const config = { ".gate_schema.yaml": LEARNED.replace("recommended", "minimal") };
    const { guide } = await learned(DOCUMENTED.replaceAll("def step", "def _step"), config);
    const first = fenced("def wrap(size):\n    return [size]");
    const { text } = await ask(guide, ({ number }) => (number === 1 ? first : `def wrap(size: int) -> ${type}:`));
    expect(text).toBe(fenced(`${imports}${header}\n    return [size]`));
  });

  test("keeps a docstring and types that the project does without", async () => {
    const { guide } = await learned(times(12, (index) => `def step_${index}(size):\n    return size\n`));
    const text = fenced('def shout(word: str) -> str:\n    """Shout it."""\n    return word');
    expect(await ask(guide, text)).toMatchObject({ text, warnings: [] });
  });

  test("takes a rule's mend that departs from a convention, and then conforms it", async () => {
    const replies = [fenced('text = "1"\nvalue = eval(text)'), fenced("value = int(text or '0')")];
    const { text } = await ask((await learned(QUOTED)).guide, ({ number }) => replies[number - 1]);
    expect(text).toBe(fenced('text = "1"\nvalue = int(text or "0")'));
  });
});

describe.each(SDK_ROUTES.slice(0, 3))("$name", (route) => {
  const FILE = "def pick(flag):\n    first = 'old'\n    second = 'kept'\n    return first, second\n";

  async function argumentsOf(call, options) {
    const bare = new route.Sdk(connection(await serve([{ toolCalls: [call] }])));
    const api = route.resource(route.wrap(bare, (await learned(QUOTED)).guide, options));
    return JSON.parse(route.finalCalls(await route.final(api.stream(route.params)))[0]);
  }

  test("a written file conforms", async () => {
    const call = { name: "write_file", arguments: { path: "a.py", content: "word = 'a'\n" } };
    expect(await argumentsOf(call)).toEqual({ path: "a.py", content: 'word = "a"\n' });
  });

  test.each([
    ["is known", { readFile: () => FILE }],
    ["is not known", {}],
  ])("only the new lines of an edit conform, if its file %s", async (_, options) => {
    const edit = {
      path: "a.py",
      old_string: "    first = 'old'\n    second = 'kept'\n",
      new_string: "    first = 'new'\n    second = 'kept'\n",
    };
    expect(await argumentsOf({ name: "edit_file", arguments: edit }, options)).toEqual({
      ...edit,
      new_string: "    first = \"new\"\n    second = 'kept'\n",
    });
  });
});

describe("a convention", () => {
  const SINGLE = fenced("word = 'a'");
  const withRule = (check) => ({
    ".gate_schema.yaml": `${LEARNED}  no-double: { enabled: true }\n`,
    "rules/no-double.yaml": `check: ${check}\nerror: { message: Use single quotes. }\n`,
  });

  test.each([
    ["a pattern", `{ type: pattern_exists, pattern: '"', expect: absent }`],
    ["a query", `{ type: query, query: '((string_start) @start (#eq? @start "\\"" ))' }`],
  ])("yields to a user's rule that is %s, in repairs, hints and the briefing", async (_, check) => {
    const { guide } = await learned(QUOTED, withRule(check));
    const { text, warnings, requests } = await ask(guide, SINGLE, { briefing: true });
    expect({ text, warnings }).toEqual({ text: SINGLE, warnings: [] });
    expect(requests[0].briefing).not.toContain("double quotes");
    expect((await guide.score("word = 'a'")).hints).toEqual([]);
  });

  test("is an instruction in hints and the briefing", async () => {
    const { guide } = await learned(QUOTED);
    expect((await guide.score("word = 'a'\nother = 'b'")).hints).toEqual([
      { line: 1, column: 8, message: "Write strings in double quotes.", found: "single:one", preferred: "double:one" },
    ]);
    const { requests } = await ask(guide, SINGLE, { briefing: true });
    expect(requests[0].briefing).toContain("Conventions of this python codebase: Write strings in double quotes.");
  });

  test("is known to a model of the first release, as far as its chains tell", async () => {
    const { cwd } = await learned(QUOTED);
    const path = join(cwd, "style.json");
    const model = JSON.parse(readFileSync(path, "utf8"));
    expect(model.languages.python.choices).toEqual({ "quotes double": 12 });
    model.languages.python.choices = undefined;
    writeFileSync(path, JSON.stringify(model));
    expect((await ask(await createGuide({ cwd }), SINGLE)).text).toBe(fenced('word = "a"'));
  });

  test("is followed or not as the options say, whatever the config does", async () => {
    const { cwd } = await learned(QUOTED);
    const textUnder = async (options) => (await ask(await createGuide({ cwd, ...options }), SINGLE)).text;
    expect(await textUnder({ styleEnforcement: "log-only" })).toBe(SINGLE);
    expect(await textUnder({ styleModel: "style.json" })).toBe(fenced('word = "a"'));
    const named = { schema: "guarded", styleEnforcement: "conform" };
    expect(await textUnder({ ...named, styleModel: "style.json" })).toBe(fenced('word = "a"'));
    await expect(textUnder(named)).rejects.toThrow('Run "guiderail learn"');
  });

  test.each([
    ["python/qoutes: off", /\.gate_schema\.yaml:5.*unknown choice "python\/qoutes".*python\/quotes/],
    ["quotes: curly", /\.gate_schema\.yaml:5.*"curly".*double, single, off/],
  ])("that the config misnames, as in %s, is an error", async (entry, error) => {
    const config = `schema: recommended\nrule_overrides:\n  style-conventions:\n    enabled: true\n    params: { choices: { ${entry} } }\n`;
    await expect(createGuide({ cwd: project({ ".gate_schema.yaml": config }) })).rejects.toThrow(error);
  });
});

test("an advice event has the bias that a retry is sent", async () => {
  const code = times(40, (index) => `def step_${index}(size):\n    assert size\n    assert size > 1\n`);
  const { guide } = await learned(code);
  const reply = ({ number }) => fenced(number === 1 ? "value = eval(input())" : "value = int(input())");
  const { events, requests } = await ask(guide, reply, { repairs: ["retry"] });
  expect(requests[1].advice.bias).toMatchObject({ assert: 2, eval: -100 });
  expect(ofType(events, "advice")[0].bias).toEqual(requests[1].advice.bias);
  expect(ofType((await ask(guide, fenced("one = 1"), { styleBias: "off" })).events, "advice")[0].bias).toEqual({});
});

describe("learn", () => {
  const read = (cwd, name) => readFileSync(join(cwd, name), "utf8");

  test("prints each convention with its share and an example, and makes check --fix conform", async () => {
    const cwd = project({ "src/own.py": `${QUOTED}\nONE = 'word'\n` });
    const { stdout, code } = await cli(["learn"], { cwd });
    expect(code).toBe(0);
    expect(stdout).toContain(
      'python/quotes: Write strings in double quotes. (92% of 13)\n      src/own.py:1\n      | NAME_0 = "word"',
    );
    writeFileSync(join(cwd, "new.py"), "\uFEFFword = 'a'\r\n");
    expect((await cli(["check", "--fix", "new.py"], { cwd })).code).toBe(0);
    expect(read(cwd, "new.py")).toBe('\uFEFFword = "a"\r\n');
  });

  test("keeps the config's comments, and what was switched off", async () => {
    const cwd = project({ "own.py": QUOTED, ".gate_schema.yaml": "# Ours.\nschema: guarded # Strict enough.\n" });
    await cli(["learn", "--off", "python/quotes"], { cwd });
    const { stdout } = await cli(["learn", "--format", "json"], { cwd });
    expect(jsonLines(stdout)).toMatchObject([{ choice: "python/quotes", convention: null, waiver: "switched off" }]);
    expect(read(cwd, ".gate_schema.yaml")).toMatch(/^# Ours.\nschema: guarded # Strict enough.\n/);
    expect((await ask(await createGuide({ cwd }), fenced("word = 'a'"))).text).toBe(fenced("word = 'a'"));
  });

  test("--off with no path keeps the model, which may be of other files", async () => {
    const cwd = project({ "src/own.py": QUOTED, "legacy/old.py": QUOTED.replaceAll('"', "'") });
    expect((await cli(["learn", "src"], { cwd })).stderr).toMatch(/has the recommended schema.*hooks.*"guarded"/);
    const model = read(cwd, "style-model.json");
    expect(await cli(["learn", "--off", "python/quotes"], { cwd })).toMatchObject({
      code: 0,
      stdout: expect.stringContaining("switched off"),
    });
    expect(read(cwd, "style-model.json")).toBe(model);
  });

  test("puts the model beside the config, from any folder, and replaces one that is missing", async () => {
    const cwd = project({ "src/own.py": QUOTED, ".gate_schema.yaml": LEARNED });
    expect((await cli(["learn"], { cwd: join(cwd, "src") })).code).toBe(0);
    expect(existsSync(join(cwd, "style.json"))).toBe(true);
  });

  test.each([
    [["learn", "--off", "qoutes"], /unknown choice "qoutes".*quotes/],
    [["learn", "empty"], /No code to train on in empty/],
  ])("%j is refused, and writes nothing", async (args, error) => {
    const cwd = project({ "own.py": QUOTED, "empty/notes.txt": "" });
    expect(await cli(args, { cwd })).toMatchObject({ code: 2, stderr: expect.stringMatching(error) });
    expect(existsSync(join(cwd, ".gate_schema.yaml"))).toBe(false);
  });
});
