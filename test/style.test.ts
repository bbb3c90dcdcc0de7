import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { createGuide, train } from "guiderail";
import { describe, expect, test } from "vitest";
import { fenced } from "./support/answers.js";
import { corpus, writeFunction } from "./support/corpus.js";
import { cli, execute, jsonLines, project } from "./support/project.js";
import { collect, ofType, guide as plainGuide, seededRandom } from "./support/streams.js";

const [FLAT, NESTED] = [writeFunction("flat"), writeFunction("nested")];

async function trained(files = {}) {
  const cwd = project({ ...corpus("flat"), ...corpus("nested"), "a.py": FLAT, "b.py": NESTED, ...files });
  for (const style of ["flat", "nested"]) await train(join(cwd, style), join(cwd, `${style}.json`));
  const read = (name) => readFileSync(join(cwd, name), "utf8");
  return {
    cwd,
    read,
    run: (...args) => cli(args, { cwd }),
    guide: (options) => createGuide({ cwd, styleModel: "flat.json", ...options }),
  };
}

test.each([
  ["flat", FLAT, NESTED, "list-comprehension"],
  ["nested", NESTED, FLAT, "loop-transform"],
])("a model of %s code ranks the other style lower, and names the idiom to use", async (style, own, other, idiom) => {
  const guide = await (await trained()).guide({ styleModel: `${style}.json` });
  const [good, bad] = [await guide.score(own), await guide.score(other)];
  expect({
    goodIsHigh: good.confidence > 0.5,
    badIsLow: bad.confidence < 0.3,
    goodIsBetterCovered: good.coverage > bad.coverage,
  }).toEqual({ goodIsHigh: true, badIsLow: true, goodIsBetterCovered: true });
  expect(good.hints).toEqual([]);
  expect(bad.hints.map(({ preferred }) => preferred)).toEqual([idiom]);
});

test("fresh code in the codebase's own style rarely falls below the thresholds", async () => {
  const guide = await (await trained()).guide();
  const random = seededRandom(99);
  const scores = await Promise.all(Array.from({ length: 200 }, () => guide.score(writeFunction("flat", random))));
  const below = (line) => scores.filter(({ confidence }) => confidence < line).length / scores.length;
  expect({ fewAreVeryLow: below(0.3) <= 0.05, fewAreLow: below(0.5) <= 0.2 }).toEqual({
    fewAreVeryLow: true,
    fewAreLow: true,
  });
});

test("each transition has its place, its probability and what was expected", async () => {
  const { guide } = await trained();
  const { transitions, levels } = await (await guide()).score(NESTED);
  const step = transitions.find(({ pattern }) => pattern === "init-empty-list");
  expect(step).toMatchObject({ level: "semantic", line: 6, column: 13, known: false });
  expect({ expected: step.expected[0].pattern, isSurprising: step.probability < 0.01 }).toEqual({
    expected: "return-list",
    isSurprising: true,
  });
  const alone = await (await guide({ styleWeights: { syntax: 0, semantic: 1 } })).score(NESTED);
  expect(alone.confidence).toBe(levels.semantic);
});

