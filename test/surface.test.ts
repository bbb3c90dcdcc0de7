// What is released stays. A line may be added to surface.txt; none may go, and no file in fixtures/v1 may change.
import { join } from "node:path";
import { createGuide } from "guiderail";
import ts from "typescript";
import { expect, test } from "vitest";
import { createProgram } from "../src/cli/program.js";
import { cli, ENTRIES, jsonLines, ROOT } from "./support/project.js";
import { placesOf } from "./support/streams.js";
import { programOf } from "./support/typescript.js";

/** Later exports that share a type with an earlier one. They come last, so that the type stays listed where it was. */
const SPELT_LAST = ["ScriptedHandlers", "scriptedHandlers"];

function exportedNames() {
  const { program, files } = programOf(
    Object.fromEntries(ENTRIES.map((entry, index) => [`entry${index}.ts`, `export * from "${entry}";`])),
  );
  const checker = program.getTypeChecker();
  const isOurs = (symbol) => symbol?.declarations?.some((node) => node.getSourceFile().fileName.includes("dist/types"));
  const seen = new Set();
  // A type that is reached twice is spelt out once.
  const spell = (path, whole) => {
    const parts = whole.isUnion() ? whole.types : [whole];
    const words = parts.filter((part) => part.isStringLiteral()).map(({ value }) => `${path} = "${value}"`);
    return words.concat(
      parts.flatMap((type) => {
        if (checker.isArrayType(type)) return spell(path, checker.getTypeArguments(type)[0]);
        const isMapped = type.objectFlags & ts.ObjectFlags.Mapped;
        if (!(type.isIntersection() || isMapped || isOurs(type.symbol)) || seen.has(type)) return [];
        seen.add(type);
        const kind =
          parts.length > 1 && type.getProperty("type") && checker.getTypeOfSymbol(type.getProperty("type")).value;
        const parameters = type
          .getCallSignatures()
          .flatMap((call) => call.parameters.map((one, index) => [`(${index})`, one]));
        const fields = type
          .getProperties()
          .filter((one) => isOurs(one) || !one.declarations?.length)
          .map((one) => [`${kind ? `[${kind}]` : ""}.${one.name}`, one]);
        const entry = type.getStringIndexType();
        return [...parameters, ...fields]
          .flatMap(([name, one]) => [path + name, ...spell(path + name, checker.getTypeOfSymbol(one))])
          .concat(entry ? spell(`${path}[name]`, entry) : []);
      }),
    );
  };
  return files.flatMap((file, index) =>
    checker
      .getExportsOfModule(checker.getSymbolAtLocation(file))
      .sort((a, b) => SPELT_LAST.includes(a.name) - SPELT_LAST.includes(b.name) || Number(a.name > b.name) || -1)
      .flatMap((alias) => {
        const symbol = alias.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(alias) : alias;
        const type =
          symbol.flags & ts.SymbolFlags.Function
            ? checker.getTypeOfSymbol(symbol)
            : checker.getDeclaredTypeOfSymbol(symbol);
        return [`${ENTRIES[index]}: ${alias.name}`, ...spell(`${ENTRIES[index]}: ${alias.name}`, type)];
      }),
  );
}

test("the public names, fields, values, commands and flags", async () => {
  const flags = createProgram().commands.flatMap((command) => [
    `cli: ${command.name()}`,
    ...command.options.flatMap(({ flags, argChoices = [] }) =>
      ["", ...argChoices.map((choice) => ` = ${choice}`)].map((end) => `cli: ${command.name()} ${flags}${end}`),
    ),
  ]);
  const names = exportedNames();
  expect(names).toContain("guiderail: createGuide");
  await expect(`${[...new Set([...names, ...flags])].sort().join("\n")}\n`).toMatchFileSnapshot("fixtures/surface.txt");
});

test("a version-1 config, schema, rule, style model and log still open, whole", async () => {
  const cwd = join(ROOT, "test/fixtures/v1");
  const guide = await createGuide({ cwd, styleModel: "style.json", styleEnforcement: "log-only" });
  const code = "def run(text):\n    assert text  # TODO\n    return eval(text)\n";
  const verdict = await guide.check(code, { filename: "src/a.py" });
  expect({ schema: verdict.schema, blocking: verdict.summary.blocking, places: placesOf(verdict) }).toEqual({
    schema: "team",
    blocking: 1,
    places: ["no-assert:2", "no-todo:2", "no-eval:3"],
  });
  expect((await guide.check(code, { filename: "vendor/a.py" })).reason).toBe("scope");
  const confidences = [
    (await guide.score(code)).confidence,
    (await guide.score("export const run = (text: string) => Number(text);", { language: "typescript" })).confidence,
    (await guide.score("function run(text) {\n  return Number(text);\n}", { language: "javascript" })).confidence,
  ];
  expect(confidences.map((value) => value.toFixed(3))).toMatchInlineSnapshot(`
    [
      "0.458",
      "0.903",
      "0.586",
    ]
  `);
  expect(
    jsonLines((await cli(["log", "violations.jsonl", "--format", "json"], { cwd })).stdout),
  ).toMatchInlineSnapshot(`
    [
      {
        "attemptsToPass": {
          "1": 1,
        },
        "rejected": 1,
        "rules": [
          {
            "rule": "no-eval",
            "scans": 1,
            "violations": 1,
          },
          {
            "rule": "no-undefined-names",
            "scans": 1,
            "violations": 1,
          },
        ],
        "scans": 2,
        "unreadable": [],
        "unresolved": 1,
      },
    ]
  `);
});
