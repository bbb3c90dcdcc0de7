import { GuideError } from "../../errors.js";
import type { Host } from "../../host/host.js";
import { DEFAULT_LANGUAGE } from "../../languages/index.js";
import type { Project } from "../../languages/project.js";
import { suggest } from "../../nearest.js";
import { FileCache } from "../../project/file-cache.js";
import { type AnswerEffects, ProjectView } from "../../project/project-view.js";
import type { Refuse } from "../../validation.js";
import { tryConventionsOnSlowRules } from "../conventions-in-force.js";
import { type RuleSet, VALID_SYNTAX } from "../rule.js";
import { type CompiledRule, compileRule } from "./compile-rule.js";
import type { Given } from "./given.js";
import { Library, openYaml } from "./library.js";
import { compileScope, type PathTest, pathTest, type Scope } from "./paths.js";
import { resolveSchema, type Schema, type Setting } from "./schema.js";
import { type Config, ConfigShape } from "./shapes.js";
import { applyStyleOptions, type StyleOptions, scoringOf } from "./style-rules.js";
import { warnOfLacks } from "./system-needs.js";
import type { YamlFile } from "./yaml-file.js";

export const CONFIG_NAME = ".gate_schema.yaml";
export const DEFAULT_SCHEMA = "recommended";

export interface ActiveSchema extends RuleSet, Scope, Schema {
  /** Every rule of the schema, including those that are switched off. */
  listed: readonly CompiledRule[];
}

/** How much of a schema's scope to apply: all of it, only what it exempts, or nothing. */
export type Scoping = "full" | "exemptions" | "none";

interface PolicyOptions {
  /** Where the search for the config starts, if not in `cwd`. */
  from?: string;
  /** The project's folder if there is no config, and if it is not `cwd`. */
  root?: string;
  /** The caller's options about style, which hold in every schema. */
  style?: StyleOptions;
  values?: Given;
}

export function findConfig(host: Host, from: string): string | undefined {
  const { dirname, join, resolve } = host.path;
  for (let folder = resolve(from); ; folder = dirname(folder)) {
    const path = join(folder, CONFIG_NAME);
    if (host.files.exists(path)) return path;
    const misnamed = path.replace(/yaml$/, "yml");
    if (host.files.exists(misnamed))
      throw new GuideError("config", `${misnamed} would be ignored. Rename it to ${CONFIG_NAME}.`);
    if (folder === dirname(folder)) return undefined;
  }
}

export const refuseOption: Refuse = (problem, kind = "config") => {
  throw new GuideError(kind, problem);
};

/** Which rules apply to which code. Every file that it depends on is read and checked when it is made. */
export class Policy {
  /** What paths in the config are relative to. */
  readonly root: string;
  readonly library: Library;
  readonly schema: ActiveSchema;
  readonly config: (Config & { path: string; file: YamlFile }) | undefined;
  readonly #overrides: { matches: PathTest; schema: ActiveSchema | undefined }[] = [];
  /** The rules that `enabled: true` adds to the project's schema. They hold under its other schemas too. */
  readonly #added = new Set<string>();
  #files: FileCache | undefined;

