import * as v from "valibot";
import { DEFAULT_TEMPERATURE } from "../advice/advice.js";
import type { Policy } from "../gate/config/policy.js";
import { SNIPPETS } from "../gate/config/shapes.js";
import { LANGUAGES } from "../languages/index.js";
import type { Weights } from "../style/calibration.js";
import type { StyleModel } from "../style/model.js";
import type { ToolShape } from "../tools/tool-reader.js";
import type { Emit } from "./events.js";

type FileContent = string | Uint8Array | undefined | null;

/** These options are set on the guide, and can be overridden for one client or one run. */
export interface RunOptions {
  /**
   * `hard` withholds blocked code and regenerates it. `soft` passes everything at once and only reports.
   * `off` does nothing.
   * @default "hard"
   */
  mode?: "hard" | "soft" | "off";
  /**
   * `blocks` delivers prose at once and each code block when it has passed. `answer` delivers nothing until the whole
   * answer has passed. `statements` delivers each statement as it is cleared, if a mend or a resume can finish a
   * block that has begun; if neither can, it is `blocks`.
   * @default "blocks"
   */
  delivery?: "blocks" | "answer" | "statements";
  /**
   * `early` aborts an attempt at its first blocking violation. That saves tokens, but the retry learns of fewer
   * violations, and nothing is fixed or mended.
   * @default "block"
   */
  stop?: "block" | "early";
  /**
   * The ways in which rejected code may be repaired. A `fix` is made by the rule, with no request. A `mend` asks the
   * model for the offending lines alone. A `resume` has it go on from just before them, and a `retry` has it write the
   * block again. A fix is always tried first and a retry last; `mend` and `resume` are tried in the order given.
   * @default ["fix", "mend", "resume", "retry"]
   */
  repairs?: readonly ("fix" | "mend" | "resume" | "retry")[];
  /**
   * The first attempt counts.
   * @default 3
   */
  maxAttempts?: number;
  /**
   * How often, in one answer, a provider that can continue a partial answer is asked to go on from just before a
   * violation. Resumes do not count as attempts. 0 turns them off.
   * @default 16
   */
  maxResumes?: number;
  /**
   * While code is held back or repaired, a streaming client gets an empty event of its own format whenever nothing has
   * gone out for this many milliseconds. 0 turns that off.
   * @default 1000
   */
  keepAliveMs?: number;
  /**
   * Adds the rules in force and the codebase's conventions to the system prompt.
   * @default false
   */
  briefing?: boolean;
  /**
   * The temperature to advise at a style confidence from 0 to 1. It is clamped to the provider's range.
   * @default () => 0.3
   */
  temperature?: (confidence: number) => number;
  /**
   * Which requests get a logit bias towards the habits of the `styleModel`. A rule's own bias does not depend on it.
   * @default "retries"
   */
  styleBias?: "off" | "retries" | "always";
  /**
   * When no attempt passes: throw a `GuideBlockedError`, or deliver the attempt with the fewest blocking violations
   * under a `rejected` verdict.
   * @default "throw"
   */
  onExhausted?: "throw" | "best";
  /**
   * Which blocks must meet rules about a whole file, such as a header or a main guard. `first` is the answer's first
   * block in each language, and any block that names a file.
   * @default "first"
   */
  wholeFile?: "first" | "all" | "none";
  /**
   * What is asked of a snippet, which is code in prose that is for no file. Under `excerpts` it may be a part of
   * something larger, have holes or be printed output, and an elision in it is a warning. Under `complete` it must
   * parse as it stands. Rules about what code does apply either way.
   * @default the schema's `snippets`, which is "excerpts" in `recommended`
   */
  snippets?: "excerpts" | "complete";
  /** The file that the answer's code is meant for. It picks the schema, and the language of an unlabelled block. */
  filename?: string;
  /**
   * By a tool's name: which of its arguments hold code, if they are not named in one of the usual ways. `false` leaves
   * a tool alone.
   * @example { save: { path: "where", code: "what" }, run_cell: { code: "cell", language: "python" }, search: false }
   */
  tools?: Readonly<Record<string, ToolShape | false>>;
  /**
   * Reads a file that a tool call edits, so that the edited file is gated and not just the fragment. It gets the path
   * as the model wrote it, and only if that is inside the project. Give nothing for a file that does not exist.
   */
  readFile?: (path: string) => FileContent | Promise<FileContent>;
  /**
   * The model's chat template opens `<think>` in the prompt, so each answer is reasoning until a closing tag arrives.
   * @default false
   */
  startsInReasoning?: boolean;
  /** Called with each event. What it throws ends the stream. */
  onEvent?: Emit;
}

