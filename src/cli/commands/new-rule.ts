import { existsSync } from "node:fs";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { parse, stringify } from "yaml";
import { GuideError } from "../../errors.js";
import { shortPath } from "../../gate/config/library.js";
import { Policy } from "../../gate/config/policy.js";
import { RuleShape } from "../../gate/config/shapes.js";
import { YamlFile } from "../../gate/config/yaml-file.js";
import { tryExamples } from "../../gate/rule-trial.js";
import { nodeHost } from "../../node/host.js";
import { writeAtomically } from "../../node/write.js";
import { projectLibrary } from "../project.js";
import { EXIT, type ExitCode, say } from "../terminal.js";

type Answers = Record<string, string | undefined>;

interface Question {
  key: string;
  prompt: string;
  fallback?: string;
}

const expectQuestion = { key: "expect", prompt: "Must it be absent or present?", fallback: "absent" };

/** What to ask for each type of check. The others take their parameters from `--param`. */
const CHECK_QUESTIONS: Readonly<Record<string, readonly Question[]>> = {
  pattern_exists: [{ key: "pattern", prompt: "Text or regex to look for" }, expectQuestion],
  query: [{ key: "query", prompt: "tree-sitter query" }, expectQuestion],
  ruff: [{ key: "select", prompt: "Ruff codes, separated by commas" }],
  custom: [{ key: "plugin", prompt: "Plugin file, in plugins/" }],
};

export async function run(
  given: string | undefined,
  { param = [], ...flags }: { param?: string[] },
): Promise<ExitCode> {
  const answers: Answers = { id: given, ...flags };
  const implied = Object.entries(CHECK_QUESTIONS).find(([, [first]]) => first && answers[first.key])?.[0];
  answers.type ??= implied;
  // Flags that say what to check leave nothing that has to be asked.
  const terminal =
    given && (implied || param.length > 0)
      ? undefined
      : createInterface({ input: process.stdin, output: process.stderr });
  const lines = terminal?.[Symbol.asyncIterator]();
  const ask = async ({ key, prompt, fallback }: Question): Promise<string> => {
    if (answers[key] === undefined && terminal && lines) {
      process.stderr.write(`${prompt}${fallback ? ` [${fallback}]` : ""}: `);
      answers[key] = (await lines.next()).value?.trim() || undefined;
    }
    const answer = answers[key] ?? fallback;
    if (answer === undefined)
      throw new GuideError(
        "input",
        `new-rule: no ${key} was given. Answer the question, or pass ${key === "id" ? "it" : `--${key}`}.`,
      );
    return answer;
  };
  try {
    return await create(ask, answers, param);
  } finally {
    terminal?.close();
  }
}

async function create(
  ask: (question: Question) => Promise<string>,
  answers: Answers,
  params: readonly string[],
): Promise<ExitCode> {
  const library = projectLibrary();
  const id = await ask({ key: "id", prompt: "Rule id, such as no-todo" });
  if (!/^\w[\w-]*$/.test(id))
    throw new GuideError("input", `new-rule: "${id}" cannot be a rule's id. Use letters, digits and dashes.`);
  const path = join(library.folders[0] as string, "rules", `${id}.yaml`);
  if (existsSync(path) || existsSync(path.replace(/yaml$/, "yml")))
    throw new GuideError("input", `${shortPath(nodeHost, path)} is already there. Edit it, or choose another id.`);
  if (
    library.names("rules").includes(id) &&
    Policy.read(nodeHost, undefined, process.cwd()).schema.rules.some((rule) => rule.id === id)
  )
    throw new GuideError(
      "input",
      `new-rule: a rule "${id}" is in force, and this one would take its place. Choose another id.`,
    );

  const type = await ask({
    key: "type",
    prompt: `Type of check (${Object.keys(CHECK_QUESTIONS).join(", ")})`,
    fallback: "pattern_exists",
  });
  const check: Record<string, unknown> = { type };
  for (const question of CHECK_QUESTIONS[type] ?? []) {
    const answer = await ask(question);
    check[question.key] = question.key === "select" ? answer.split(/[\s,]+/) : answer;
  }
  for (const [key = "", value = ""] of params.map((pair) => pair.split(/=(.*)/s)))
    check[key] = parse(value, { logLevel: "silent" }) ?? value;
  const message = await ask({
    key: "message",
    prompt: "Message",
    fallback: type === "ruff" ? "{code}: {message}" : `Line {line} breaks the rule ${id}`,
  });
  const fix = await ask({ key: "fix", prompt: "How to fix it, for the model", fallback: "" });
  const severity = await ask({ key: "severity", prompt: "Severity (block, warn)", fallback: "block" });
  const examples = Object.fromEntries(
    (["fail", "pass"] as const).map((kind) => [kind, [answers[`${kind}Example`]].filter(Boolean)]),
  );
  const rule = {
    name: answers.name ?? id,
    description: answers.description ?? "",
    languages: answers.languages?.split(","),
    check,
    error: { message, fix },
    defaults: { severity },
    examples,
  };
  const text = `# yaml-language-server: $schema=../node_modules/guiderail/schemas/json/rule.json\n${stringify(rule, { lineWidth: 0 })}`;

  const file = new YamlFile(`${shortPath(nodeHost, path)} (not written)`, text);
  const wrong = (await tryExamples(id, file, library)).find(({ ok }) => !ok);
  if (wrong)
    throw new GuideError(
      "input",
      `new-rule: the --${wrong.expected}-example does not ${wrong.expected}. Correct it, or the check.`,
    );
  await writeAtomically(path, text);
  say(
    `Wrote ${shortPath(nodeHost, path)}, for ${file.read(RuleShape).languages.join(", ")}. Switch it on with: guiderail enable-rule ${id}`,
  );
  return EXIT.passed;
}