describe("enforcement", () => {
  test.each([
    [undefined, "passed", ["warn"]],
    ["strict", "rejected", ["block"]],
    ["log-only", "passed", []],
  ])("%s, in a file and in a stream", async (styleEnforcement, status, severities) => {
    const guide = await (await trained()).guide({ styleEnforcement });
    for (const verdict of [await guide.check(NESTED), (await guide.watch(fenced(NESTED.trimEnd())).result).verdict]) {
      expect([
        verdict.status,
        verdict.violations.filter(({ rule }) => rule === "style-confidence").map(({ severity }) => severity),
      ]).toEqual([status, severities]);
    }
  });

  test("a retry is told the codebase's conventions", async () => {
    const guide = await (await trained()).guide({ styleEnforcement: "strict" });
    const events = await collect(guide.generate(({ number }) => fenced(number === 1 ? NESTED : FLAT)));
    expect(ofType(events, "retry").map(({ feedback }) => feedback.match(/Line \d+: .*comprehension/g).length)).toEqual([
      1,
    ]);
  });

  test("the config can switch the rule on, and streams are then scored by its model", async () => {
    const config =
      "schema: recommended\nrule_overrides:\n  style-confidence: { enabled: true, params: { model: flat.json, enforcement: strict } }";
    const { run, guide } = await trained({ ".gate_schema.yaml": config });
    expect({ codeOfA: (await run("check", "a.py")).code, codeOfB: (await run("check", "b.py")).code }).toEqual({
      codeOfA: 0,
      codeOfB: 1,
    });
    expect((await (await guide({ styleModel: undefined })).score(NESTED)).hints).toHaveLength(1);
  });

  test("the bundled model warns of nothing", async () => {
    expect((await plainGuide.check("A=1;B=(A)*(A);B=(B)**2")).violations).toEqual([]);
  });
});

