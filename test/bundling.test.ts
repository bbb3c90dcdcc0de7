// The packed package in an application's bundle: for Node, and for a runtime that has only the web's globals.
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { runInNewContext } from "node:vm";
import { build } from "esbuild";
import * as inNode from "guiderail";
import { getEncoding } from "js-tiktoken";
import ts from "typescript";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { parse } from "yaml";
import { gzippedBytes, installPacked } from "../bench/app-bundle.js";
import assets from "../src/files/load-assets.cjs";
import { LANGUAGES } from "../src/languages/index.js";
import { unpackModel } from "../src/style/packed-model.js";
import { BAD, GOOD } from "./support/answers.js";
import { execute, project, ROOT } from "./support/project.js";
import { serve } from "./support/streams.js";

const folder = mkdtempSync(join(tmpdir(), "guiderail-packed-"));
beforeAll(() => installPacked(folder), 60_000);
afterAll(() => rmSync(folder, { recursive: true, force: true }));

const bundle = (contents, options) =>
  build({ stdin: { contents, resolveDir: folder }, bundle: true, write: false, metafile: true, ...options });
const rule = (check, more = {}) => ({ check, error: { message: "No." }, ...more });

test("with guiderail/openai, it is at most 600 KB when minified and gzipped", async () => {
  const bytes = await gzippedBytes(folder, "openai", { platform: "node", minify: true });
  expect(bytes).toBeGreaterThan(300_000);
  expect(bytes).toBeLessThanOrEqual(600_000);
});

test.each(LANGUAGES.filter(({ style }) => style).map(({ name }) => name))("the packed %s model is whole", (name) => {
  const model = JSON.parse(readFileSync(join(ROOT, `models/${name}.json`), "utf8"));
  expect(JSON.stringify(unpackModel(assets.model(name))) === JSON.stringify(model)).toBe(true);
});

describe("token ids", () => {
  test("are built in for every word that a built-in rule suppresses in its examples", async () => {
    const words = new Set();
    for (const [file, text] of Object.entries(assets.shelf("rules"))) {
      const { examples, languages = ["python"] } = parse(text);
      if (file.startsWith("style-")) continue;
      const guide = await inNode.createGuide({ config: { rules: [file.replace(".yaml", "")] } });
      for (const example of examples?.fail ?? []) {
        const answer = `\`\`\`${example.language ?? languages[0]}\n${example.code ?? example}\n\`\`\`\n`;
        const onEvent = ({ bias = {} }) => {
          for (const word in bias) words.add(word);
        };
        await guide.watch([answer], { onEvent }).result;
      }
    }
    expect([...words]).toEqual(expect.arrayContaining(["exec", "Function", "Optional", "debugger"]));
    expect([...words].filter((word) => !(word in assets.tokenIds().cl100k))).toEqual([]);
  });

  test("of a user's own word come from the tokenizer on a plain install, and a bundle says that it has none", async () => {
    const script = `
import { createGuide } from "guiderail";
import { guideFetch } from "guiderail/fetch";
const own = { check: { type: "ast_check", check: "dynamic_execution" }, error: { message: "No." }, steer: { suppress: ["banana", "eval"] } };
const onEvent = ({ attempts }) => attempts && console.log(attempts[1].unapplied.bias ?? "all applied");
const guide = await createGuide({ config: "rules: []", rules: { own }, repairs: ["retry"], onEvent });
const fetch = guideFetch(guide, { capabilities: { maxBiasTokens: 10, tokenizer: "o200k" } });
await fetch(process.argv[2] + "/chat/completions", { method: "POST", body: '{"model":"m","messages":[]}' });`;
    const run = async (file) => {
      const provider = await serve([BAD, GOOD]);
      const { stdout, stderr } = await execute(process.execPath, [file, provider.baseURL]);
      return [stdout + stderr, Object.keys(provider.requests[1].body.logit_bias).map(Number)];
    };
    const encoder = getEncoding("o200k_base");
    const idsOf = (...texts) => texts.flatMap((text) => encoder.encode(text)).sort((a, b) => a - b);
    writeFileSync(join(folder, "app.mjs"), script);
    expect(await run(join(folder, "app.mjs"))).toEqual(["all applied\n", idsOf("eval", " eval", "banana", " banana")]);
    const { outputFiles } = await bundle(script, { platform: "node", format: "esm", minify: true });
    expect(await run(join(project({ "app.mjs": outputFiles[0].text }), "app.mjs"))).toEqual([
      expect.stringContaining('"banana" needs js-tiktoken, which a bundle leaves out'),
      idsOf("eval", " eval"),
    ]);
  });
});