export interface GuideOptions extends RunOptions {
  /**
   * A schema's name, or the path of a config or a schema file.
   * @default the nearest `.gate_schema.yaml`, else "recommended"
   */
  schema?: string;
  /**
   * What a `.gate_schema.yaml` or a schema file holds, as YAML text or as an object. No config file is then read.
   * @example { schema: "strict", rule_overrides: { "no-print": { severity: "warn" } } }
   */
  config?: string | object;
  /**
   * Rules by their ids, each as YAML text or as an object. They are on unless they or the config say otherwise, and
   * each takes the place of a rule with the same id.
   */
  rules?: Readonly<Record<string, string | object>>;
  /**
   * A model made by `guiderail train`: its path, or its parsed JSON.
   * @default the bundled model
   */
  styleModel?: string | object;
  /**
   * `conform` repairs what departs from the codebase's conventions, and never rejects. The others say what low
   * confidence does: `strict` blocks below 0.3 and warns below 0.5; `permissive` only warns; `log-only` leaves it to the
   * `score` events.
   * @default "conform" after `guiderail learn`; else "permissive" with a `styleModel`, and "log-only" without
   */
  styleEnforcement?: "conform" | "strict" | "permissive" | "log-only";
  /**
   * How much each level counts in the confidence.
   * @default { syntax: 0.85, semantic: 0.15 }
   */
  styleWeights?: Weights;
  /**
   * Where to look for the config, and what paths are relative to.
   * @default process.cwd()
   */
  cwd?: string;
}

type Optional = "snippets" | "filename" | "onEvent" | "tools" | "readFile";

/** All that a run needs, with the defaults filled in. */
export interface Settings extends Required<Omit<RunOptions, Optional>>, Pick<RunOptions, Optional> {
  policy: Policy;
  style: StyleModel;
  weights: Weights;
  /** Ties the attempts at one answer together in the log. */
  turn?: string;
}

const REPAIR_STEPS = ["fix", "mend", "resume", "retry"] as const;

export const DEFAULTS = {
  mode: "hard",
  delivery: "blocks",
  stop: "block",
  repairs: REPAIR_STEPS,
  maxAttempts: 3,
  maxResumes: 16,
  keepAliveMs: 1000,
  briefing: false,
  temperature: DEFAULT_TEMPERATURE,
  styleBias: "retries",
  onExhausted: "throw",
  wholeFile: "first",
  startsInReasoning: false,
} as const satisfies RunOptions;

const atLeast = (least: number): v.GenericSchema =>
  v.optional(v.pipe(v.number(), v.integer("must be a whole number"), v.minValue(least, `must be at least ${least}`)));

const key = v.optional(v.string());
const language = v.optional(v.picklist(LANGUAGES.map(({ name }) => name)));
const TOOL_SHAPE = v.strictObject({ path: key, code: key, old: key, new: key, patch: key, language });

export const RUN_OPTIONS = {
  mode: v.optional(v.picklist(["hard", "soft", "off"])),
  delivery: v.optional(v.picklist(["blocks", "answer", "statements"])),
  stop: v.optional(v.picklist(["block", "early"])),
  repairs: v.optional(v.array(v.picklist(REPAIR_STEPS))),
  maxAttempts: atLeast(1),
  maxResumes: atLeast(0),
  keepAliveMs: atLeast(0),
  briefing: v.optional(v.boolean()),
  temperature: v.optional(v.function()),
  styleBias: v.optional(v.picklist(["off", "retries", "always"])),
  onExhausted: v.optional(v.picklist(["throw", "best"])),
  wholeFile: v.optional(v.picklist(["first", "all", "none"])),
  snippets: v.optional(v.picklist(SNIPPETS)),
  filename: v.optional(v.string()),
  tools: v.optional(
    v.record(
      v.string(),
      v.lazy((shape) => (shape === false ? v.literal(false) : TOOL_SHAPE)),
    ),
  ),
  readFile: v.optional(v.function()),
  startsInReasoning: v.optional(v.boolean()),
  onEvent: v.optional(v.function()),
};