describe("training", () => {
  test("a model holds nothing of the code, and is the same for any number of workers", async () => {
    const cwd = project(corpus("nested", "zq_folder", 40, 110));
    const models = [];
    for (const workers of [1, 2])
      models.push(readFileSync((await train(cwd, join(project(), "out"), { workers })).path, "utf8"));
    expect(models[0]).toBe(models[1]);
    expect(models[0]).not.toMatch(/zq_|find_|parcel/);
  });

  test("bad files are skipped and named, a small codebase is warned of, and none is an error", async () => {
    const cwd = project({
      "src/ok.py": FLAT,
      "src/broken.py": "\ndef f(:",
      "src/bytes.py": Buffer.from([0xe9]),
      "src/gen/x.py": FLAT,
      "empty/readme.md": "",
    });
    const { stdout, stderr } = await cli(["train", "src", "models", "--exclude", "gen"], { cwd });
    expect(stdout).toBe("Wrote models/style-model.json: 8 statements in 1 python file; 2 files skipped\n");
    expect(stderr).toMatch(/skipped src\/broken.py:2: .*\nskipped src\/bytes.py:1: .*\nwarning: This is too small/);
    expect(await cli(["train", "empty", "m.json"], { cwd })).toMatchObject({
      code: 2,
      stderr: expect.stringContaining("No code to train on"),
    });
    expect((await cli(["train", "src/gen", "src/ok.py"], { cwd })).code).toBe(2);
    expect(readFileSync(join(cwd, "src/ok.py"), "utf8")).toBe(FLAT);
  });

  test.each([
    [{ modelType: "ast", order: 1 }, ["syntax"]],
    [{ modelType: "semantic", order: 3, minCount: 2 }, ["semantic"]],
  ])("%j still tells the styles apart", async (options, levels) => {
    const cwd = project(corpus("flat"));
    const guide = await createGuide({ styleModel: (await train(cwd, join(cwd, "m.json"), options)).path });
    const [own, other] = [await guide.score(FLAT), await guide.score(NESTED)];
    expect({ levels: Object.keys(own.levels), prefersOwn: own.confidence > other.confidence }).toEqual({
      levels,
      prefersOwn: true,
    });
  });

  test.each([
    [(text) => text.slice(0, 500), "it is not JSON"],
    [() => "{}", "not a Guiderail style model"],
    [(text) => text.replace('"version": 1', '"version": 2'), "is version 2, and this Guiderail reads up to 1. Upgrade"],
    [(text) => text.replace(/("guard-clause": )\d+/, "$1-1"), "languages.python.idioms is missing or wrong"],
    [(text) => text.replace(/("start start": "\S+ )\d+/, "$1x"), 'semantic["start start"] is missing or wrong'],
    [(text) => text.replace('"between"', '"b"'), "calibration.syntax is missing or wrong"],
  ])("a damaged model is refused: %#", async (damage, reason) => {
    const { cwd, read, guide } = await trained();
    writeFileSync(join(cwd, "flat.json"), damage(read("flat.json")));
    await expect(guide()).rejects.toThrow(reason);
  });
});

describe("commands", () => {
  test("validate lists the least idiomatic first, and its page keeps source as text", async () => {
    const { run, read } = await trained({ "c<i>.py": `${FLAT}    # </script><img src=x onerror="alert(1)">\n` });
    const { stdout, code } = await run(
      "validate",
      "flat.json",
      "a.py",
      "b.py",
      "c<i>.py",
      "--format",
      "json",
      "--html",
      "r.html",
    );
    expect([jsonLines(stdout)[0], code]).toMatchObject([{ file: "b.py", passed: false }, 1]);
    expect(read("r.html")).toContain("# &#60;/script&#62;&#60;img");
    expect(read("r.html")).not.toMatch(/<\/?script|<img|<i>/);
    expect((await run("validate", "flat.json", "b.py", "--threshold", "0")).code).toBe(0);
  });

  test("query, stats, compare and style-guide describe a model", async () => {
    const { run } = await trained();
    const json = async (...args) => jsonLines((await run(...args, "--format", "json")).stdout);
    expect(await json("query", "flat.json", "if x is None:", "--top-k", "1")).toMatchObject([
      { pattern: "guard-clause" },
    ]);
    expect(await json("stats", "flat.json")).toMatchObject([
      { files: 20, statements: 800, calibrated: true, idioms: { "guard-clause": 200 } },
    ]);
    expect(await json("compare", "flat.json", "nested.json")).toContainEqual({
      language: "python",
      idiom: "guard-clause",
      a: 250,
      b: 0,
    });
    expect((await run("style-guide", "flat.json", "flat")).stdout).toMatch(
      /^# Style guide\n[\s\S]*### Quotes\n\nWrite strings in double quotes. From `flat\/zq_module_0.py`:\n\n```python\n.*"zq_literal"/,
    );
  });

  test("merged shards have the counts of the whole", async () => {
    const { run, read } = await trained();
    await run("merge", "flat.json", "nested.json", "merged.json");
    await run("train", "flat", "nested", "whole.json");
    const counts = (name) => ({ ...JSON.parse(read(name)).languages.python, calibration: undefined });
    expect(counts("merged.json")).toEqual(counts("whole.json"));
    await run("train", "flat", "one.json", "--order", "1");
    expect((await run("merge", "flat.json", "one.json", "x.json")).stderr).toContain("one.json: its order differs");
  });

  test("both exports run alone, and give the library's probability", async () => {
    const { run, cwd, guide } = await trained();
    const { context, pattern, probability } = (await (await guide()).score(FLAT)).transitions.find(
      (step) => step.pattern === "guard-clause",
    );
    await run("export", "flat.json", "--to", "esm", "-o", "m.mjs");
    await run("export", "flat.json", "-o", "m.py");
    const call = `lookup(${JSON.stringify(context)})["${pattern}"]`;
    const outputs = [
      await execute(process.execPath, ["-e", `import("./m.mjs").then((m) => console.log(m.${call}))`], { cwd }),
      await execute("python3", ["-c", `import m; print(m.${call})`], { cwd }),
    ];
    for (const { stdout } of outputs) expect(Number(stdout)).toBeCloseTo(probability, 4);
  });
});

test("a slip in a command's arguments is named, and costs no model", async () => {
  const { run, read } = await trained();
  const model = read("flat.json");
  for (const [args, reason] of [
    [["export", "flat.json", "-o", "flat.json"], "Choose another name"],
    [["validate", "flat", "flat.json"], "Name the model first"],
    [["query", "flat.json", "guard-clase"], 'Did you mean "guard-clause"?'],
    [["query", "flat.json", "for (const a of b) {"], "--language"],
  ])
    expect(await run(...args)).toMatchObject({ code: 2, stderr: expect.stringContaining(reason) });
  expect(read("flat.json")).toBe(model);
});
