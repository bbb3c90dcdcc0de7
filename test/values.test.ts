// A config, rules and a style model that are passed to createGuide as values.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { createGuide, train } from "guiderail";
import { expect, test } from "vitest";
import { stringify } from "yaml";
import { project } from "./support/project.js";

const NO_TODO = { check: { type: "pattern_exists", pattern: "TODO", expect: "absent" }, error: { message: "Do it." } };
const CODE = "# TODO\nx = eval(input())\n";

async function broken(options) {
  const { violations } = await (await createGuide(options)).check(CODE);
  return violations.map(({ rule, severity }) => `${rule} ${severity}`).sort();
}

test.each([
  ["objects", (value) => value],
  ["YAML", stringify],
  ["YAML with a BOM and CRLF", (value) => `\uFEFF${stringify(value).replaceAll("\n", "\r\n")}`],
])("a config and rules as %s", async (_, write) => {
  const config = write({ schema: "recommended", rule_overrides: { "no-eval": { severity: "warn" } } });
  expect(await broken({ config, rules: { own: write(NO_TODO) } })).toEqual(["no-eval warn", "own block"]);
});

test.each([
  ["with no config", {}, ["no-eval block", "own block"]],
  ["under a named schema", { schema: "recommended" }, ["no-eval block", "own block"]],
  [
    "that the config turns off",
    { config: "schema: recommended\nrule_overrides: { own: { enabled: no } }" },
    ["no-eval block"],
  ],
  ["that is off by its defaults", { rules: { own: { ...NO_TODO, defaults: { enabled: false } } } }, ["no-eval block"]],
  ["that a schema lists", { config: { rules: [{ id: "own", severity: "warn" }] } }, ["own warn"]],
  [
    "in place of a built-in one",
    { rules: { "no-eval": { ...NO_TODO, defaults: { severity: "warn" } } } },
    ["no-eval warn"],
  ],
])("a rule %s", async (_, options, expected) => {
  expect(await broken({ rules: { own: NO_TODO }, ...options })).toEqual(expected);
});

test("a config that is given replaces the one on disk, and can name the rules beside it", async () => {
  const cwd = project({ ".gate_schema.yaml": "not: [valid", "rules/own.yaml": stringify(NO_TODO) });
  const config = { schema: "recommended", rule_overrides: { own: { enabled: true } } };
  expect(await broken({ cwd, config })).toEqual(["no-eval block", "own block"]);
});

test("a parsed style model scores as its file does, and stands in for the one that a config names", async () => {
  const cwd = project({ "a.py": "def f(x):\n    return [y for y in x]\n".repeat(20) });
  const { path } = await train(cwd, join(cwd, "m.json"));
  const styleModel = JSON.parse(readFileSync(path, "utf8"));
  const score = async (options) => (await createGuide(options)).score("def g(x):\n    return [y for y in x]\n");
  const expected = await score({ styleModel: path });
  expect(await score({})).not.toEqual(expected);
  expect(await score({ styleModel })).toEqual(expected);
  const rule_overrides = { "style-conventions": { enabled: true, params: { model: "absent.json" } } };
  const config = { schema: "recommended", rule_overrides };
  for (const styleEnforcement of [undefined, "strict"])
    expect((await score({ styleModel, config, styleEnforcement })).confidence).toBe(expected.confidence);
});

const circular = { schema: "minimal" };
circular.overrides = circular;
test.each([
  [{ config: "schema: minimal\nrule_overrides:\n  no-evil: {}" }, 'config:3: unknown rule "no-evil"'],
  [{ config: { schema: "minimal", rule_overrides: { "no-evil": {} } } }, "config.rule_overrides.no-evil: unknown rule"],
  [{ config: "schema: minimal\n\tx: 1" }, "config:2: broken YAML"],
  [{ config: "" }, 'config:1: "schema" is missing'],
  [{ config: ".gate_schema.yaml" }, 'config: ".gate_schema.yaml" is a path'],
  [{ config: circular }, "config: Converting circular structure"],
  [{ config: Buffer.from("schema: minimal") }, '"config" must be YAML text or a plain object'],
  [{ config: null }, '"config" must be YAML text or a plain object'],
  [{ config: "schema: minimal", schema: "strict" }, "not both"],
  [{ rules: { own: "error: { message: m }\ncheck: { type: quarry }" } }, 'rules.own:2: unknown check type "quarry"'],
  [{ rules: { own: { check: NO_TODO.check } } }, 'rules.own.error: "error" is missing'],
  [{ rules: { own: { ...NO_TODO, check: { pattern: /TODO/ } } } }, 'rules.own: "pattern" is of type RegExp'],
  [{ rules: { own: undefined } }, '"rules.own"'],
  [{ rules: [NO_TODO] }, "whose keys are the rules' ids"],
  [{ rules: new Map([["own", NO_TODO]]) }, "whose keys are the rules' ids"],
  [{ rules: { "valid-syntax": NO_TODO } }, "is part of every schema"],
  [{ styleModel: {} }, "styleModel: this is not a Guiderail style model"],
  [{ styleModel: { format: "guiderail-style-model", version: 1 } }, "styleModel: the style model is damaged: order"],
  [{ styleModel: Promise.resolve({}) }, '"styleModel" must be a path or a plain object'],
])("a wrong value is named: case %#", async (options, message) => {
  await expect(createGuide(options)).rejects.toMatchObject({
    kind: "config",
    message: expect.stringContaining(message),
  });
});
