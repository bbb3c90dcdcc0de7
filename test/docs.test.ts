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

/** The commands and flags that some lines of shell give to Guiderail, and that it does not have. */
function madeUpIn(shell) {
  const { commands } = createProgram();
  const lines = shell.replaceAll("\\\n", "").replace(/(?:^| )#.*/gm, "");
  return [...lines.matchAll(/(?<![\w:/.-])(?<!install |add )guiderail ([a-z][a-z-]*)([^|;&\n]*)/g)].flatMap(
    ([, name, rest]) => {
      const command = commands.find((one) => one.name() === name);
      if (!command) return [name];
      const known = ["--help", ...command.options.flatMap(({ long, short }) => [long, short])];
      const flags = rest.replace(/".*?(?:"|$)|'.*?'/g, "").match(/(?<= )--?[a-z-]+/g) ?? [];
      return flags.filter((flag) => !known.includes(flag)).map((flag) => `${name} ${flag}`);
    },
  );
}

test("a made-up command or flag is noticed", () => {
  const shell =
    "npm install guiderail openai\nnpx guiderail polish\nguiderail check --fix --hard && guiderail tidy src";
  expect(madeUpIn(shell)).toEqual(["polish", "check --hard", "tidy"]);
});

test("each command, flag and script exists", () => {
  const inProse = PAGES.flatMap((page) => read(page).match(/(?<=`)(?:npx )?guiderail [^`\n]+(?=`)/g) ?? []);
  const shell = [...blocksIn("sh").map(({ code }) => code), ...inProse].join("\n");
  expect(madeUpIn(shell)).toEqual([]);
  expect(shell).toContain("guiderail check");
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