describe("for a browser", () => {
  const ADAPTERS = ["fetch", "openai", "anthropic", "ai-sdk", "sse"];
  const ALL = ["", ...ADAPTERS.map((name) => `/${name}`)].map((path) => `export * from "guiderail${path}";`).join("");
  let built;
  beforeAll(async () => {
    built = await bundle(ALL, { platform: "browser", globalName: "guiderail", minifyWhitespace: true });
  }, 60_000);

  /** Runs the bundle where there is nothing of Node's, and where code cannot be made from text. */
  function load() {
    const warnings = [];
    const web =
      `AbortController AbortSignal Blob DOMException DecompressionStream Headers ReadableStream Request Response TextDecoder
      TextDecoderStream TextEncoder TransformStream URL clearInterval clearTimeout crypto fetch performance queueMicrotask
      setInterval setTimeout structuredClone`.split(/\s+/);
    const globals = Object.fromEntries(web.map((name) => [name, globalThis[name]]));
    const console = { warn: (text) => warnings.push(text) };
    const options = { contextCodeGeneration: { strings: false, wasm: false } };
    return {
      warnings,
      ...runInNewContext(`${built.outputFiles[0].text}; guiderail`, { ...globals, console }, options),
    };
  }

  test("the bundle imports nothing, and has the names that Node's has", () => {
    expect(Object.values(built.metafile.outputs)[0].imports).toEqual([]);
    const calls = [];
    const visit = (node) => {
      if (ts.isCallExpression(node) || ts.isNewExpression(node)) calls.push(node.expression.getText(file));
      ts.forEachChild(node, visit);
    };
    const file = ts.createSourceFile("app.js", built.outputFiles[0].text, ts.ScriptTarget.Latest);
    visit(file);
    expect(calls).toContain("RegExp");
    expect(calls.filter((name) => /^(?:_*require\d*|import|eval|Function)$/.test(name))).toEqual([]);
    expect(Object.keys(load())).toEqual(expect.arrayContaining(Object.keys(inNode)));
  });

  test.each([
    [["workerd"], "portable"],
    [["edge-light"], "portable"],
    [["worker"], "portable"],
    [["browser"], "portable"],
    [["browser", "node"], "index"],
    [[], "index"],
  ])("the conditions %j give the code and the types of %s", async (conditions, entry) => {
    const options = { platform: "neutral", conditions, external: ["./chunk-*"], logLevel: "silent" };
    const { metafile } = await bundle('export * from "guiderail";', options);
    expect(Object.keys(metafile.inputs).join()).toContain(`dist/${entry}.js`);
    const compiler = { moduleResolution: ts.ModuleResolutionKind.Bundler, customConditions: conditions };
    const { resolvedModule } = ts.resolveModuleName("guiderail", join(folder, "app.ts"), compiler, ts.sys);
    expect(resolvedModule.resolvedFileName).toContain(entry === "index" ? "src/index.d.ts" : "src/portable/index.d.ts");
  });

  test("it repairs a stream", async () => {
    const { createGuide, guideFetch } = load();
    const provider = await serve([BAD, GOOD]);
    const guided = guideFetch(await createGuide({ repairs: ["retry"] }));
    const body = JSON.stringify({ model: "m", messages: [], stream: true });
    const response = await guided(`${provider.baseURL}/chat/completions`, { method: "POST", body });
    const events = (await response.text()).match(/(?<=^data: )\{.*/gm).map((data) => JSON.parse(data));
    const text = events.map(({ choices }) => choices[0]?.delta.content ?? "").join("");
    expect(text).toContain(/```.*```/s.exec(GOOD)[0]);
    expect(text).not.toContain(/```.*```/s.exec(BAD)[0]);
  });

  test("it takes a style model and paths in a config, and judges as Node does", async () => {
    const cwd = project({ "a.py": "def f(x):\n    return [y for y in x]\n".repeat(20) });
    const styleModel = JSON.parse(readFileSync((await inNode.train(cwd, join(cwd, "m.json"))).path, "utf8"));
    const config = "schema: strict\noverrides: { 'old/**/*.py': { schema: minimal } }";
    const judge = async ({ createGuide }) => {
      const guide = await createGuide({ config, styleModel });
      const files = ["old/a/b.py", "./new/b.py", "b.ts"];
      const verdicts = await Promise.all(files.map((filename) => guide.check("print(eval(a))\n", { filename })));
      return JSON.stringify([verdicts, await guide.score("x = 1\n")]);
    };
    expect(await judge(load())).toBe(await judge(inNode));
  });

  const SYSTEM_RULES = [
    { type: "query", query: "(call) @match" },
    { type: "ruff", select: ["S"] },
    { type: "custom", plugin: "own.mjs" },
  ];
  test.each([
    ...SYSTEM_RULES.map((check) => [{ rules: { own: rule(check) } }, `rules.own.check: a "${check.type}" check`]),
    [{ schema: "guarded" }, "no-unknown-package.yaml"],
    [{ schema: "team.yaml" }, "Reading /team.yaml"],
    [{ styleModel: "style.json" }, "Reading /style.json"],
    [{ cwd: "app" }, 'the option "cwd"'],
  ])("it refuses %j", async (options, message) => {
    const error = await load()
      .createGuide(options)
      .catch((error) => error);
    expect(error).toMatchObject({ name: "GuideError", kind: "config", message: expect.stringContaining(message) });
    expect(error.message).toContain("browsers and edge runtimes");
  });

  test.each(SYSTEM_RULES)("a $type rule that is off is no obstacle", async (check) => {
    const config = { schema: "minimal", rule_overrides: { own: { enabled: false } } };
    const guide = await load().createGuide({ config, rules: { own: rule(check) } });
    expect((await guide.check("x = 1\n")).status).toBe("passed");
  });

  test("it warns once of the project and of the log, and refuses to train", async () => {
    const { createGuide, train, warnings } = load();
    for (const _ of [1, 2]) {
      const guide = await createGuide({ config: "schema: recommended\nlogging: { enabled: true }" });
      expect((await guide.watch([BAD]).result).verdict.status).toBe("rejected");
    }
    expect(warnings).toEqual([
      expect.stringContaining("no-unknown-package, no-unknown-member: checking imports against the project"),
      expect.stringContaining("Scans are not being logged"),
    ]);
    await expect(train("src", "style.json")).rejects.toThrow("train needs files");
  });

  test.each([
    ["git status", "passed"],
    ["python -c 'eval(x)'", "unchecked"],
  ])("the shell command %s is %s", async (command, status) => {
    const { createGuide, guideFetch } = load();
    const provider = await serve([{ toolCalls: [{ name: "bash", arguments: { command } }] }]);
    const statuses = [];
    const onEvent = ({ type, verdict }) => type === "done" && statuses.push(verdict.status);
    const guided = guideFetch(await createGuide({ onEvent }));
    await guided(`${provider.baseURL}/chat/completions`, { method: "POST", body: '{"model":"m","messages":[]}' });
    expect(statuses).toEqual([status]);
  });
});
