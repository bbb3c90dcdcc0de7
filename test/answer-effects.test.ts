// What one part of an answer installs or writes counts for the imports of every other part.
import { createGuide } from "guiderail";
import { describe, expect, test } from "vitest";
import { fenced } from "./support/answers.js";
import { project } from "./support/project.js";
import { connection, SDK_ROUTES } from "./support/routes.js";
import { chunksOf, rulesOf, serve } from "./support/streams.js";

const MANIFESTS = {
  "pyproject.toml": '[project]\nname = "app"\ndependencies = []\n',
  "package.json": '{"name":"app"}',
};
const guarded = (files) => createGuide({ schema: "guarded", cwd: project({ ...MANIFESTS, ...files }), maxAttempts: 1 });
const PYTHON = fenced("import zorbix\n\nzorbix.run()", 'python title="app.py"');
const SCRIPT = fenced('import zorbix from "@acme/zorbix";\n\nzorbix();', 'js title="app.js"');

async function rulesBroken(text, options, files) {
  const guide = await guarded(files);
  const results = [1, 1000].map((size) =>
    guide.generate(() => chunksOf(text, size), options).result.catch((error) => error),
  );
  const [first, second] = await Promise.all(results);
  expect(second.verdict).toEqual(first.verdict);
  if (first.verdict.status !== "rejected") expect(first.text).toBe(text);
  return rulesOf(first.verdict);
}

describe.each([
  [PYTHON, fenced("pip install -U 'zorbix[fast]>=2' rich", "sh")],
  [PYTHON, "Run `uv add zorbix` first.\n"],
  [PYTHON, fenced("python -m pip install \\\n  rich \\\n  zorbix", "sh")],
  [PYTHON, fenced("rich==13.0\nzorbix>=1.2", "text")],
  [PYTHON, fenced("def run():\n    return 1", 'python title="zorbix.py"')],
  [PYTHON, `**zorbix.py**\n${fenced("def run():\n    return 1")}`],
  [PYTHON, fenced("# zorbix.py\ndef run():\n    return 1")],
  [SCRIPT, fenced("npm i -D @acme/zorbix@^2", "sh")],
  [SCRIPT, "Add it with pnpm add @acme/zorbix.\n"],
  [SCRIPT, fenced('{ "dependencies": { "@acme/zorbix": "^1.0.0" } }', "json")],
])("%j with %j", (code, supply) => {
  test("is delivered, in either order", async () => {
    expect(await rulesBroken(`${supply}\nThen:\n\n${code}`)).toEqual([]);
    expect(await rulesBroken(`${code}\nAlso:\n\n${supply}`)).toEqual([]);
    expect(await rulesBroken(`${code}\nAlso:\n\n${supply}`, { stop: "early" })).toEqual([]);
  });

  test("is rejected if that supplies something else", async () => {
    expect(await rulesBroken(`${code}\nAlso:\n\n${supply.replaceAll("zorbix", "other")}`)).toEqual([
      "no-unknown-package",
    ]);
  });
});

test("a file that the answer shows whole is asked for its names", async () => {
  const helper = fenced("def start():\n    return 1", 'python title="zorbix.py"');
  expect(await rulesBroken(helper + PYTHON)).toEqual(["no-unknown-member"]);
  // Of a file that exists, the answer may have shown only a part.
  expect(await rulesBroken(helper + PYTHON, {}, { "zorbix.py": "def run():\n    return 1\n" })).toEqual([]);
});

describe.each(SDK_ROUTES.slice(0, 3))("$name", (route) => {
  const write = (path, content) => ({ name: "write_file", arguments: { path, content } });
  const APP = write("app.py", "from zorbix import run\n\nrun()\n");

  async function ask(replies, stream, options) {
    const events = [];
    const bare = new route.Sdk(connection(await serve(replies)));
    const api = route.resource(
      route.wrap(bare, await guarded(), { onEvent: (event) => events.push(event), ...options }),
    );
    const final = await (stream ? route.final(api.stream(route.params)) : api.create(route.params));
    return { calls: route.finalCalls(final).map((call) => JSON.parse(call)), rules: rulesOf(events.at(-1).verdict) };
  }

  test.each([
    write("zorbix.py", "def run():\n    return 1\n"),
    write("requirements.txt", "zorbix\n"),
    { name: "bash", arguments: { command: "pip install zorbix && pytest" } },
    { name: "shell", arguments: { command: ["pip", "install", "zorbix"] } },
  ])("a call of $name supplies another's import, in either order", async (supply) => {
    for (const toolCalls of [
      [supply, APP],
      [APP, supply],
    ]) {
      const expected = { calls: toolCalls.map((call) => call.arguments), rules: [] };
      for (const stream of [true, false]) expect(await ask([{ toolCalls }], stream)).toEqual(expected);
      expect(await ask([{ toolCalls }], true, { stop: "early" })).toEqual(expected);
    }
  });

  test("an invented name is mended once the answer has ended without supplying it", async () => {
    const toolCalls = [
      write("app.py", "import os\n\nhere = os.current_folder()\nprint(here)\n"),
      write("b.py", "one = 1\n"),
    ];
    const { calls } = await ask([{ toolCalls }, fenced("here = os.getcwd()")], true, { maxAttempts: 2 });
    expect(calls[0].content).toBe("import os\n\nhere = os.getcwd()\nprint(here)\n");
  });
});
