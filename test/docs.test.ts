// The code in the README and docs/ is compiled, loaded or parsed, and their links lead somewhere.
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import ts from "typescript";
import { expect, test } from "vitest";
import manifest from "../package.json" with { type: "json" };
import { createProgram } from "../src/cli/program.js";
import { cli, project, ROOT } from "./support/project.js";
import { programOf } from "./support/typescript.js";

// The examples in the references are run by the tests of the rules and the idioms.
const PAGES = [
  "README.md",
  ...readdirSync(join(ROOT, "docs"))
    .filter((name) => /(?<!-reference)\.md$/.test(name))
    .map((name) => `docs/${name}`),
];
const read = (page) => readFileSync(join(ROOT, page), "utf8");
const BLOCKS = PAGES.flatMap((page) =>
  [...read(page).matchAll(/^(`{3,})(\w+)\n(.*?)^\1$/gms)].map(([, , label, code]) => ({ page, label, code })),
);
const blocksIn = (...labels) => BLOCKS.filter(({ label }) => labels.includes(label));

/** What a snippet may take as given. */
const GIVEN = `
declare const guide: import("guiderail").Guide;
declare const model: string;
declare const messages: import("openai").OpenAI.ChatCompletionMessageParam[];
declare const textDeltas: AsyncIterable<string>;
declare function callMyModel(attempt: import("guiderail").Attempt): AsyncIterable<string>;`;

test("TypeScript compiles against the built package", () => {
  const snippets = blocksIn("ts").map(({ page, code }, index) => [`${page}.${index}.ts`, `${code}\nexport {};`]);
  const { program, files } = programOf({ "given.d.ts": GIVEN, ...Object.fromEntries(snippets) });
  const errors = files.flatMap((file) => ts.getPreEmitDiagnostics(program, file));
  expect(
    errors.map(({ file, messageText }) => `${file?.fileName}: ${ts.flattenDiagnosticMessageText(messageText, " ")}`),
  ).toEqual([]);
  expect(snippets.length).toBeGreaterThan(5);
});

test("each config, schema, rule and plugin loads, and each rule's examples hold", async () => {
  const named = blocksIn("yaml", "python", "js").flatMap(({ code }) => {
    const name = /^(?:#|\/\/) (\S+)\n/.exec(code)?.[1];
    return name ? [[name, code]] : [];
  });
  const others = Object.fromEntries([...named, ["style.json", read("test/fixtures/v1/style.json")]]);
  for (const [, config] of named.filter(([name]) => name === ".gate_schema.yaml")) {
    const { code, stdout, stderr } = await cli(["lint-rules"], {
      cwd: project({ ...others, ".gate_schema.yaml": config }),
    });
    expect(code, stdout + stderr).toBe(0);
  }
  expect(Object.keys(others)).toContain(".gate_schema.yaml");
});

test("each command, flag and script exists", () => {
  const shell = blocksIn("sh")
    .map(({ code }) => code.replaceAll("\\\n", ""))
    .join("");
  const { commands } = createProgram();
  for (const [line, name] of shell.matchAll(/\bguiderail ([a-z-]+).*/g)) {
    const known = commands
      .find((command) => command.name() === name)
      ?.options.flatMap(({ long, short }) => [long, short]);
    expect(known, line).toEqual(
      expect.arrayContaining(line.replace(/".*?"| #.*/g, "").match(/(?<= )--?[a-z-]+/g) ?? []),
    );
  }
  for (const [, script] of PAGES.map(read)
    .join("")
    .matchAll(/npm run ([\w:-]+)/g))
    expect(manifest.scripts).toHaveProperty([script]);
});

test.each(PAGES)("the links in %s", (page) => {
  for (const [link, file, anchor] of read(page).matchAll(/\]\((?!http)([\w./-]*)(?:#([\w-]+))?\)/g)) {
    const target = file ? join(dirname(page), file) : page;
    expect(existsSync(join(ROOT, target)), link).toBe(true);
    if (anchor)
      expect(
        read(target)
          .match(/(?<=^#+ ).*/gm)
          .map((title) =>
            title
              .toLowerCase()
              .replace(/[^\w -]/g, "")
              .replaceAll(" ", "-"),
          ),
      ).toContain(anchor);
  }
});
