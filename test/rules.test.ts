import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { createGuide } from "guiderail";
import { describe, expect, test } from "vitest";
import { parse } from "yaml";
import { fenced } from "./support/answers.js";
import { project, ROOT } from "./support/project.js";
import { blocksOf, guide, randomChunks, rulesOf, seededRandom } from "./support/streams.js";

describe.each(readdirSync(join(ROOT, "rules")))("%s", (file) => {
  const id = file.replace(".yaml", "");
  const { examples, languages = ["python"] } = parse(readFileSync(join(ROOT, "rules", file), "utf8"));
  const cases = ["fail", "pass"].flatMap((kind) =>
    // The examples of a rule about edits are run by `test-rule`, in giving-up.test.ts.
    examples[kind]
      .filter((example) => example.before === undefined)
      .map((example) => ({
        kind,
        code: example.code ?? example,
        params: example.params ?? {},
        files: example.files,
        language: example.language ?? languages[0],
      })),
  );

  if (cases.length === 0) return void test("has examples of edits", () => expect(examples.fail).not.toEqual([]));

  test.each(cases)("$kind: $code", async ({ kind, code, language, params, files }) => {
    const cwd = project({
      ...files,
      "schemas/one.yaml": `rules: [{ id: ${id}, enabled: true, params: ${JSON.stringify(params)} }]`,
    });
    const alone = await createGuide({ schema: "one", cwd });
    const { violations } = await alone.check(code, { language });
    expect([...new Set(rulesOf({ violations }))]).toEqual(kind === "fail" ? [id] : []);
    for (const { message, fix } of violations) expect(message + fix).not.toMatch(/\{\w+\}/);

    const [streamed] = await blocksOf(
      randomChunks(fenced(code.trimEnd(), language), seededRandom(code.length)),
      {},
      alone,
    );
    expect(streamed.verdict.violations).toEqual(violations);
  });
});

test("a verdict names the place, the fault and the fix", async () => {
  expect(await guide.check("import os\n\ndef f(a=[]):\n    return os\n", { filename: "src/app.py" })).toEqual({
    status: "rejected",
    file: "src/app.py",
    schema: "recommended",
    violations: [
      {
        rule: "no-mutable-default",
        severity: "block",
        line: 3,
        column: 9,
        endLine: 3,
        endColumn: 11,
        source: "def f(a=[]):",
        message: "MutableDefaultError: the default of 'a' is shared between calls",
        fix: "Default 'a' to None, and make the value inside the function.",
      },
    ],
    summary: { blocking: 1, warnings: 0, total_rules: 18 },
  });
});

test("a language with no rules is unchecked", async () => {
  expect(await guide.check("fn main() {}", { filename: "main.rs" })).toMatchObject({
    status: "unchecked",
    reason: "language",
  });
});

// Put together here, so that no scanner takes this file for a leak.
test.each([
  ["sk-proj-", "Zq81LmN0pXw3Rt7Yb2Vc9Kd4"],
  ["AKIA", "Q3ZL7XW2PN5RT8YB"],
  ["ghp_", "Zq81LmN0pXw3Rt7Yb2Vc9Kd4Fg6Hj5Sa1Ue0"],
  ["-----BEGIN RSA PRIVATE ", "KEY-----\\nMIIEowIBAAKCAQEAq7Zp2Lx9Vb4Nw8Rt1Ky6Zq81LmN0pXw3"],
])("a credential that starts %s is blocked under any name, and is not quoted", async (start, rest) => {
  const verdict = await guide.check(`value = "${start}${rest}"`);
  expect(rulesOf(verdict)).toEqual(["no-secrets"]);
  expect(verdict.violations[0].message).not.toContain(rest);
});
