import * as v from "valibot";

// The three kinds of YAML file. An empty section, such as `overrides:` with nothing under it, counts as absent.

const SEVERITIES = ["block", "warn", "off"] as const;
/** Whether code in prose that is for no file may be an excerpt, or must be complete. */
export const SNIPPETS = ["excerpts", "complete"] as const;

/** Files written for a YAML 1.1 reader may say `yes` and `no`. */
const flag = v.pipe(
  v.unknown(),
  v.transform((value) =>
    typeof value === "string" && /^(?:yes|no|on|off)$/i.test(value) ? /^(?:yes|on)$/i.test(value) : value,
  ),
  v.boolean(),
);
/** A YAML 1.1 writer turns an unquoted `off` into `false`. */
const severity = v.pipe(
  v.unknown(),
  v.transform((value) => (value === false ? "off" : value)),
  v.picklist(SEVERITIES),
);
const words = v.nullish(v.array(v.string()), []);
const version = v.optional(v.union([v.string(), v.number()]));

const settings = {
  severity: v.optional(severity),
  in_snippets: v.optional(v.picklist(["block", "warn"])),
  enabled: v.optional(flag),
  params: v.nullish(v.record(v.string(), v.unknown())),
};

const entries = v.nullish(
  v.array(
    v.pipe(
      v.unknown(),
      v.transform((entry) => (typeof entry === "string" ? { id: entry } : entry)),
      v.strictObject({ id: v.string(), ...settings }),
    ),
  ),
  [],
);

export const ConfigShape = v.strictObject({
  schema: v.string(),
  rule_overrides: v.nullish(v.record(v.string(), v.nullish(v.strictObject(settings), {})), {}),
  overrides: v.nullish(v.record(v.string(), v.strictObject({ schema: v.nullable(v.string()) })), {}),
  logging: v.nullish(v.strictObject({ enabled: v.optional(flag), directory: v.optional(v.string()) }), {}),
});

export const SchemaShape = v.strictObject({
  schema: v.nullish(
    v.strictObject({
      name: v.optional(v.string()),
      version,
      description: v.optional(v.string()),
      author: v.optional(v.string()),
    }),
    {},
  ),
  extends: v.nullish(v.string()),
  snippets: v.nullish(v.picklist(SNIPPETS)),
  scope: v.nullish(v.strictObject({ gated_paths: words, exempt_paths: words, exempt_files: words })),
  rules: entries,
  additional_rules: entries,
});

const example = v.pipe(
  v.unknown(),
  v.transform((entry) => (typeof entry === "string" ? { code: entry } : entry)),
  v.strictObject({
    code: v.string(),
    /** For a rule about edits: the text that `code` replaces, in a file of tests. */
    before: v.optional(v.string()),
    /** What the rule's fix makes of the code. */
    fixed: v.optional(v.string()),
    language: v.optional(v.string()),
    /** The text of each file of the project that the code is for, by its path. */
    files: v.optional(v.record(v.string(), v.string())),
    params: settings.params,
  }),
);

const steer = v.strictObject({
  resume: v.optional(flag, true),
  at: v.optional(v.picklist(["statement", "start", "end"]), "statement"),
  continue_with: v.optional(v.string()),
  suppress: words,
});

const mend = v.strictObject({
  reply: v.optional(v.picklist(["statement", "docstring", "annotations"]), "statement"),
  question: v.optional(v.string()),
  may_delete: v.optional(flag, false),
});

export const RuleShape = v.strictObject({
  name: v.optional(v.string()),
  description: v.optional(v.string(), ""),
  brief: v.optional(v.string()),
  version,
  author: v.optional(v.string()),
  tags: words,
  languages: v.nullish(v.array(v.string()), ["python"]),
  check: v.looseObject({ type: v.string() }),
  error: v.strictObject({ message: v.string(), fix: v.nullish(v.string(), "") }),
  replace_with: v.optional(v.string()),
  steer: v.nullish(steer),
  mend: v.nullish(v.lazy((value) => (value === false ? v.literal(false) : mend))),
  defaults: v.nullish(
    v.strictObject({ severity: settings.severity, in_snippets: settings.in_snippets, enabled: settings.enabled }),
    {},
  ),
  examples: v.nullish(
    v.strictObject({ pass: v.nullish(v.array(example), []), fail: v.nullish(v.array(example), []) }),
    {},
  ),
});

export type Config = v.InferOutput<typeof ConfigShape>;
export type SchemaDefinition = v.InferOutput<typeof SchemaShape>;
export type RuleDefinition = v.InferOutput<typeof RuleShape>;
export type RuleSettings = Config["rule_overrides"][string];