  /**
   * `choice` is a schema's name, or the path of a config or a schema; without it the config nearest to `from` decides.
   * Relative file names are taken from `cwd`.
   */
  static async load(host: Host, choice: string | undefined, cwd: string, options: PolicyOptions = {}): Promise<Policy> {
    const policy = Policy.read(host, choice, cwd, options);
    const schemas = [policy.schema, ...policy.#overrides.map((override) => override.schema)];
    const rules = schemas.flatMap((schema) => schema?.listed ?? []).filter(({ enabled }) => enabled);
    warnOfLacks(host, rules, policy.config?.logging.enabled === true);
    for (const schema of schemas) {
      for (const rule of schema?.rules ?? []) await rule.check.prepare?.();
      const scoring = schema && scoringOf(schema);
      if (scoring) await tryConventionsOnSlowRules(scoring.style, schema);
    }
    return policy;
  }

  /** As `load`, but it starts no plugin and loads no grammar, so its rules can be listed and not run. */
  static read(host: Host, choice: string | undefined, cwd: string, options: PolicyOptions = {}): Policy {
    return new Policy(host, choice, cwd, options, options.style);
  }

  private constructor(
    readonly host: Host,
    choice: string | undefined,
    readonly cwd: string,
    { from = cwd, root = cwd, values = {} }: PolicyOptions,
    private readonly style: PolicyOptions["style"],
  ) {
    const { basename, dirname, resolve } = host.path;
    const path = choice && /\.ya?ml$|[/\\]/.test(choice) ? resolve(cwd, choice) : undefined;
    const given = values.config ?? (path ? openYaml(host, path) : undefined);
    const isSchema = ["rules", "extends", "additional_rules"].some((key) => given?.document.has(key));
    const configPath = values.config ? undefined : path && !isSchema ? path : findConfig(host, from);
    this.root = configPath ? dirname(configPath) : resolve(root);
    this.library = new Library(host, this.root, values);
    for (const input of [path, configPath]) if (input) this.library.inputs.add(input);
    if (given && isSchema) {
      this.schema = this.#activate(resolveSchema(given, basename(given.name).replace(/\.ya?ml$/, ""), this.library));
    } else if (!given && (!configPath || choice)) {
      this.schema = this.#named(choice ?? DEFAULT_SCHEMA, refuseOption);
    } else {
      const file = given ?? openYaml(host, configPath as string);
      this.config = { ...file.read(ConfigShape), path: configPath ?? file.name, file };
      this.schema = this.#named(this.config.schema, file.at("schema"), true);
      for (const [pattern, { schema }] of Object.entries(this.config.overrides)) {
        const active = schema === null ? undefined : this.#named(schema, file.at("overrides", pattern, "schema"));
        this.#overrides.push({ matches: pathTest(pattern), schema: active });
      }
    }
  }

  /** Where scans are logged, if they are. */
  get logFile(): string | undefined {
    return this.config?.logging.enabled && !this.host.hasNoSystem ? this.logPath : undefined;
  }

  /** The project as the code of one file, or of none, sees it. `effects` is given for the code of an answer. */
  projectFor(filename: string | undefined, effects?: AnswerEffects): Project {
    this.#files ??= new FileCache(this.host);
    return new ProjectView({ host: this.host, cache: this.#files, root: this.root, cwd: this.cwd }, filename, effects);
  }

  get logPath(): string {
    return this.host.path.resolve(this.root, this.config?.logging.directory ?? "logs/gate", "violations.jsonl");
  }

  /** Gives nothing if the file is not to be checked. */
  rulesFor(filename: string | undefined, scoping: Scoping): ActiveSchema | undefined {
    if (filename === undefined) return this.schema;
    const { relative, resolve, sep } = this.host.path;
    const path = relative(this.root, resolve(this.cwd, filename)).replaceAll(sep, "/");
    const override = this.#overrides.find(({ matches }) => matches(path));
    const schema = override ? override.schema : this.schema;
    if (!schema || scoping === "none") return schema;
    // A path that has a schema of its own is gated, even if it is outside `gated_paths`.
    const gated = override !== undefined || scoping === "exemptions" || schema.isGated(path);
    return gated && !schema.isExempt(path) ? schema : undefined;
  }

  /** The ids in `rule_overrides` that try to change a rule that no schema in use lists. */
  get idleOverrides(): string[] {
    const listed = [this, ...this.#overrides].flatMap(({ schema }) => schema?.listed.map(({ id }) => id) ?? []);
    return Object.entries(this.config?.rule_overrides ?? {})
      .filter(([id, { enabled, severity }]) => !listed.includes(id) && enabled !== false && severity !== "off")
      .map(([id]) => id);
  }

  #named(name: string, refuse: Refuse, isMain = false): ActiveSchema {
    return this.#activate(resolveSchema(this.library.open("schemas", name, refuse), name, this.library), isMain);
  }

  #activate(schema: Schema, isMain = false): ActiveSchema {
    const settings = new Map<string, Setting[]>([...schema.entries].map(([id, entry]) => [id, [entry]]));
    for (const [id, file] of this.library.values.rules ?? []) {
      if (id === VALID_SYNTAX.id) file.at()(`"${id}" is part of every schema and cannot be changed. Use another id.`);
      if (!settings.has(id)) settings.set(id, [{ file, path: [] }]);
    }
    for (const [id, override] of Object.entries(this.config?.rule_overrides ?? {})) {
      const setting = { ...override, file: this.config?.file as YamlFile, path: ["rule_overrides", id] };
      const refuse = setting.file.at(...setting.path);
      const known = this.library.names("rules");
      if (id === VALID_SYNTAX.id) refuse(`"${id}" is part of every schema and cannot be changed. Remove this entry.`);
      if (!known.includes(id)) refuse(`unknown rule "${id}". ${suggest(id, known)}`);
      if (isMain && override.enabled && !settings.has(id)) this.#added.add(id);
      if (settings.has(id) || this.#added.has(id)) settings.set(id, [...(settings.get(id) ?? []), setting]);
    }
    settings.delete(VALID_SYNTAX.id);
    // The caller's style rule does not make a language checked that the schema has no rule for.
    const own = new Set(settings.keys());
    if (this.style) applyStyleOptions(settings, this.style, refuseOption);
    const listed = [...settings].map(([id, layers]) => {
      const { file, path } = layers[0] as Setting;
      return compileRule(id, this.library.open("rules", id, file.at(...path)), layers, this.library);
    });
    const active: ActiveSchema = {
      ...schema,
      ...compileScope(schema.scope),
      listed,
      rules: listed.filter((rule) => rule.enabled),
      languages: new Set(
        own.size > 0 ? listed.flatMap((rule) => (own.has(rule.id) ? rule.languages : [])) : [DEFAULT_LANGUAGE.name],
      ),
    };
    for (const { check } of active.rules) check.joins?.(active);
    return active;
  }
}
