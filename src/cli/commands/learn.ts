import { existsSync } from "node:fs";
import { dirname, join, relative, resolve, sep } from "node:path";
import { GuideError } from "../../errors.js";
import { choicesNamed, unknownChoice } from "../../gate/checks/conventions.js";
import { openYaml, shortPath } from "../../gate/config/library.js";
import { CONFIG_NAME, DEFAULT_SCHEMA, findConfig, Policy } from "../../gate/config/policy.js";
import { ConfigShape } from "../../gate/config/shapes.js";
import { CONVENTIONS_RULE } from "../../gate/config/style-rules.js";
import { LANGUAGES } from "../../languages/index.js";
import { findSources } from "../../node/find.js";
import { nodeHost } from "../../node/host.js";
import { writeAtomically } from "../../node/write.js";
import { OFF } from "../../style/conventions.js";
import { loadModel } from "../../style/load-model.js";
import { jsonLine, percent, plural } from "../../terminal-text.js";
import { train } from "../../training/train.js";
import { CONFIG_HEADER, POINTER_TO_GUARDED, setRuleOverrides } from "../edit-config.js";
import { type Finding, findingsOf } from "../findings.js";
import { hasInstalledHook } from "../hook/install.js";
import { EXIT, type ExitCode, note, progressBar, say } from "../terminal.js";

const MODEL_NAME = "style-model.json";

interface Flags {
  exclude?: string[];
  off?: string[];
  out?: string;
  format: string;
}

export async function run(given: string[], { exclude, off = [], out, format }: Flags): Promise<ExitCode> {
  const unknown = off.find((name) => choicesNamed(name, LANGUAGES).length === 0);
  if (unknown) throw new GuideError("input", `learn --off: ${unknownChoice(unknown, LANGUAGES)}`);
  const paths = given.length > 0 ? given : ["."];
  const existing = findConfig(nodeHost, process.cwd());
  const configPath = existing ?? resolve(CONFIG_NAME);
  const root = dirname(configPath);
  // Only the config's own text is read here, since the model that it names may be missing or damaged.
  const known = existing && openYaml(nodeHost, existing).read(ConfigShape).rule_overrides[CONVENTIONS_RULE];
  const knownModel = known && typeof known.params?.model === "string" ? known.params.model : MODEL_NAME;

  const modelPath = out ?? resolve(root, knownModel);
  // The model may be of other paths than this folder, so switching a convention off does not train it again.
  const keepsModel = off.length > 0 && given.length === 0 && !out && !exclude && known && existsSync(modelPath);
  const trained = keepsModel
    ? undefined
    : await train(paths, modelPath, { exclude, onProgress: progressBar("reading") });
  for (const { reason } of trained?.skipped ?? []) note(`skipped ${reason}`);
  // With no config a hook has been running `guarded`, and learning must not weaken it.
  const newSchema = existing ? undefined : hasInstalledHook() ? "guarded" : DEFAULT_SCHEMA;
  if (newSchema) await writeAtomically(configPath, `${CONFIG_HEADER}\nschema: ${newSchema}\n`);
  const model = relative(root, resolve(trained?.path ?? modelPath)).replaceAll(sep, "/");
  const choices = Object.fromEntries(off.map((name) => [name, OFF]));
  await setRuleOverrides(configPath, CONVENTIONS_RULE, {
    enabled: true,
    ...(known && known.severity === "off" && { severity: "warn" }),
    params: { model, ...(off.length > 0 && { choices }) },
  });

  const { schema } = await Policy.load(nodeHost, configPath, process.cwd());
  const findings = findingsOf(
    loadModel(nodeHost, join(root, model)),
    schema,
    trained ? findSources(paths, exclude) : [],
  );
  if (format === "json") for (const finding of findings) process.stdout.write(jsonLine(asJson(finding)));
  else for (const line of describe(findings)) say(line);

  if (!trained) {
    note(`Switched off ${off.join(", ")} in ${shortPath(nodeHost, configPath)}. The style model is unchanged.`);
    return EXIT.passed;
  }
  const files = Object.values(trained.languages).reduce((sum, language) => sum + language.files, 0);
  const written = [trained.path, configPath].map((path) => shortPath(nodeHost, resolve(path))).join(" and ");
  note(`Read ${plural(files, "file")}, and wrote ${written}. Commit both.`);
  if (newSchema === DEFAULT_SCHEMA) note(`The new config has the ${newSchema} schema. ${POINTER_TO_GUARDED}`);
  else if (newSchema) note(`The new config has the ${newSchema} schema, which this project's hook has been using.`);
  const first = findings.find(({ required }) => required);
  if (first)
    note(`createGuide() and "guiderail check --fix" now conform. To switch one off: guiderail learn --off ${first.id}`);
  else note("No convention was found. One needs 90% of at least 12 uses, so learn again when there is more code.");
  return EXIT.passed;
}

function asJson({ id, uses, ways, required, waiver, example }: Finding): object {
  const counts = Object.fromEntries(ways.map(({ name, count }) => [name, count]));
  return {
    choice: id,
    convention: required?.name ?? null,
    share: (required ?? ways[0])?.share,
    uses,
    counts,
    waiver,
    example,
  };
}

function describe(findings: readonly Finding[]): string[] {
  const conventions = findings.flatMap(({ id, uses, required, example }) => {
    if (!required) return [];
    const code = example?.code.split("\n") ?? [];
    return [
      `  ${id}: ${required.instruction} (${percent(required.share)} of ${uses})`,
      ...(example ? [`      ${example.file}:${example.line}`, ...code.map((line) => `      | ${line}`.trimEnd())] : []),
    ];
  });
  const open = findings.flatMap(({ id, uses, ways, required, waiver }) => {
    const shares = ways.filter(({ count }) => count > 0).map(({ words, share }) => `${words} ${percent(share)}`);
    return required ? [] : [`  ${id}: ${shares.join(", ")}, of ${uses}${waiver ? ` (${waiver})` : ""}`];
  });
  return [
    ...(conventions.length > 0 ? ["Conventions", ...conventions, ""] : []),
    ...(open.length > 0 ? ["Left open", ...open, ""] : []),
  ];
}
