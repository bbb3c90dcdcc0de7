// Statement boundaries in random programs, against each language's own tools.
import ts from "typescript";
import { expect, test } from "vitest";
import { fenced } from "./support/answers.js";
import { cases } from "./support/fuzz.js";
import { execute } from "./support/project.js";
import { collect, guide, ofType, randomChunks } from "./support/streams.js";

/** Its statements. Its verdict must be that of the file, and valid. */
async function stream(code, language, random) {
  const events = await collect(guide.watch(randomChunks(fenced(code, language), random), { mode: "soft" }));
  const [{ verdict }] = ofType(events, "verdict");
  expect(
    verdict.violations.filter(({ rule }) => rule === "valid-syntax"),
    code,
  ).toEqual([]);
  expect(verdict, code).toEqual(await guide.check(code, { language }));
  return ofType(events, "statement");
}

function pythonProgram({ below, pick, some }) {
  const atoms = [
    "a",
    "1.5",
    "'#'",
    '"\\""',
    "'''x\n  ''\n'''",
    'r"\\\\"',
    '"a\\\nb"',
    "f'{a!r:>{b}} {{'",
    'f"""{a}\n"""',
    "'🧮'",
    "b'('",
  ];
  const expression = (depth) => {
    const inner = () => expression(depth + 1);
    const gap = () => pick(["", " ", "\n", "  # ) ' \n\t"]);
    return depth > 2
      ? pick(atoms)
      : pick([
          () => pick(atoms),
          () => `f(${gap()}${some(2, inner).join(`,${gap()}`)}${gap()})`,
          () => `{${gap()}${inner()}:${gap()}[${inner()}]}`,
          () => `${inner()} + \\\n${inner()}`,
          () => `(lambda:${gap()}${inner()})`,
        ])();
  };
  const simple = () =>
    pick([() => `x = ${expression(0)}`, () => `f(${expression(0)})`, () => "pass; pass", () => "import os  # \\"])();
  const unit = pick(["    ", "\t", " "]);
  const body = (indent, depth) => [0, ...some(2, () => 0)].map(() => statement(indent, depth)).join("");
  const statement = (indent, depth) => {
    const suite = (header) =>
      `${indent}${header}:${below(4) ? `\n${body(indent + unit, depth + 1)}` : ` ${simple()}\n`}`;
    const lead = pick(["", "", "", "\n", "# '''\n"]);
    return (
      lead +
      (depth > 1 || below(2)
        ? `${indent}${simple()}\n`
        : pick([
            () => suite(`if ${expression(1)}`) + some(1, () => suite("elif b")) + some(1, () => suite("else")),
            () => suite("try") + suite("except (A,\n B)") + some(1, () => suite("finally")),
            () => `${some(1, () => `${indent}@f(\n1)\n`)}${suite(`def g(a=${expression(2)})`)}`,
            () => suite("with a as b"),
          ])())
    );
  };
  return body("", 0).slice(0, -1);
}

test("Python's statements end where CPython's tokenizer ends its logical lines", async () => {
  const programs = [...cases(300)].map((dice) => ({ code: pythonProgram(dice), random: dice.random }));
  const input = JSON.stringify(programs.map(({ code }) => `${code}\n`));
  const reference = JSON.parse((await execute("python3", ["test/support/statements.py"], { input })).stdout);
  for (const [index, { code, random }] of programs.entries()) {
    const spans = (await stream(code, "python", random)).map(({ line, text }) => [
      line,
      line + text.split("\n").length - 1,
    ]);
    const ends = spans.filter(([, end], at) => spans[at + 1]?.[0] !== end).map(([, end]) => end);
    // A decorator is a part of its definition's header.
    const lines = code.split("\n");
    expect(ends, code).toEqual(reference[index].filter((line) => !lines[line - 2]?.endsWith("@f(")));
  }
});

function scriptProgram({ below, pick, some }) {
  const atoms = [
    "a",
    "'}'",
    "`x\n$" + "{`}`}`",
    "/[/{]'/g",
    "b / 2 / c",
    "(<p a='{'>it's {a}\n// b</p>)",
    "g<\n A,\n { b: 1;\n c?: 2\n }\n>(1)",
    "a <= b",
    "(a as T[])",
    "a!",
  ];
  const expression = (depth) => {
    const inner = () => expression(depth + 1);
    const gap = () => pick(["", " ", "\n", " // } '\n", "/* {\n */"]);
    return depth > 2
      ? pick(atoms)
      : pick([
          () => pick(atoms),
          () => `f(${gap()}${some(2, inner).join(`,${gap()}`)}${gap()})`,
          () => `f({${gap()}k:${gap()}${inner()}${gap()}})`,
          () =>
            `f(a)${gap()}.then(${pick(["(b) =>", "async <T,>(b: T): Promise<T> =>", "function (b)"])} ${block(depth + 1)})${gap()}.end()`,
          () => `f(${inner()})${gap()} ? a${gap()} :${gap()} ${inner()}`,
          () => `f(<T,>(b: T) =>${gap()} ${inner()})`,
        ])();
  };
  const simple = (depth, starts = ["const x = ", "x = ", "void "]) =>
    `${pick(starts)}${expression(depth)}${pick([";", ""])}\n`;
  const block = (depth) => `{\n${some(2, () => statement(depth)).join("")}}`;
  const statement = (depth) =>
    depth > 1 || below(2)
      ? simple(depth + 1)
      : `${pick([
          () =>
            `if (${expression(2)}) ${block(depth + 1)}${some(1, () => `${pick([" ", "\n"])}else ${block(depth + 1)}`)}`,
          () => `if (a)\n${simple(2, ["x = "])}else ${simple(2, ["x = "])}`,
          () => `try ${block(depth + 1)}\ncatch ${block(depth + 1)}`,
          () => `do ${block(depth + 1)}\nwhile (a)`,
          () => `switch (a) {\ncase 1:\n${simple(2)}default: ${block(depth + 1)}\n}`,
          () => `class C<T> {\n@d\nm(): { a: 1 } ${block(depth + 1)}\n}`,
          () => "type U =\n| { a: 1 }\n| B<\nC\n>",
        ])()}\n`;
  return [0, ...some(3, () => 0)]
    .map(() => statement(0))
    .join("")
    .slice(0, -1);
}

test("TypeScript's statements start where its compiler says", async () => {
  for (const dice of cases(200)) {
    const code = scriptProgram(dice);
    const file = ts.createSourceFile("a.tsx", code, ts.ScriptTarget.Latest);
    expect(file.parseDiagnostics.length, code).toBe(0);
    const expected = [];
    const visit = (node) => {
      if (ts.isVariableStatement(node) || ts.isExpressionStatement(node)) {
        const { line, character } = file.getLineAndCharacterOfPosition(node.getStart(file));
        expected.push(`${line + 1}:${character + 1}`);
      }
      node.forEachChild(visit);
    };
    visit(file);
    const found = (await stream(code, "tsx", dice.random)).filter(({ text }) => /^(?:const x|x =|void)/.test(text));
    expect(
      found.map(({ line, column }) => `${line}:${column}`),
      code,
    ).toEqual(expected);
  }
});
