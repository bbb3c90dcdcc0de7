import * as v from "valibot";
import { GuideError } from "../errors.js";
import { type CheckOptions, type CodeOptions, checkCode, languageOfCode } from "../gate/check-code.js";
import { Enforcement, WeightsShape } from "../gate/checks/style.js";
import { Policy } from "../gate/config/policy.js";
import { scoringOf } from "../gate/config/style-rules.js";
import { conventionsInForce } from "../gate/conventions-in-force.js";
import type { Verdict } from "../gate/verdict.js";
import { type Host, NO_SYSTEM } from "../host/host.js";
import { LANGUAGES } from "../languages/index.js";
import { DEFAULT_WEIGHTS } from "../style/calibration.js";
import { loadModel } from "../style/load-model.js";
import { StyleModel } from "../style/model.js";
import { type Score, scoreCode } from "../style/score.js";
import { checkOptions } from "../validation.js";
import { readGiven, VALUE_OPTIONS } from "./given-values.js";
import { DEFAULTS, type GuideOptions, RUN_OPTIONS, type RunOptions, type Settings } from "./options.js";
import { type Run, startRun } from "./run.js";
import type { Generate, TextSource } from "./text-provider.js";

export interface GenerateOptions extends RunOptions {
  signal?: AbortSignal;
  /**
   * Your function continues from `attempt.prefix`, so rejected code can be resumed.
   * @default false
   */
  continues?: boolean;
}

/** One guide serves any number of streams at once. */
export interface Guide {
  /** Observes an answer and never retries. In hard mode, the `text` events leave out rejected code. */
  watch(text: TextSource, options?: GenerateOptions): Run;
  /** Calls `generate` until an answer passes the gate. */
  generate(generate: Generate, options?: GenerateOptions): Run;
  check(code: string, options?: CheckOptions): Promise<Verdict>;
  score(code: string, options?: CodeOptions): Promise<Score>;
}

const SETTINGS = Symbol.for("guiderail.settings");
const text = v.optional(v.string());
const CODE_OPTIONS = { filename: text, language: text };

/** `createGuide` on any host. It reads the config, the rules and the style model, and fails if any of them is wrong. */
export async function createGuideOn(host: Host, options: GuideOptions = {}): Promise<Guide> {
  const entries = {
    ...RUN_OPTIONS,
    ...VALUE_OPTIONS,
    schema: text,
    styleEnforcement: v.optional(v.picklist(["conform", ...Enforcement.options])),
    styleWeights: v.optional(WeightsShape),
    cwd: text,
  };
  const {
    schema,
    config,
    rules,
    styleModel,
    styleEnforcement,
    styleWeights,
    cwd = host.cwd(),
    ...defaults
  } = checkOptions("createGuide", options, entries);
  if (host.hasNoSystem && options.cwd !== undefined)
    throw new GuideError("config", `createGuide: the option "cwd" ${NO_SYSTEM}. Leave it out.`);
  if (!host.files.exists(cwd))
    throw new GuideError("config", `createGuide: there is no folder ${cwd}. Correct the option "cwd".`);
  const values = readGiven({ schema, config, rules, styleModel });
  // A model that is given as a value stands in for any name.
  const model =
    typeof styleModel === "object" ? "styleModel" : styleModel ? host.path.resolve(cwd, styleModel) : undefined;
  const policy = await Policy.load(host, schema, cwd, {
    values,
    style: model || styleEnforcement ? { model, enforcement: styleEnforcement, weights: styleWeights } : undefined,
  });
  // Streams are scored by the same model as the style rules, whether the options or the config named it.
  const scoring = scoringOf(policy.schema);
  const style = scoring?.style ?? values.styleModel ?? (model ? loadModel(host, model) : new StyleModel());
  const settings: Settings = {
    ...DEFAULTS,
    ...defaults,
    policy,
    style,
    weights: styleWeights ?? scoring?.weights ?? DEFAULT_WEIGHTS,
  };
  const run = (caller: "watch" | "generate", generate: Generate, given: GenerateOptions = {}): Run => {
    const { signal, continues, ...overrides } = checkOptions(caller, given, {
      ...RUN_OPTIONS,
      signal: v.optional(v.instance(AbortSignal)),
      continues: v.optional(v.boolean()),
    });
    const own = override(settings, overrides);
    const watching = caller === "watch";
    return startRun(generate, own, {
      signal,
      watching,
      continues: !watching && continues === true,
    });
  };
  const guide: Guide = {
    watch: (source, given) => run("watch", () => source, given),
    generate: (generate, given) => run("generate", generate, given),
    check: async (code, given = {}) =>
      checkCode(
        requireText("check", code),
        settings.policy,
        checkOptions("check", given, { ...CODE_OPTIONS, scope: v.optional(v.boolean()) }),
      ),
    async score(code, given = {}) {
      requireText("score", code);
      const language = languageOfCode(checkOptions("score", given, CODE_OPTIONS));
      if (language) {
        const conventions = conventionsInForce(style, language, policy.rulesFor(given.filename, "none"));
        return scoreCode(code, language, style, settings.weights, given.filename, conventions);
      }
      const known = LANGUAGES.map(({ name }) => name).join(", ");
      throw new GuideError(
        "input",
        `score: ${given.language ?? given.filename} is in none of these languages: ${known}.`,
      );
    },
  };
  return Object.assign(guide, { [SETTINGS]: settings });
}

function requireText(caller: string, code: unknown): string {
  if (typeof code === "string") return code;
  const given = code === undefined || code === null ? String(code) : `a value of type ${typeof code}`;
  const cure = code instanceof Promise ? "Await it first." : code instanceof Uint8Array ? "Decode it first." : "";
  throw new GuideError("input", `${caller}: the code must be a string, not ${given}. ${cure}`.trimEnd());
}

/** Gives an adapter the settings of a guide, with a client's own options laid over them. */
export function settingsOf(caller: string, guide: Guide, overrides: RunOptions): Settings {
  const settings = (guide as { [SETTINGS]?: Settings } | undefined)?.[SETTINGS];
  if (!settings)
    throw new GuideError("config", `${caller}: this is not a guide. Pass the result of "await createGuide()".`);
  return override(settings, overrides);
}

/** Both listeners hear the events; every other option replaces the guide's. */
function override(settings: Settings, overrides: RunOptions): Settings {
  const [first, second] = [settings.onEvent, overrides.onEvent];
  const merged = { ...settings, ...overrides };
  if (!first || !second) return merged;
  return {
    ...merged,
    onEvent(event) {
      first(event);
      second(event);
    },
  };
}
