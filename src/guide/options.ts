import * as v from "valibot";
import type { Policy } from "../gate/config/policy.js";
import type { Weights } from "../style/calibration.js";
import type { StyleModel } from "../style/model.js";
import type { Emit } from "./events.js";

/** Set on the guide, and overridden for one client or one run. */
export interface RunOptions {
  /**
   * `hard` withholds blocked code and regenerates it. `soft` passes everything at once and only reports.
   * `off` does nothing.
   * @default "hard"
   */
  mode?: "hard" | "soft" | "off";
  /**
   * `blocks` delivers prose at once and each code block when it has passed. `answer` delivers nothing until the whole
   * answer has passed.
   * @default "blocks"
   */
  delivery?: "blocks" | "answer";
  /**
   * `early` aborts an attempt at its first blocking violation. That saves tokens, but the retry learns of fewer faults.
   * @default "block"
   */
  stop?: "block" | "early";
  /**
   * The first attempt counts.
   * @default 3
   */
  maxAttempts?: number;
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
  /** The file that the answer's code is meant for. It picks the schema, and the language of an unlabelled block. */
  filename?: string;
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
   * The path of a model made by `guiderail train`.
   * @default the bundled model
   */
  styleModel?: string;
  /**
   * What low confidence does. `strict` blocks below 0.3 and warns below 0.5; `permissive` only warns; `log-only` leaves
   * it to the `score` events.
   * @default "permissive" with a `styleModel`, else "log-only"
   */
  styleEnforcement?: "strict" | "permissive" | "log-only";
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

/** All that a run needs, with the defaults filled in. */
export interface Settings
  extends Required<Omit<RunOptions, "filename" | "onEvent">>,
    Pick<RunOptions, "filename" | "onEvent"> {
  policy: Policy;
  style: StyleModel;
  weights: Weights;
  /** Ties the attempts at one answer together in the log. */
  turn?: string;
}

export const DEFAULTS = {
  mode: "hard",
  delivery: "blocks",
  stop: "block",
  maxAttempts: 3,
  onExhausted: "throw",
  wholeFile: "first",
} as const satisfies RunOptions;

export const RUN_OPTIONS = {
  mode: v.optional(v.picklist(["hard", "soft", "off"])),
  delivery: v.optional(v.picklist(["blocks", "answer"])),
  stop: v.optional(v.picklist(["block", "early"])),
  maxAttempts: v.optional(v.pipe(v.number(), v.integer("must be a whole number"), v.minValue(1, "must be at least 1"))),
  onExhausted: v.optional(v.picklist(["throw", "best"])),
  wholeFile: v.optional(v.picklist(["first", "all", "none"])),
  filename: v.optional(v.string()),
  onEvent: v.optional(v.function()),
};
